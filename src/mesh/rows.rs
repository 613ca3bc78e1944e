//! The node numbers of some elements, packed in rows of 32-bit numbers.

use super::arrays::Integers;
use super::view::{Layout, Mesh};
use crate::element::MAX_NODES;
use core::ops::Range;

#[inline(always)]
fn copy_rows<I: Copy>(
    values: &[I],
    starts: &[usize],
    len: usize,
    rows: &mut [i32],
    narrow: impl Fn(I) -> i32,
) -> Option<()> {
    let last = values.len().checked_sub(len)?;
    for (row, &start) in rows.chunks_exact_mut(len).zip(starts) {
        (start <= last).then_some(())?;
        // Through a copy, since the compiler cannot tell that the arrays are apart.
        let mut copy = [0; MAX_NODES];
        copy.iter_mut().zip(values.get(start..start + len)?).for_each(|(out, &number)| *out = narrow(number));
        row.copy_from_slice(copy.get(..len)?);
    }
    Some(())
}

/// For the less usual connectivities, and a last batch whose spare lanes repeat an element so as to trip no trap.
#[inline(never)]
fn copy_row_slowly(mesh: &Mesh, start: usize, row: &mut [i32]) {
    for (k, out) in row.iter_mut().enumerate() {
        let position = start.saturating_add(k);
        let number = match mesh.layout.connectivity {
            Some(connectivity) => connectivity.get(position),
            None => i64::try_from(position).ok().map(|number| number.wrapping_add(mesh.layout.index_base)),
        };
        *out = number.and_then(|number| i32::try_from(number).ok()).unwrap_or(-1);
    }
}

impl Mesh<'_> {
    /// Fills `rows` with `len` numbers for each element, as listed, and -1 for any that is missing or does not fit.
    #[inline(always)]
    pub(crate) fn read_rows(&self, starts: &[usize], len: usize, rows: &mut [i32]) {
        let copied = match self.layout.connectivity {
            Some(Integers::I32(values)) => copy_rows(values, starts, len, rows, |number| number),
            Some(Integers::I64(values)) => {
                copy_rows(values, starts, len, rows, |number| (number as u64).min(u32::MAX.into()) as i32)
            }
            _ => None,
        };
        let rest = rows.get_mut(copied.map_or(0, |()| starts.len() * len)..).unwrap_or_default();
        for (row, &start) in rest.chunks_exact_mut(len).zip(starts.iter().cycle()) {
            copy_row_slowly(self, start, row);
        }
    }

    /// The rows of a range of elements where they lie, if the mesh has them packed.
    #[inline(always)]
    pub(crate) fn packed_rows(&self, elements: Range<usize>, len: usize) -> Option<&[i32]> {
        match self.layout {
            Layout { connectivity: Some(Integers::I32(values)), offsets: None, element_stride, .. }
                if element_stride == len =>
            {
                values.get(elements.start.checked_mul(len)?..elements.end.checked_mul(len)?)
            }
            _ => None,
        }
    }
}
