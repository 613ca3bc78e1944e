//! The first step of loading: the node numbers of a batch, from 0, in a row for each lane.

use crate::math::lanes::points::Indices;
use crate::math::{MAX_WIDTH, Slice, copy};
use crate::mesh::arrays::Integers;
use crate::mesh::view::Mesh;

/// Stands for a number that is missing, negative or too great for the lanes.
const UNUSABLE: u32 = i32::MAX as u32;

/// How many positions ahead the connectivity is prefetched.
const LOOKAHEAD: usize = 1024;

#[inline(always)]
fn copy_rows<I: Copy>(
    values: &[I],
    starts: &[usize],
    len: usize,
    rows: &mut [u32],
    index: impl Fn(I) -> u32,
) -> Option<()> {
    let copy =
        |row: &mut [u32], values: &[I]| row.iter_mut().zip(values).for_each(|(out, &number)| *out = index(number));
    let first = *starts.first()?;
    // Rows that lie end to end are copied as one.
    if starts.iter().enumerate().fold(0, |gaps, (k, start)| gaps | start.wrapping_sub(first.wrapping_add(k * len))) == 0
    {
        copy(rows, values.get(first..)?.get(..rows.len())?);
    } else {
        for (row, &start) in rows.chunks_exact_mut(len.max(1)).zip(starts) {
            copy(row, values.get(start..)?.get(..len)?);
        }
    }
    Some(())
}

/// For the less usual connectivities, and rows that pass the end of the array.
#[inline(never)]
fn copy_rows_slowly(mesh: &Mesh, starts: &[usize], len: usize, rows: &mut [u32]) {
    for (row, &start) in rows.chunks_exact_mut(len.max(1)).zip(starts) {
        for (k, out) in row.iter_mut().enumerate() {
            let mut number = [0];
            *out = mesh.pick(start, &[k], &mut number).map_or(UNUSABLE, |()| number[0].min(UNUSABLE as usize) as u32);
        }
    }
}

impl Mesh<'_> {
    /// Lists `len` numbers for each of `width` lanes, or returns `None` if any is out of range.
    #[inline(always)]
    pub(crate) fn list<'r>(
        &self,
        starts: &[usize],
        width: usize,
        len: usize,
        listing: &'r mut [u32],
    ) -> Option<Indices<'r>> {
        let rows = listing.part_mut(0, width * len);
        let base = self.layout.index_base;
        if let (Some(connectivity), Some(start)) = (self.layout.connectivity, starts.first()) {
            connectivity.prefetch(start.wrapping_add(LOOKAHEAD), rows.len());
        }
        // Spare lanes repeat an element, so as to trip no trap.
        let mut padded = [starts.first().copied().unwrap_or(0); 2 * MAX_WIDTH];
        if starts.len() < width {
            copy(&mut padded, starts);
        }
        let starts = if starts.len() < width { &padded } else { starts }.get(..width)?;
        let copied = match self.layout.connectivity {
            Some(Integers::I32(values)) => {
                copy_rows(values, starts, len, rows, |number| number.wrapping_sub(base as i32) as u32)
            }
            Some(Integers::I64(values)) => copy_rows(values, starts, len, rows, |number| {
                (number.wrapping_sub(base) as u64).min(UNUSABLE.into()) as u32
            }),
            None => {
                for (row, &start) in rows.chunks_exact_mut(len.max(1)).zip(starts) {
                    row.iter_mut()
                        .zip(0..)
                        .for_each(|(out, k): (_, u32)| *out = start.min(UNUSABLE as usize) as u32 + k);
                }
                Some(())
            }
            _ => None,
        };
        if copied.is_none() {
            copy_rows_slowly(self, starts, len, rows);
        }
        Some(Indices::new(rows)).filter(|indices| indices.greatest() < self.layout.node_count.min(UNUSABLE as usize))
    }
}
