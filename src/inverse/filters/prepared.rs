//! Newton's method on the monomials of a fixed kind, one point a lane, and two cheap proofs that a point is outside.

use crate::element::map::{self, Map};
use crate::element::monomials::Interpolation;
use crate::element::{FixedKind, Points};
use crate::inverse::location::{Location, margin};
use crate::inverse::newton::{self, Iterate, Residual, confined, reciprocal};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row};

/// An element of ordinary size, in its own number of coordinates, made ready for queries.
pub struct Prepared<K: FixedKind, T: Float> {
    pub map: Map<K, T>,
    /// For each coordinate, a bound on its distance from the map's constant term, over the grown element.
    reach: Vector<T>,
    margin: T,
    /// The image of the centre, from the origin, and the rows of J's inverse there.
    centre: Vector<T>,
    inverse: [Vector<T>; 3],
}

/// The map less a target. Without `INLINE`, which SIMD lanes need, one lane calls the shared copy of the map.
struct Offset<'a, K: FixedKind, V: Lanes, const INLINE: bool> {
    map: &'a Map<K, V::Scalar>,
    target: Vector<V>,
}

impl<K: FixedKind, V: Lanes, const INLINE: bool> Offset<'_, K, V, INLINE> {
    #[inline(always)]
    fn value(&self, xi: Vector<V>) -> Vector<V> {
        if const { INLINE } {
            self.map.residual(K::DIMENSION, xi, self.target)
        } else {
            vector::splat(self.map.residual_at(vector::first(xi), vector::first(self.target)))
        }
    }
}

impl<K: FixedKind, V: Lanes, const INLINE: bool> Residual<V> for Offset<'_, K, V, INLINE> {
    #[inline(always)]
    fn at(&mut self, xi: Vector<V>) -> Option<Vector<V>> {
        Some(self.value(xi))
    }

    #[inline(always)]
    fn columns(&self, xi: Vector<V>) -> [Vector<V>; 3] {
        if const { INLINE } {
            self.map.columns(K::DIMENSION, xi)
        } else {
            self.map.columns_at(vector::first(xi)).map(vector::splat)
        }
    }
}

impl<K: FixedKind, T: Float> Prepared<K, T> {
    /// `None` unless the element is finite and of ordinary size in every coordinate.
    #[inline(never)]
    pub fn new(nodes: &Points<K, T>, tolerance: T) -> Option<Self> {
        Self::from_map(Map::of(nodes), tolerance)
    }

    #[inline(always)]
    pub fn from_map(map: Map<K, T>, tolerance: T) -> Option<Self> {
        let reach = map::reach_of(map.terms.as_ref());
        reach.iter().take(K::DIMENSION).all(|size| size.exponent().abs() < T::ORDINARY).then_some(())?;
        let margin = margin(tolerance);
        let (centre, columns) = if K::DOMAIN.simplex_axes() == 0 && !K::DOMAIN.is_pyramid() {
            (map.terms.at(0), [map.terms.at(1), map.terms.at(2), map.terms.at(3)])
        } else {
            (map.residual_at(K::DOMAIN.centre(), vector::zero()), map.columns_at(K::DOMAIN.centre()))
        };
        let ([a, b, c], det) = vector::adjugate(K::DIMENSION, columns);
        let factor = reciprocal(det);
        let inverse = [vector::scale(a, factor), vector::scale(b, factor), vector::scale(c, factor)];
        Some(Self { map, reach: vector::scale(reach, map::growth(margin)), margin, centre, inverse })
    }

    /// The error of a residual within reach, and two roundings of its point.
    #[inline(always)]
    fn noise(&self) -> Vector<T> {
        let of_point = vector::scale(vector::magnitudes(self.map.origin), T::UNIT + T::UNIT);
        vector::scale_add(self.reach, T::of(Map::<K, T>::ERROR_GAIN + 4.0) * T::UNIT, of_point)
    }

    /// A point as measured from the origin, or the answer if it is not finite or is plainly out of reach.
    #[inline(always)]
    pub fn target(&self, point: Vector<T>) -> Result<Vector<T>, Location<T, 3>> {
        if !point.iter().take(K::DIMENSION).all(|x| x.finite()) {
            return Err(Location::BadInput);
        }
        let target = vector::sub(point, self.map.origin);
        let offset = vector::magnitudes(vector::sub(target, self.map.terms.at(0)));
        let bound = vector::scale_add(self.noise(), T::of(2.0), self.reach);
        if (0..K::DIMENSION).all(|c| offset.at(c) <= bound.at(c)) { Ok(target) } else { Err(Location::Outside) }
    }

    /// The inverse series about the centre to second order (Yuan, Huang, Yang and Pian 1994).
    #[inline(always)]
    pub fn first_guess<V: Lanes<Scalar = T>, const INLINE: bool>(&self, target: Vector<V>) -> Vector<V> {
        let inverse = [vector::splat(self.inverse[0]), vector::splat(self.inverse[1]), vector::splat(self.inverse[2])];
        let skew = vector::apply(K::DIMENSION, &inverse, vector::sub(target, vector::splat(self.centre)));
        let linear = confined(vector::add(K::DOMAIN.centre(), skew));
        let residual = Offset::<K, V, INLINE> { map: &self.map, target }.value(linear);
        confined(vector::sub(linear, vector::apply(K::DIMENSION, &inverse, residual)))
    }

    /// Iterates until all the lanes in `wanted` have converged.
    #[inline(always)]
    pub fn newton<V: Lanes<Scalar = T>, const INLINE: bool>(
        &self,
        guess: Vector<V>,
        target: Vector<V>,
        wanted: u32,
    ) -> Iterate<V> {
        newton::iterate(&mut Offset::<K, V, INLINE> { map: &self.map, target }, K::DIMENSION, self.reach, guess, wanted)
    }

    /// The lanes that found their point in the element.
    #[inline(always)]
    pub fn found<V: Lanes<Scalar = T>>(&self, iterate: &Iterate<V>) -> u32 {
        iterate.converged & !V::splat(self.margin).below(K::DOMAIN.excess(iterate.xi))
    }

    /// Whether an iterate outside the element shows that the point is outside too.
    ///
    /// Let M be the inverse of J at the centre, and κ bound the column sums of |M J - I| on a box that holds both the
    /// element and the iterate y. Then |M (x(ξ) - x(y))| ≥ (1 - κ) |ξ - y| in the 1-norm, and every ξ of the element
    /// is at least y's excess from y.
    #[inline(never)]
    pub fn excludes(&self, point: Vector<T>, iterate: Vector<T>) -> bool {
        let target = vector::sub(point, self.map.origin);
        let distance = K::DOMAIN.excess(iterate) - self.margin - T::of(16.0) * T::UNIT;
        if K::DOMAIN.is_pyramid() || distance <= T::ZERO {
            return false;
        }
        let radius = vector::norm_max(iterate).greater(T::ONE + T::of(3.0) * self.margin);
        let terms = self.map.terms.as_ref();
        let (deviation, power) = deviation(K::DIMENSION, &self.inverse, terms, Interpolation::<K>::EXPONENTS, radius);
        let weights = self.inverse.iter().fold(vector::zero(), |sum, &row| vector::add(sum, vector::magnitudes(row)));
        let noise = vector::dot_in(K::DIMENSION, weights, self.noise()) * power * radius;
        let blur = vector::dot_in(K::DIMENSION, weights, vector::magnitudes(self.map.residual_at(iterate, target)))
            + noise
            + noise;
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
    let mut sums = vector::zero::<T>();
    let (mut power, mut degree) = (T::ONE, 1);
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
