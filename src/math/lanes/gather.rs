//! Sums over four rows of node numbers at once, a row in each lane. The numbers are checked once, and not at every read.
#![allow(unsafe_code)]

use super::indices::Positions;
use super::{Doubles, outlined};
use crate::math::sum::{short_weighted_sum, weighted_sum};
use crate::math::{Float, Row, Slice};
use core::marker::PhantomData;

/// The type of a node number.
pub trait Number: Copy + Into<i64> {
    /// Whether each number of some rows of one length, less `base`, is under `count`. It may say no of a negative base, and
    /// of numbers near the end of the type's range.
    fn all_lie_in(rows: [&[Self]; 4], base: i64, count: usize) -> bool;
}

macro_rules! numbers {
    ($($signed:ty, $unsigned:ty, $width:literal);*) => {$(
        impl Number for $signed {
            #[inline(always)]
            fn all_lie_in(rows: [&[Self]; 4], base: i64, count: usize) -> bool {
                let len = rows[0].len();
                let offset = |number: Self| number.wrapping_sub(base as Self) as $unsigned;
                let limit = count.min(Self::MAX as usize - 1) as $unsigned;
                let Some(last) = len.checked_sub($width) else {
                    return rows.iter().all(|row| row.iter().all(|&number| offset(number) < limit)) && matches!(base, 0 | 1);
                };
                let mut greatest = [0; $width];
                // The last run overlaps the one before.
                for start in (0..len).step_by($width) {
                    // Keeps the optimiser from vectorising across the runs.
                    core::hint::black_box(());
                    for row in rows {
                        // SAFETY: the rows have one length, and a run starts at `last` at the latest.
                        let run = unsafe { row.as_ptr().add(start.min(last)).cast::<[Self; $width]>().read() };
                        greatest.iter_mut().zip(run).for_each(|(most, number)| *most = offset(number).max(*most));
                    }
                }
                greatest.iter().fold(true, |all, &most| all & (most < limit)) && matches!(base, 0 | 1)
            }
        }
    )*};
}

numbers!(i32, u32, 8; i64, u64, 4);

/// Four rows as long as the positions, in which every number less `base` is under `count`.
pub struct Rows<'a, I> {
    rows: [&'a [I]; 4],
    positions: Positions<'a>,
    base: i64,
    count: usize,
}

impl<'a, I: Number> Rows<'a, I> {
    #[inline(always)]
    pub fn new(
        numbers: &'a [I],
        starts: [usize; 4],
        positions: Positions<'a>,
        base: i64,
        count: usize,
    ) -> Option<Self> {
        let len = positions.values().len();
        let last = numbers.len().checked_sub(len)?;
        let mut rows = [&numbers[..0]; 4];
        for (row, start) in rows.iter_mut().zip(starts) {
            (start <= last).then_some(())?;
            *row = numbers.get(start..start + len)?;
        }
        I::all_lie_in(rows, base, count).then_some(Self { rows, positions, base, count })
    }

    /// The values of their nodes, which lie `stride` apart.
    #[inline(always)]
    pub fn of<T: Float>(&'a self, values: &'a [T], stride: usize) -> Option<Gather<'a, I, T>> {
        (self.count.checked_sub(1)?.checked_mul(stride)? < values.len()).then_some(())?;
        let origin = values.as_ptr().wrapping_sub((self.base as usize).wrapping_mul(stride));
        Some(Gather { rows: self, origin, stride, values: PhantomData })
    }
}

pub struct Gather<'a, I, T> {
    rows: &'a Rows<'a, I>,
    /// Where the value of number 0 would lie.
    origin: *const T,
    stride: usize,
    values: PhantomData<&'a [T]>,
}

/// Factors within a layer, and those of the layers.
pub type Weights<'a> = [&'a [[f64; 4]]; 2];

impl<I: Number, T: Float> Gather<'_, I, T> {
    /// The value of the node that each row has at a position.
    ///
    /// # Safety
    /// The pointers and the position lead into the rows, and the stride is its own.
    #[inline(always)]
    unsafe fn read<V: Doubles>(origin: *const T, stride: usize, rows: [*const I; 4], at: usize) -> V {
        let mut lanes = [0.0; 4];
        for (lane, row) in lanes.iter_mut().zip(rows) {
            // SAFETY: each number of a row is a node's, and the values reach the last node.
            *lane = unsafe {
                origin.wrapping_add((row.add(at).read().into() as usize).wrapping_mul(stride)).read().widen()
            };
        }
        V::from_array(&lanes)
    }

    /// The [`sum`](Self::sum) of one short layer, written out.
    #[inline(always)]
    pub fn write_short_sum<V: Doubles, R: Row<[f64; 4]>>(&self, weights: &R, sum: &mut [f64; 4]) -> Option<()> {
        let (positions, rows) = (self.rows.positions.values().get(..R::LEN)?, self.rows.rows.map(<[I]>::as_ptr));
        let origin = self.origin;
        (self.stride == 1).then_some(())?;
        // More than a few terms need the registers to themselves.
        outlined::<V>(
            R::LEN > 8,
            #[inline(always)]
            move || {
                let Some(positions) = positions.get(..R::LEN) else { return };
                // SAFETY: a position lies in the rows, and so does 0.
                let value = short_weighted_sum(
                    weights,
                    #[inline(always)]
                    move |k| unsafe { Self::read::<V>(origin, 1, rows, positions.read(k).into()) },
                );
                *sum = (V::splat(0.0) + value).to_array();
            },
        );
        Some(())
    }

    /// A layer has `LEN` nodes, unless that is 0.
    #[inline(always)]
    fn sum_in_line<V: Doubles, const LEN: usize, const IS_PACKED: bool, const IS_IN_ORDER: bool>(
        &self,
        [within, across]: Weights,
    ) -> Option<V> {
        let within = if LEN > 0 { within.get(..LEN)? } else { within };
        let mut positions = self.rows.positions.values();
        let (origin, stride) = (self.origin, if IS_PACKED { 1 } else { self.stride });
        (stride == self.stride).then_some(())?;
        let mut rows = self.rows.rows.map(<[I]>::as_ptr);
        let mut sum = V::splat(0.0);
        for factor in across {
            let own = weighted_sum(
                within,
                positions.split_off(..within.len())?,
                #[inline(always)]
                |index, position| {
                    // SAFETY: a position and its index both lie in the rows.
                    Some(unsafe {
                        Self::read::<V>(origin, stride, rows, if IS_IN_ORDER { index } else { position.into() })
                    })
                },
            )?;
            sum = sum + V::from_array(factor) * own;
            if IS_IN_ORDER {
                rows = rows.map(|row| row.wrapping_add(within.len()));
            }
        }
        Some(sum)
    }

    /// In a function of its own, the loop has the registers to itself.
    #[inline(always)]
    fn sum_as<V: Doubles, const LEN: usize, const IS_PACKED: bool, const IS_IN_ORDER: bool>(
        &self,
        weights: Weights,
        sum: &mut Option<[f64; 4]>,
    ) {
        outlined::<V>(
            true,
            #[inline(always)]
            || *sum = self.sum_in_line::<V, LEN, IS_PACKED, IS_IN_ORDER>(weights).map(V::to_array),
        );
    }

    /// Each layer's [`weighted_sum`] of the values at its positions, times the layer's factor. If the positions are
    /// `in_order`, it takes each to be its own index.
    #[inline(always)]
    pub fn sum<V: Doubles>(&self, weights: Weights, in_order: bool, sum: &mut Option<[f64; 4]>) {
        if self.stride != 1 || const { size_of::<T>() != size_of::<f64>() } {
            return self.sum_as::<V, 0, false, false>(weights, sum);
        }
        match (weights[0].len(), in_order) {
            (16, true) => self.sum_as::<V, 16, true, true>(weights, sum),
            (25, true) => self.sum_as::<V, 25, true, true>(weights, sum),
            (_, true) => self.sum_as::<V, 0, true, true>(weights, sum),
            (_, false) => self.sum_as::<V, 0, true, false>(weights, sum),
        }
    }
}
