//! Loading interleaved points into lanes by number. Checking many numbers at once is what makes it fast.

use super::{Batch, Singles, prefetch};
use core::hint::black_box;

/// How many numbers a list holds.
pub const CAPACITY: usize = 256;

/// Points that can each be read as four doubles, the last of them unused.
#[derive(Clone, Copy)]
pub struct Triples<'a> {
    values: &'a [f64],
    stride: u32,
    /// Invariant: for every index below it, `index * stride + 4` is at most `values.len()` and `i32::MAX`.
    count: u32,
    /// The number of the first point.
    base: i32,
}

/// Some node numbers, all of them covered by the `Triples`.
pub struct Covered<'a> {
    triples: Triples<'a>,
    numbers: &'a [i32],
}

/// A list of some of the points.
pub struct Listing<'a> {
    triples: Triples<'a>,
    /// Invariant: if `is_listed`, four values can be read at every one of them.
    offsets: [u32; CAPACITY],
    is_listed: bool,
}

/// How many points ahead they are prefetched.
const LOOKAHEAD: usize = 128;

impl<'a> Triples<'a> {
    /// Covers the first `count` points, less any that lie too near the end of `values` or too far into it.
    #[inline(always)]
    pub fn new(values: &'a [f64], stride: usize, count: usize, counts_from_one: bool) -> Self {
        let last = values.len().min(i32::MAX as usize).checked_sub(4);
        let readable = last.and_then(|last| (last as u32).checked_div(stride.try_into().ok()?)).map_or(0, |n| n + 1);
        Self { values, stride: stride as u32, count: count.min(readable as usize) as u32, base: counts_from_one.into() }
    }

    /// A number below the base gives 2^31 - 1 or more, which is never covered.
    #[inline(always)]
    fn index(&self, number: i32) -> u32 {
        number.wrapping_sub(self.base) as u32
    }

    /// The points with these numbers, if they are all covered.
    #[inline(always)]
    pub fn cover<V: Singles>(self, numbers: &'a [i32]) -> Option<Covered<'a>> {
        // Two copies, so that the usual one subtracts nothing.
        let covered =
            if self.base == 0 { V::all_within(numbers, 0, self.count) } else { V::all_within(numbers, 1, self.count) };
        // Hidden, or each number would be picked out of the registers above, which is slower than loading it again.
        covered.then_some(Covered { triples: self, numbers: black_box(numbers).get(..numbers.len())? })
    }

    /// Most meshes bring in new nodes in rising order, so this asks for some that follow the one with this number.
    #[inline(always)]
    pub fn prefetch_after(&self, number: i32, count: usize) {
        prefetch(self.values, (number as usize).wrapping_add(LOOKAHEAD).wrapping_mul(self.stride as usize), 3 * count);
    }
}

impl Covered<'_> {
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn point(&self, position: usize) -> [f64; 4] {
        let (Triples { values, stride, base, .. }, Some(&number)) = (self.triples, self.numbers.get(position)) else {
            return [0.0; 4];
        };
        let origin = values.as_ptr().wrapping_sub(base as usize * stride as usize);
        // SAFETY: `cover` found the number's index to be below `count`.
        unsafe { *origin.wrapping_add(number as u32 as usize * stride as usize).cast() }
    }
}

impl<'a> Listing<'a> {
    #[inline(always)]
    pub fn new(triples: Triples<'a>) -> Self {
        Self { triples, offsets: [0; CAPACITY], is_listed: false }
    }

    /// Lists the points with these numbers, if they are all covered.
    #[inline(always)]
    pub fn list(&mut self, numbers: &[i32]) {
        let (mut greatest, triples) = (0, self.triples);
        for (offset, &number) in self.offsets.iter_mut().zip(numbers) {
            let index = triples.index(number);
            (*offset, greatest) = (index.wrapping_mul(triples.stride), index.max(greatest));
        }
        self.is_listed = greatest < triples.count;
        if !self.is_listed {
            self.offsets.fill(0);
        }
    }

    #[inline(always)]
    pub fn is_listed(&self) -> bool {
        self.is_listed
    }

    /// The listed points at `first`, `first + step` and so on, one a lane.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn load<V: Batch>(&self, first: usize, step: usize) -> [V; 3] {
        let Some(offsets) = self.offsets.get(first..=first + step * (V::WIDTH - 1)).filter(|_| self.is_listed) else {
            return [V::constant(0.0); 3];
        };
        V::transpose(
            #[inline(always)]
            |lane| {
                let offset = offsets.get(lane * step).copied().unwrap_or(0);
                // SAFETY: an offset is zero, or was checked by `list`. Once listed, `count` is not zero, so zero is safe.
                unsafe { &*self.triples.values.as_ptr().add(offset as usize).cast() }
            },
        )
    }
}
