//! The first step of loading: the node numbers of some elements, from 0 and checked all at once.
//!
//! They are listed in slabs: the first few numbers of each element in turn, then the next few of each, and so on. So the
//! next lane's number lies at a constant distance, whatever the kind and the layout.

use super::arrays::Integers;
use super::groups::Starts;
use super::view::Mesh;
use crate::math::lanes::points::{Indices, LONG, Listing, SHORT};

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
}

/// A connectivity, and what takes its entries to numbers from 0.
impl<I: Copy, F: Fn(I) -> u32 + Copy> Numbers for (&[I], F) {
    #[inline(always)]
    fn at<const N: usize>(self, position: usize) -> Option<[u32; N]> {
        let ((values, number), mut numbers) = (self, [0; N]);
        (position <= values.len().checked_sub(N)?).then_some(())?;
        numbers
            .iter_mut()
            .zip(values.get(position..)?.first_chunk::<N>()?)
            .for_each(|(out, &value)| *out = number(value));
        Some(numbers)
    }
}

/// Without a connectivity, each position holds its own number.
impl Numbers for () {
    #[inline(always)]
    fn at<const N: usize>(self, position: usize) -> Option<[u32; N]> {
        let mut numbers = [position.min(UNUSABLE as usize) as u32; N];
        numbers.iter_mut().zip(0..).for_each(|(number, k)| *number += k);
        Some(numbers)
    }
}

impl Rows<'_> {
    #[inline(always)]
    fn list_slabs<'r, const SLAB: usize>(
        self,
        numbers: impl Numbers,
        start: impl Fn(usize) -> usize,
        bounds: [u32; 2],
        out: &'r mut Listing,
    ) -> Option<Indices<'r>> {
        Indices::write(
            out.get_mut(..self.len.next_multiple_of(SLAB) * self.count)?,
            [self.count.min(self.starts.len()), self.count],
            bounds,
            #[inline(always)]
            |slab, k| {
                let mut slab_of = numbers.at::<SLAB>(start(k).min(usize::MAX / 2) + slab * SLAB)?;
                // What lies past the element's end is not its own.
                let masks = MASKS.get(LONG - (self.len - slab * SLAB).min(SLAB)..)?.first_chunk::<SLAB>()?;
                slab_of.iter_mut().zip(masks).for_each(|(number, mask)| *number &= mask);
                Some(slab_of)
            },
        )
    }

    #[inline(always)]
    fn list<'r, const SLAB: usize>(
        self,
        numbers: impl Numbers,
        bounds: [u32; 2],
        out: &'r mut Listing,
    ) -> Option<Indices<'r>> {
        match self.starts {
            // The connectivity is in slabs already.
            Starts::Even { first, step: SHORT, len }
                if SLAB == SHORT && self.len == SHORT && len >= self.count && self.count.is_multiple_of(4) =>
            {
                Indices::write(
                    out.get_mut(..SHORT * self.count)?,
                    [self.count / 4; 2],
                    bounds,
                    #[inline(always)]
                    |_, k| numbers.at::<{ 4 * SHORT }>(first.wrapping_add(4 * SHORT * k)),
                )
            }
            Starts::Even { first, step, .. } => {
                self.list_slabs::<SLAB>(numbers, |k| first.wrapping_add(k.wrapping_mul(step)), bounds, out)
            }
            Starts::Listed(starts) => {
                self.list_slabs::<SLAB>(numbers, |k| starts.get(k).copied().unwrap_or(usize::MAX), bounds, out)
            }
        }
    }
}

impl Mesh<'_> {
    /// Lists the numbers times a factor. Returns `None` if any is out of range, and also if an element lies too near
    /// the end of the connectivity.
    #[inline(always)]
    pub(super) fn list<'r, const SLAB: usize>(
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
            Some(Integers::I32(values)) => rows.list::<SLAB>((values, narrow), bounds, out),
            Some(Integers::I64(values)) => rows.list::<SLAB>((values, wide), bounds, out),
            None => rows.list::<SLAB>((), bounds, out),
            _ => None,
        }
    }
}
