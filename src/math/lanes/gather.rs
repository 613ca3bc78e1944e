//! Reading a value into each of four lanes through rows of node numbers, which are checked once and not at every read.
#![allow(unsafe_code)]

use super::Doubles;
use crate::math::Float;
use core::marker::PhantomData;

/// The type of a node number.
pub trait Number: Copy + Into<i64> {
    /// Whether each, less `base`, is under `count`. It may say no of numbers near the end of the type's range.
    fn all_lie_in(row: &[Self], base: i64, count: usize) -> bool;
}

macro_rules! numbers {
    ($($signed:ty),*) => {$(
        impl Number for $signed {
            #[inline(always)]
            fn all_lie_in(row: &[Self], base: i64, count: usize) -> bool {
                let first = base.clamp(0, 1) as Self;
                let last = (count.min(Self::MAX as usize - 1) as Self - 1) + first;
                // The sign of one of the three shows a number that lies outside, whether or not another overflows.
                let signs = row.iter().fold(0, |signs, &number| signs | number | number.wrapping_sub(first) | last.wrapping_sub(number));
                signs >= 0 && i64::from(first) == base
            }
        }
    )*};
}

numbers!(i32, i64);

/// Four rows of one length, in which every number less `base` is under `count`.
pub struct Rows<'a, I> {
    rows: [&'a [I]; 4],
    base: i64,
    count: usize,
}

impl<'a, I: Number> Rows<'a, I> {
    #[inline(always)]
    pub fn new(numbers: &'a [I], starts: [usize; 4], len: usize, base: i64, count: usize) -> Option<Self> {
        let mut rows = [&numbers[..0]; 4];
        for (row, start) in rows.iter_mut().zip(starts) {
            *row = numbers.get(start..)?.get(..len).filter(#[inline(always)] |row| I::all_lie_in(row, base, count))?;
        }
        Some(Self { rows, base, count })
    }

    /// The values of their nodes, which lie `stride` apart.
    #[inline(always)]
    pub fn of<T: Float>(&self, values: &'a [T], stride: usize) -> Option<Gather<'a, I, T>> {
        (self.count.checked_sub(1)?.checked_mul(stride)? < values.len()).then_some(())?;
        let origin = values.as_ptr().wrapping_sub((self.base as usize).wrapping_mul(stride));
        Some(Gather { rows: self.rows, origin, stride, values: PhantomData })
    }
}

pub struct Gather<'a, I, T> {
    rows: [&'a [I]; 4],
    /// Where the value of number 0 would lie.
    origin: *const T,
    stride: usize,
    values: PhantomData<&'a [T]>,
}

impl<I: Number, T: Float> Gather<'_, I, T> {
    /// The value of the node that each row has at a position.
    #[inline(always)]
    pub fn at<V: Doubles>(&self, position: usize) -> Option<V> {
        (position < self.rows[0].len()).then_some(())?;
        let mut lanes = [0.0; super::MAX_WIDTH];
        for (lane, row) in lanes.iter_mut().zip(self.rows) {
            // SAFETY: the rows have one length, each of their numbers is a node's, and the values reach the last node.
            *lane = unsafe {
                let number = (*row.get_unchecked(position)).into() as usize;
                self.origin.wrapping_add(number.wrapping_mul(self.stride)).read().widen()
            };
        }
        Some(V::load(&lanes))
    }
}
