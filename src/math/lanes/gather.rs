//! Sums over four rows of node numbers at once, a row in each lane. The numbers are checked once, and not at every read.
#![allow(unsafe_code)]

use super::connectivity::Connectivity;
use super::indices::Positions;
use super::{Doubles, outlined};
use crate::math::sum::{layered_sum, short_weighted_sum};
use crate::math::{Float, Row};
use core::marker::PhantomData;

/// Four lanes. It has no loop, past which the optimiser would put off the arithmetic, and keep every term in memory.
#[inline(always)]
fn four<V: Doubles>(lane: impl Fn(usize) -> f64) -> V {
    V::load(&[lane(0), lane(1), lane(2), lane(3), 0.0, 0.0, 0.0, 0.0])
}

/// Four rows as long as the positions, in which every number less `base` is under `count`.
pub struct Rows<'a, C: Connectivity> {
    rows: [C::Row; 4],
    positions: Positions<'a>,
    base: i64,
    count: usize,
}

impl<'a, C: Connectivity + 'a> Rows<'a, C> {
    #[inline(always)]
    pub fn new(connectivity: C, starts: [usize; 4], positions: Positions<'a>, base: i64, count: usize) -> Option<Self> {
        let base = if C::IS_LISTED { base } else { 0 };
        Some(Self { rows: connectivity.rows(starts, positions.values().len(), base, count)?, positions, base, count })
    }

    /// The values of their nodes, which lie `stride` apart.
    #[inline(always)]
    pub fn of<T: Float>(&'a self, values: &'a [T], stride: usize) -> Option<Gather<'a, C, T, 1>> {
        self.of_adjacent(values, stride)
    }

    /// The same for nodes that have `COUNT` values side by side.
    #[inline(always)]
    pub fn of_adjacent<T: Float, const COUNT: usize>(
        &'a self,
        values: &'a [T],
        stride: usize,
    ) -> Option<Gather<'a, C, T, COUNT>> {
        (self.count.checked_sub(1)?.checked_mul(stride)? <= values.len().checked_sub(COUNT)?).then_some(())?;
        let origin = values.as_ptr().wrapping_sub((self.base as usize).wrapping_mul(stride));
        Some(Gather { rows: self, origin, stride, values: PhantomData })
    }
}

pub struct Gather<'a, C: Connectivity, T, const COUNT: usize> {
    rows: &'a Rows<'a, C>,
    /// Where the values of number 0 would lie.
    origin: *const T,
    stride: usize,
    values: PhantomData<&'a [T]>,
}

/// Factors within a layer, and those of the layers.
pub type Weights<'a> = [&'a [[f64; 4]]; 2];

impl<C: Connectivity, T: Float> Gather<'_, C, T, 1> {
    /// The value of the node whose number each lane has.
    ///
    /// # Safety
    /// The numbers are from the rows, and the origin and stride are its own.
    #[inline(always)]
    unsafe fn read<V: Doubles>(origin: *const T, stride: usize, number: impl Fn(usize) -> usize) -> V {
        // SAFETY: each number of a row is a node's, and the values reach the last node.
        four(
            #[inline(always)]
            |lane| unsafe { origin.wrapping_add(number(lane).wrapping_mul(stride)).read().widen() },
        )
    }

    /// Writes the [`sum`](Self::sum) of one short layer of packed values, written out.
    #[inline(always)]
    pub fn write_short_sum<V: Doubles, R: Row<V>>(&self, weights: impl Fn() -> R, sum: &mut [f64; 4]) -> Option<()> {
        let (positions, rows) = (self.rows.positions.values().get(..R::LEN)?.as_ptr(), self.rows.rows);
        let origin = self.origin;
        (self.stride == 1).then_some(())?;
        // More than a few terms need the registers to themselves.
        outlined::<V>(
            R::LEN > 8,
            #[inline(always)]
            move || {
                // SAFETY: there are as many positions as weights, and each lies in the rows.
                let value = short_weighted_sum(
                    &weights(),
                    #[inline(always)]
                    move |k| unsafe {
                        let at = positions.add(k).read().into();
                        Self::read::<V>(origin, 1, move |lane| C::number(rows[lane], at))
                    },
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
        let (rows, positions) = (self.rows.rows, self.rows.positions.values());
        let (origin, stride) = (self.origin, if IS_PACKED { 1 } else { self.stride });
        (stride == self.stride).then_some(())?;
        layered_sum(
            [within, across],
            positions,
            V::from_array,
            #[inline(always)]
            |first, index, weight, position| {
                // SAFETY: a position and its index both lie in the rows, and so does a pair within the layer.
                let values = unsafe {
                    Self::read::<V>(origin, stride, |lane| match IS_IN_ORDER {
                        true if index < LEN / 2 * 2 => C::pair(C::after(rows[lane], first), index / 2)[index % 2],
                        true => C::number(C::after(rows[lane], first), index),
                        false => C::number(rows[lane], position.into()),
                    })
                };
                V::from_array(weight) * values
            },
        )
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

    /// The [`layered_sum`] of the values at the positions. If the positions are
    /// `in_order`, it takes each to be its own index.
    #[inline(always)]
    pub fn sum<V: Doubles>(&self, weights: Weights, in_order: bool, sum: &mut Option<[f64; 4]>) {
        if self.stride != 1 || const { size_of::<T>() != size_of::<f64>() } {
            return self.sum_as::<V, 0, false, false>(weights, sum);
        }
        match weights[0].len() {
            _ if !in_order => self.sum_as::<V, 0, true, false>(weights, sum),
            16 if const { C::IS_LISTED } => self.sum_as::<V, 16, true, true>(weights, sum),
            25 if const { C::IS_LISTED } => self.sum_as::<V, 25, true, true>(weights, sum),
            36 if const { C::IS_NARROW } => self.sum_as::<V, 36, true, true>(weights, sum),
            49 if const { C::IS_NARROW } => self.sum_as::<V, 49, true, true>(weights, sum),
            64 if const { C::IS_NARROW } => self.sum_as::<V, 64, true, true>(weights, sum),
            _ => self.sum_as::<V, 0, true, true>(weights, sum),
        }
    }
}

impl<C: Connectivity> Gather<'_, C, f64, 3> {
    #[inline(always)]
    fn vector_sum<V: Doubles>(&self, weights: Weights, lane: usize) -> Option<[f64; 3]> {
        let (row, origin, stride) = (self.rows.rows[lane % 4], self.origin, self.stride);
        let sum = layered_sum(
            weights,
            self.rows.positions.values(),
            #[inline(always)]
            |factor| V::splat(factor[lane % 4]),
            #[inline(always)]
            |_, _, weight, position| {
                // SAFETY: a position lies in the row, whose numbers are nodes', and the values reach the last node's.
                let [x, y, z] = unsafe {
                    origin.wrapping_add(C::number(row, position.into()).wrapping_mul(stride)).cast::<[f64; 3]>().read()
                };
                V::splat(weight[lane % 4]) * four(|k| [x, y, z, z][k])
            },
        )?;
        Some(sum.to_array())
    }

    /// The `sum` of each of the three values, for one row after another. So a node's values share a reading of its number.
    #[inline(always)]
    pub fn vector_sums<V: Doubles>(&self, weights: Weights, sums: &mut [Option<[f64; 3]>; 4]) {
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                // Hidden, the loop is not written out.
                for (lane, sum) in sums.iter_mut().enumerate().take(core::hint::black_box(4)) {
                    *sum = self.vector_sum::<V>(weights, lane);
                }
            },
        );
    }
}
