//! The sizes of an element along its reference axes, to which the zero band and every error bound are relative.

use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row};

/// Lengths for each axis. A plane element has 1 for its third.
#[derive(Clone, Copy)]
pub struct Sizes<V> {
    /// The greatest distance between neighbouring nodes along the axis, per unit of the reference coordinate.
    pub extents: Vector<V>,
    /// The length of the longest control vector. It is never less than the extent.
    pub lengths: Vector<V>,
    /// The sum of all the squared differences. Unlike a maximum, it keeps a NaN.
    pub total: V,
}

impl<V: Lanes> Sizes<V> {
    #[inline(always)]
    pub fn unit() -> Self {
        Self { extents: [V::constant(1.0); 3], lengths: [V::constant(1.0); 3], total: V::constant(0.0) }
    }

    /// The start of a sum of squares.
    #[inline(always)]
    pub fn no_squares(dimension: usize) -> Self {
        let none = each!(axis => V::constant(if axis < dimension { 0.0 } else { 1.0 }));
        Self { extents: none, lengths: none, total: V::constant(-0.0) }
    }

    /// Adds to the squares the difference of two nodes that lie `span` apart along an axis of the reference element.
    #[inline(always)]
    pub fn add_neighbours(&mut self, dimension: usize, axis: usize, difference: Vector<V>, span: V::Scalar) {
        let square = vector::dot_in(dimension, difference, difference);
        self.total = self.total + square;
        *self.extents.at_mut(axis) = self.extents.at(axis).greater(square * V::splat(V::Scalar::ONE / (span * span)));
    }

    /// Adds a control vector to the squares.
    #[inline(always)]
    pub fn add_control(&mut self, dimension: usize, axis: usize, control: Vector<V>) {
        let square = self.lengths.at_mut(axis);
        *square = match V::IS_ROUGH {
            true => vector::dot_plus(control, control, *square),
            false => square.greater(vector::dot_in(dimension, control, control)),
        };
    }

    /// The sizes from their squares.
    ///
    /// A floor keeps products of sizes, and so the error bounds, far above underflow and flushing to zero. Its second
    /// part is the same for an element at any scale.
    #[inline(always)]
    pub fn roots(mut self, dimension: usize, degree: usize) -> Self {
        if V::IS_ROUGH {
            return Self::rough(self.lengths);
        }
        let tiny = V::splat(V::Scalar::pow2(-4 * V::Scalar::ORDINARY + 4));
        let floor = self.total.times_plus(V::splat(V::Scalar::pow2(-2 * V::Scalar::ORDINARY - 38)), tiny);
        for axis in 0..dimension.min(3) {
            self.extents[axis] = (self.extents[axis] + floor).root();
            self.lengths[axis] = if degree == 1 { self.extents[axis] } else { (self.lengths[axis] + floor).root() };
        }
        self
    }

    /// Bounds on the sizes in rough lanes, from the sum of the squared control vectors of each column. With the floor,
    /// an error bound is far above what underflow loses.
    #[inline(always)]
    pub fn rough([a, b, c]: Vector<V>) -> Self {
        let floor = V::splat(V::Scalar::pow2(-64));
        let lengths = [(a + floor).generous_root(), (b + floor).generous_root(), (c + floor).generous_root()];
        Self { extents: lengths, lengths, total: a + b + c }
    }

    /// Sizes that bound those of self + factor * other.
    #[inline(always)]
    pub fn plus(self, dimension: usize, other: Self, factor: V) -> Self {
        let mut sum = Self { total: other.total.times_plus(factor * factor, self.total), ..self };
        for axis in 0..dimension.min(3) {
            sum.extents[axis] = other.extents[axis].times_plus(factor, self.extents[axis]);
            sum.lengths[axis] = other.lengths[axis].times_plus(factor, self.lengths[axis]);
        }
        sum
    }

    /// The caller's part of the zero band.
    #[inline(always)]
    pub fn widening(&self, zero_band: V::Scalar) -> V {
        V::splat(zero_band) * self.extents[0] * self.extents[1] * self.extents[2]
    }

    /// The lanes whose nodes are finite and close enough together that no product overflows.
    #[inline(always)]
    pub fn in_range(&self) -> u32 {
        self.total.below(V::splat(V::Scalar::pow2(if V::IS_ROUGH { 78 } else { 2 * V::Scalar::ORDINARY })))
    }
}
