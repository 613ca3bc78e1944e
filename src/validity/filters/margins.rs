//! The test of dominance, which needs no coefficients of det J, for every kind and order.
//!
//! Let J_0 be about the mean of J, and A its computed inverse. Suppose that in A J every control vector of column a has
//! its own component greater, by m_a, than the other two magnitudes together. Then so has that column everywhere, and
//! det(A J) ≥ m_1 m_2 m_3 (Ostrowski 1937). The condition is convex in the nodes while A is held fixed, so if it holds
//! at both ends of a straight motion it holds throughout.
//!
//! Write S² for the sum of the squared columns of J_0, v for its determinant, and t for the greatest own component.
//!
//! - The rows of A are at most S²/v long in all. The margins pass only if u S³/v is under 1/512, and then A J_0 is
//!   within 1/32 of the identity, so det J ≥ m_1 m_2 m_3 v / 1.2.
//! - Where the condition holds, no control vector is longer than 1.5 t S. That bounds the zero band, and puts every
//!   node within 9 t S of the first.
//! - If a control vector errs by u (g t S + h R), with R the first node's distance from the origin, a margin errs by
//!   S²/v times that. The bounds are doubled, since t is known only as computed.

use super::as_margin;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row};

/// The longest control vector, and the farthest node from the first, in units of t S.
pub const LONGEST: f32 = 1.5;
pub const FARTHEST: f32 = 6.0 * LONGEST;
/// What every margin gives up for the arithmetic of the test itself, in units of u t S³/v.
const OWN_GAIN: f32 = 512.0;
/// det J is at least the product of the margins and v, over this.
const INEXACT_INVERSE: f32 = 1.2;
/// More than the library's part of any zero band, over the product of the longest columns. Hex27's control vectors can
/// each be 9 times as long as those.
const ROUNDING_BAND: f64 = 1e-9;

/// A, and the sizes of J_0.
pub struct Frame<V, const DIMENSION: usize> {
    inverse: [Vector<V>; 3],
    volume: V,
    /// S, S²/v and S³, with a dimension less in the plane. The cube overflows before the volume does, and a floor keeps
    /// it far above underflow.
    size: V,
    gain: V,
    cube: V,
}

/// What the control vectors have shown so far.
pub struct Margins<V> {
    least: Vector<V>,
    /// t.
    greatest: V,
    /// The sum of all the margins. Unlike the least, it keeps a NaN.
    total: V,
}

impl<V: Lanes> Margins<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { least: [V::splat(V::Scalar::MAX); 3], greatest: V::constant(1.0), total: V::constant(0.0) }
    }

    /// Takes in a control vector of A J.
    #[inline(always)]
    pub fn add(&mut self, dimension: usize, axis: usize, control: Vector<V>) {
        let margin = margin(dimension, axis, control);
        *self.least.at_mut(axis) = self.least.at(axis).lesser(margin);
        (self.greatest, self.total) = (self.greatest.greater(control.at(axis)), self.total + margin);
    }

    /// Allows for adding to every vector so far up to `most` times a convex sum of two more. A margin is concave and in
    /// proportion to its vector, so that of a sum is at least the sum of theirs.
    #[inline(always)]
    pub fn swing(&mut self, axis: usize, [a, b]: [Vector<V>; 2], most: V) {
        let nought = V::constant(0.0);
        let loss = margin(3, axis, a).lesser(margin(3, axis, b)).lesser(nought);
        *self.least.at_mut(axis) = loss.times_plus(most, self.least.at(axis));
        self.greatest = a.at(axis).greater(b.at(axis)).greater(nought).times_plus(most, self.greatest);
    }

    /// Takes in what some other vectors of one column have shown.
    #[inline(always)]
    pub fn merge(&mut self, axis: usize, other: &Self) {
        *self.least.at_mut(axis) = self.least.at(axis).lesser(other.least.at(axis));
        (self.greatest, self.total) = (self.greatest.greater(other.greatest), self.total + other.total);
    }
}

/// How much greater a vector's own component is than the other magnitudes together.
#[inline(always)]
fn margin<V: Lanes>(dimension: usize, axis: usize, vector: Vector<V>) -> V {
    let margin = vector.at(axis) - vector.at((axis + 1) % dimension).magnitude();
    if dimension == 3 { margin - vector.at((axis + 2) % 3).magnitude() } else { margin }
}

impl<V: Lanes, const DIMENSION: usize> Frame<V, DIMENSION> {
    #[inline(always)]
    pub fn new(columns: [Vector<V>; 3]) -> Self {
        let mut square = V::splat(V::Scalar::pow2(-4 * V::Scalar::ORDINARY));
        for column in columns.iter().take(DIMENSION) {
            square = square + vector::dot_in(DIMENSION, *column, *column);
        }
        let size = square.generous_root();
        let ([a, b, c], volume) = vector::adjugate(DIMENSION, columns);
        let rows = if DIMENSION == 3 { square } else { size + size };
        let cube = rows * size;
        // A volume under this floor fails the test of the band.
        let factor = V::constant(1.0) / volume.greater(cube * V::splat(V::Scalar::narrow(ROUNDING_BAND)));
        let inverse = [vector::scale(a, factor), vector::scale(b, factor), vector::scale(c, factor)];
        Self { inverse, volume, size, gain: rows * factor, cube }
    }

    /// One whose `skew` gives this multiple.
    #[inline(always)]
    pub fn times(&self, factor: V) -> Self {
        Self { inverse: each!(row => vector::scale(self.inverse[row], factor)), ..*self }
    }

    #[inline(always)]
    pub fn skew(&self, vector: Vector<V>) -> Vector<V> {
        vector::apply(DIMENSION, &self.inverse, vector)
    }

    /// The lanes that are proved valid. `gain` is g, and `shift` is h R.
    #[inline(always)]
    pub fn valid(&self, margins: &Margins<V>, gain: V::Scalar, shift: V, zero_band: f64) -> u32 {
        let two = V::Scalar::of(2.0);
        let nought = V::constant(0.0);
        let t = margins.greatest;
        let error = (t * self.size).times_plus(V::splat(gain + V::Scalar::of(OWN_GAIN)), shift);
        let error = as_margin(error * self.gain * V::splat(two * V::Scalar::UNIT));
        let mut floor = self.volume;
        let mut band = as_margin(self.cube * V::splat(V::Scalar::narrow(zero_band + ROUNDING_BAND)));
        for least in margins.least.iter().take(DIMENSION) {
            (floor, band) = (floor * (*least - error).greater(nought), band * t * V::constant(LONGEST));
        }
        (band * V::constant(INEXACT_INVERSE)).below(floor) & nought.below(margins.total) & error.below(t)
    }
}
