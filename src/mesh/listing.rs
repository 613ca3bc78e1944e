//! The first step of loading: the node numbers of some elements, from 0 and checked all at once.
//!
//! They are listed in slabs: the first few numbers of each element in turn, then the next few of each, and so on. So the
//! next lane's number lies at a constant distance, whatever the kind and the layout.

use super::arrays::Integers;
use super::groups::Starts;
use super::view::Mesh;
use crate::math::lanes::indices::{Indices, LONG, Listing, SHORT};
use crate::math::{Lanes, outlined};

/// Stands for a number that is negative or too great for the lanes.
const UNUSABLE: u32 = i32::MAX as u32;

/// A window on these keeps the first few numbers of a slab.
static MASKS: [u32; 2 * LONG] = {
    let mut masks = [0; 2 * LONG];
    crate::math::count!(k in 0, LONG => masks[k] = u32::MAX);
    masks
};

/// What is listed.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub starts: Starts<'a>,
    /// How many nodes an element has.
    pub len: usize,
    /// How many elements. The last is repeated if there are too few.
    pub count: usize,
}

/// The numbers at some consecutive positions.
trait Numbers: Copy {
    fn at<const N: usize>(self, position: usize) -> Option<[u32; N]>;
    /// With the positions counted from a later one.
    fn after(self, count: usize) -> Option<Self>;
}

#[cold]
#[inline(never)]
fn near_the_end<I: Copy>(values: &[I], number: impl Fn(I) -> u32, out: &mut [u32]) {
    out.iter_mut().zip(values).for_each(|(out, &value)| *out = number(value));
}

/// A connectivity, and what takes its entries to numbers from 0.
impl<I: Copy, F: Fn(I) -> u32 + Copy> Numbers for (&[I], F) {
    #[inline(always)]
    fn at<const N: usize>(self, position: usize) -> Option<[u32; N]> {
        let ((values, number), mut numbers) = (self, [0; N]);
        // One comparison, from which the optimiser can drop the next two.
        if values.len().checked_sub(N).is_none_or(|last| position > last) {
            let mut last = [UNUSABLE; N];
            near_the_end(values.get(position..)?, number, &mut last);
            return Some(last);
        }
        let values = values.get(position..)?.first_chunk::<N>()?;
        numbers.iter_mut().zip(values).for_each(|(out, &value)| *out = number(value));
        Some(numbers)
    }

    #[inline(always)]
    fn after(self, count: usize) -> Option<Self> {
        Some((self.0.get(count..)?, self.1))
    }
}

/// Without a connectivity, each position holds its own number plus this.
impl Numbers for usize {
    #[inline(always)]
    fn at<const N: usize>(self, position: usize) -> Option<[u32; N]> {
        let mut numbers = [position.saturating_add(self).min(UNUSABLE as usize) as u32; N];
        numbers.iter_mut().zip(0..).for_each(|(number, k)| *number += k);
        Some(numbers)
    }

    #[inline(always)]
    fn after(self, count: usize) -> Option<Self> {
        self.checked_add(count)
    }
}

impl Rows<'_> {
    #[inline(always)]
    fn list_slabs<'r, const SLAB: usize>(
        self,
        numbers: impl Numbers,
        starts: impl Iterator<Item = usize> + Clone,
        bounds: [u32; 2],
        out: &'r mut Listing,
    ) -> Option<Indices<'r>> {
        Indices::write(
            out.get_mut(..self.len.next_multiple_of(SLAB) * self.count)?,
            self.count,
            bounds,
            #[inline(always)]
            |slab| {
                let numbers = numbers.after(slab * SLAB)?;
                // What lies past the element's end is not its own.
                let masks = *MASKS.get(LONG - (self.len - slab * SLAB).min(SLAB)..)?.first_chunk::<SLAB>()?;
                Some(starts.clone().map(
                    #[inline(always)]
                    move |start| {
                        let mut slab = numbers.at::<SLAB>(start)?;
                        slab.iter_mut().zip(masks).for_each(|(number, mask)| *number &= mask);
                        Some(slab)
                    },
                ))
            },
        )
    }

    #[inline(always)]
    fn list<'r, V: Lanes, const SLAB: usize>(
        self,
        numbers: impl Numbers,
        bounds: [u32; 2],
        out: &'r mut Listing,
    ) -> Option<Indices<'r>> {
        let every =
            |first: usize, step: usize, len| (0..len).map(move |k: usize| first.wrapping_add(k.wrapping_mul(step)));
        match self.starts {
            // The connectivity is in slabs already.
            Starts::Even { first, step: SHORT, len }
                if const { SLAB == SHORT && !V::IS_SCALAR }
                    && self.len == SHORT
                    && len >= self.count
                    && self.count.is_multiple_of(4) =>
            {
                let fours = every(first, 4 * SHORT, self.count / 4).map(
                    #[inline(always)]
                    move |start| numbers.at::<{ 4 * SHORT }>(start),
                );
                Indices::write(out.get_mut(..SHORT * self.count)?, self.count / 4, bounds, |_| Some(fours.clone()))
            }
            // One lane is too slow to be worth a second loop.
            starts if const { V::IS_SCALAR } => {
                self.list_slabs::<SLAB>(numbers, (0..starts.len()).map(move |k| starts.get(k)), bounds, out)
            }
            Starts::Even { first, step, len } => self.list_slabs::<SLAB>(numbers, every(first, step, len), bounds, out),
            Starts::Listed(starts) => self.list_slabs::<SLAB>(numbers, starts.iter().copied(), bounds, out),
        }
    }
}

impl Mesh<'_> {
    /// Lists the numbers times a factor, with the instruction set of `V`. Returns `None` if any is out of range.
    #[inline(always)]
    pub(super) fn list<'r, V: Lanes>(&self, rows: &Rows, factor: usize, out: &'r mut Listing) -> Option<Indices<'r>> {
        let (mut out, mut indices) = (Some(out), None);
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                let Some(out) = out.take() else { return };
                indices = match rows.len {
                    ..=SHORT => self.list_in::<V, SHORT>(rows, factor, out),
                    _ => self.list_in::<V, LONG>(rows, factor, out),
                };
            },
        );
        indices
    }

    #[inline(always)]
    fn list_in<'r, V: Lanes, const SLAB: usize>(
        &self,
        rows: &Rows,
        factor: usize,
        out: &'r mut Listing,
    ) -> Option<Indices<'r>> {
        let bounds = [factor.try_into().ok()?, self.layout.node_count.min(UNUSABLE as usize) as u32];
        let base = self.layout.index_base;
        let narrow = |number: i32| number.wrapping_sub(base as i32) as u32;
        let wide = |number: i64| (number.wrapping_sub(base) as u64).min(UNUSABLE.into()) as u32;
        match self.layout.connectivity.map(Integers::signed) {
            Some(Integers::I32(values)) => rows.list::<V, SLAB>((values, narrow), bounds, out),
            Some(Integers::I64(values)) => rows.list::<V, SLAB>((values, wide), bounds, out),
            None => rows.list::<V, SLAB>(0, bounds, out),
            _ => None,
        }
    }
}
