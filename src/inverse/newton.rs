//! Newton's method, one point a lane, and a cheap proof that a point which it placed outside is outside.

use super::prepared::{Prepared, reciprocal};
use crate::element::FixedKind;
use crate::element::basis::Interpolation;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes};

pub const MAX_ITERATIONS: usize = 10;
/// A residual under this many u times the reach of its coordinate is rounding.
pub const CONVERGED: f32 = 4.0;

/// Where the iteration ended.
#[derive(Clone, Copy)]
pub struct Iterate<V> {
    pub xi: Vector<V>,
    /// The lanes whose residual is at rounding level.
    pub converged: u32,
}

/// Keeps a stray iterate from overflowing.
#[inline(always)]
fn confined<V: Lanes>(xi: Vector<V>) -> Vector<V> {
    let (low, high) = (V::constant(-3.0), V::constant(3.0));
    [xi[0].clamped(low, high), xi[1].clamped(low, high), xi[2].clamped(low, high)]
}

/// One step of Newton's method. Where J is singular it goes nowhere.
#[inline(always)]
pub fn step<V: Lanes>(dimension: usize, xi: Vector<V>, residual: Vector<V>, columns: [Vector<V>; 3]) -> Vector<V> {
    let (adjugate, det) = vector::adjugate(dimension, columns);
    vector::scale_add(vector::apply(dimension, &adjugate, residual), -reciprocal(det), xi)
}

/// Without `INLINE`, which SIMD lanes need, one lane calls the shared copy of the map.
impl<K: FixedKind, T: Float, const SPACE: usize> Prepared<K, T, SPACE> {
    #[inline(always)]
    fn residual<V: Lanes<Scalar = T>, const INLINE: bool>(&self, xi: Vector<V>, target: Vector<V>) -> Vector<V> {
        if const { INLINE } {
            self.map.residual(SPACE, xi, target)
        } else {
            vector::splat(self.map.residual_at(vector::first(xi), vector::first(target)))
        }
    }

    #[inline(always)]
    fn columns<V: Lanes<Scalar = T>, const INLINE: bool>(&self, xi: Vector<V>) -> [Vector<V>; 3] {
        if const { INLINE } {
            self.map.columns(SPACE, xi)
        } else {
            self.map.columns_at(vector::first(xi)).map(vector::splat)
        }
    }

    /// The inverse series about the centre to second order (Yuan, Huang, Yang and Pian 1994).
    #[inline(always)]
    pub fn first_guess<V: Lanes<Scalar = T>, const INLINE: bool>(&self, target: Vector<V>) -> Vector<V> {
        let inverse = [vector::splat(self.inverse[0]), vector::splat(self.inverse[1]), vector::splat(self.inverse[2])];
        let skew = vector::apply(K::DIMENSION, &inverse, vector::sub(target, vector::splat(self.centre)));
        let linear = confined(vector::add(K::DOMAIN.centre(), skew));
        confined(vector::sub(linear, vector::apply(K::DIMENSION, &inverse, self.residual::<V, INLINE>(linear, target))))
    }

    #[inline(always)]
    fn within<V: Lanes<Scalar = T>>(residual: Vector<V>, bound: Vector<T>) -> u32 {
        let mut lanes = u32::MAX;
        for c in 0..SPACE.min(3) {
            lanes &= residual[c].magnitude().below(V::splat(bound[c]));
        }
        lanes
    }

    /// Iterates until all the lanes in `wanted` have converged.
    #[inline(always)]
    pub fn newton<V: Lanes<Scalar = T>, const INLINE: bool>(
        &self,
        mut xi: Vector<V>,
        target: Vector<V>,
        wanted: u32,
    ) -> Iterate<V> {
        let rounding = vector::scale_add(self.reach, T::of(CONVERGED) * T::UNIT, [T::MIN_POSITIVE; 3]);
        let close = vector::scale(self.reach, T::UNIT.root() * T::of(0.03125));
        let (mut iteration, mut inverse) = (0, ([vector::zero(); 3], V::constant(0.0)));
        loop {
            let residual = self.residual::<V, INLINE>(xi, target);
            if Self::within(residual, rounding) & wanted == wanted {
                return Iterate { xi, converged: wanted };
            }
            if iteration == MAX_ITERATIONS {
                let lenient = vector::scale(rounding, T::of(4.0));
                return Iterate { xi, converged: Self::within(residual, lenient) };
            }
            // So close, the last J is good enough to finish.
            if iteration == 0 || Self::within(residual, close) & wanted != wanted {
                let (adjugate, det) = vector::adjugate(K::DIMENSION, self.columns::<V, INLINE>(xi));
                inverse = (adjugate, -reciprocal(det));
            }
            iteration += 1;
            xi = confined(vector::scale_add(vector::apply(K::DIMENSION, &inverse.0, residual), inverse.1, xi));
        }
    }

    /// The lanes that found their point in the element.
    #[inline(always)]
    pub fn found<V: Lanes<Scalar = T>>(&self, iterate: &Iterate<V>) -> u32 {
        iterate.converged & !V::splat(self.margin).below(K::DOMAIN.excess(iterate.xi))
    }

    /// Whether an iterate outside the element shows that the target is outside too.
    ///
    /// Let M be the inverse of J at the centre, and κ bound the column sums of |M J - I| on a box that holds both the
    /// element and the iterate y. Then |M (x(ξ) - x(y))| ≥ (1 - κ) |ξ - y| in the 1-norm, and every ξ of the element
    /// is at least y's excess from y.
    pub fn excludes(&self, target: Vector<T>, iterate: Vector<T>) -> bool {
        let distance = K::DOMAIN.excess(iterate) - self.margin - T::of(16.0) * T::UNIT;
        if K::DOMAIN.is_pyramid() || SPACE != K::DIMENSION || distance <= T::ZERO {
            return false;
        }
        let radius = vector::norm_max(iterate).greater(T::ONE + T::of(3.0) * self.margin);
        let terms = self.map.terms.as_ref();
        let (deviation, power) = deviation(K::DIMENSION, &self.inverse, terms, Interpolation::<K>::EXPONENTS, radius);
        let weights = self.inverse.iter().fold(vector::zero(), |sum, &row| vector::add(sum, vector::magnitudes(row)));
        let noise = vector::dot_in(SPACE, weights, self.noise()) * power * radius;
        let blur =
            vector::dot_in(SPACE, weights, vector::magnitudes(self.map.residual_at(iterate, target))) + noise + noise;
        (T::of(0.999) - (deviation + noise)) * distance > blur * T::of(1.001)
    }
}

/// κ within `radius` of the centre, and the greatest power of the radius in J.
#[inline(never)]
fn deviation<T: Float>(
    dimension: usize,
    inverse: &[Vector<T>; 3],
    terms: &[Vector<T>],
    exponents: &[[u8; 3]],
    radius: T,
) -> (T, T) {
    let (mut sums, mut power, mut degree) = (vector::zero::<T>(), T::ONE, 1);
    for (k, (&term, &exponents)) in terms.iter().zip(exponents).skip(1).enumerate() {
        if exponents[0] + exponents[1] + exponents[2] > degree {
            (power, degree) = (power * radius, degree + 1);
        }
        let identity = each!(axis => if axis == k && k < dimension { T::ONE } else { T::ZERO });
        let size = vector::norm_1(vector::sub(vector::apply(dimension, inverse, term), identity)) * power;
        sums = vector::scale_add(exponents.map(|exponent| T::of(exponent.into())), size, sums);
    }
    (vector::norm_max(sums), power)
}
