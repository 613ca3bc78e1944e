//! Newton's method on the monomials of a fixed kind, one point a lane, and two cheap proofs that a point is outside.
//!
//! It is written once over [`MonomialMap`]. The small kinds and the SIMD lanes inline it with their own map, and all else
//! shares one copy.

use crate::element::map::{self, Map};
use crate::element::monomials::Interpolation;
use crate::element::{Domain, FixedKind};
use crate::inverse::location::{Location, margin};
use crate::inverse::newton::{self, Iterate, Residual, confined, reciprocal};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row, Slice};

/// A [`Map`] of any kind.
pub trait MonomialMap<T> {
    fn domain(&self) -> Domain;
    fn origin(&self) -> Vector<T>;
    fn terms(&self) -> &[Vector<T>];
    fn exponents(&self) -> &[[u8; 3]];
    fn error_gain(&self) -> f32;
    fn residual_at(&self, xi: &Vector<T>, target: &Vector<T>) -> Vector<T>;
    fn columns_at(&self, xi: &Vector<T>) -> [Vector<T>; 3];
}

impl<K: FixedKind, T: Float> MonomialMap<T> for Map<K, T> {
    #[inline(always)]
    fn domain(&self) -> Domain {
        K::DOMAIN
    }

    #[inline(always)]
    fn origin(&self) -> Vector<T> {
        self.origin
    }

    #[inline(always)]
    fn terms(&self) -> &[Vector<T>] {
        self.terms.as_ref()
    }

    fn exponents(&self) -> &[[u8; 3]] {
        Interpolation::<K>::EXPONENTS
    }

    #[inline(always)]
    fn error_gain(&self) -> f32 {
        Self::ERROR_GAIN
    }

    fn residual_at(&self, xi: &Vector<T>, target: &Vector<T>) -> Vector<T> {
        Map::residual_at(self, *xi, *target)
    }

    fn columns_at(&self, xi: &Vector<T>) -> [Vector<T>; 3] {
        Map::columns_at(self, *xi)
    }
}

/// A map less a target, evaluated in line and in any lanes.
pub struct Inlined<'a, K: FixedKind, V: Lanes>(pub &'a Map<K, V::Scalar>, pub Vector<V>);

impl<K: FixedKind, V: Lanes> Residual<V> for Inlined<'_, K, V> {
    #[inline(always)]
    fn at(&mut self, xi: Vector<V>) -> Option<Vector<V>> {
        Some(self.0.residual(K::DIMENSION, xi, self.1))
    }

    #[inline(always)]
    fn columns(&self, xi: Vector<V>) -> [Vector<V>; 3] {
        self.0.columns(K::DIMENSION, xi)
    }
}

/// The same in one lane, by calls of the map's one copy.
pub struct Called<'a, T>(pub &'a dyn MonomialMap<T>, pub Vector<T>);

impl<T: Float> Residual<T> for Called<'_, T> {
    #[inline(always)]
    fn at(&mut self, xi: Vector<T>) -> Option<Vector<T>> {
        Some(self.0.residual_at(&xi, &self.1))
    }

    #[inline(always)]
    fn columns(&self, xi: Vector<T>) -> [Vector<T>; 3] {
        self.0.columns_at(&xi)
    }
}

/// What the queries on one element share. The element is of ordinary size, in its own number of coordinates.
#[derive(Clone, Copy)]
pub struct Prepared<T> {
    pub domain: Domain,
    origin: Vector<T>,
    /// The map's constant term, and for each coordinate a bound on its distance from that over the grown element.
    constant: Vector<T>,
    reach: Vector<T>,
    /// The error of a residual within reach, and two roundings of its point.
    noise: Vector<T>,
    margin: T,
    /// The image of the centre, from the origin, and the rows of J's inverse there.
    centre: Vector<T>,
    inverse: [Vector<T>; 3],
}

impl<T: Float> Prepared<T> {
    /// `None` unless the element is finite and of ordinary size in every coordinate.
    #[inline(always)]
    pub fn new(map: &(impl MonomialMap<T> + ?Sized), tolerance: T) -> Option<Self> {
        let domain = map.domain();
        let origin = map.origin();
        let terms = map.terms();
        let reach = map::reach_of(terms);
        reach.iter().take(domain.dimension()).all(|size| size.exponent().abs() < T::ORDINARY).then_some(())?;
        let margin = margin(tolerance);
        let reach = vector::scale(reach, map::growth(margin));
        let of_point = vector::scale(vector::magnitudes(origin), T::UNIT + T::UNIT);
        let noise = vector::scale_add(reach, T::of(map.error_gain() + 4.0) * T::UNIT, of_point);
        let (centre, columns) = if domain.simplex_axes() == 0 && !domain.is_pyramid() {
            (terms.read(0), [terms.read(1), terms.read(2), terms.read(3)])
        } else {
            (map.residual_at(&domain.centre(), &vector::zero()), map.columns_at(&domain.centre()))
        };
        let ([a, b, c], det) = vector::adjugate(domain.dimension(), columns);
        let factor = reciprocal(det);
        let inverse = [vector::scale(a, factor), vector::scale(b, factor), vector::scale(c, factor)];
        Some(Self { domain, origin, constant: terms.read(0), reach, noise, margin, centre, inverse })
    }

    /// A point as measured from the origin, or the answer if it is not finite or is plainly out of reach. A plane
    /// element's point has the element's own z.
    #[inline(always)]
    pub fn target(&self, point: Vector<T>) -> Result<Vector<T>, Location<T, 3>> {
        if !point.iter().all(|x| x.finite()) {
            return Err(Location::BadInput);
        }
        let target = vector::sub(point, self.origin);
        let offset = vector::magnitudes(vector::sub(target, self.constant));
        let bound = vector::scale_add(self.noise, T::of(2.0), self.reach);
        if (0..3).all(|c| offset.at(c) <= bound.at(c)) { Ok(target) } else { Err(Location::Outside) }
    }

    /// The inverse series about the centre to second order (Yuan, Huang, Yang and Pian 1994).
    #[inline(always)]
    pub fn first_guess<V: Lanes<Scalar = T>>(&self, residual: &mut impl Residual<V>, target: Vector<V>) -> Vector<V> {
        let dimension = self.domain.dimension();
        let inverse = [vector::splat(self.inverse[0]), vector::splat(self.inverse[1]), vector::splat(self.inverse[2])];
        let skew = vector::apply(dimension, &inverse, vector::sub(target, vector::splat(self.centre)));
        let linear = confined(vector::add(self.domain.centre(), skew));
        match residual.at(linear) {
            Some(residual) => confined(vector::sub(linear, vector::apply(dimension, &inverse, residual))),
            None => linear,
        }
    }

    /// Iterates until all the lanes in `wanted` have converged.
    #[inline(always)]
    pub fn newton<V: Lanes<Scalar = T>>(
        &self,
        residual: &mut impl Residual<V>,
        guess: Vector<V>,
        wanted: u32,
    ) -> Iterate<V> {
        newton::iterate(residual, self.domain.dimension(), self.reach, guess, wanted)
    }

    /// The lanes that found their point in the element.
    #[inline(always)]
    pub fn found<V: Lanes<Scalar = T>>(&self, iterate: &Iterate<V>) -> u32 {
        iterate.converged & !V::splat(self.margin).below(self.domain.excess(iterate.xi))
    }

    /// Whether an iterate outside the element shows that the point is outside too.
    ///
    /// Let M be the inverse of J at the centre, and κ bound the column sums of |M J - I| on a box that holds both the
    /// element and the iterate y. Then |M (x(ξ) - x(y))| ≥ (1 - κ) |ξ - y| in the 1-norm, and every ξ of the element
    /// is at least y's excess from y.
    #[inline(never)]
    pub fn excludes(&self, map: &dyn MonomialMap<T>, point: Vector<T>, iterate: Vector<T>) -> bool {
        let distance = self.domain.excess(iterate) - self.margin - T::of(16.0) * T::UNIT;
        if self.domain.is_pyramid() || distance <= T::ZERO {
            return false;
        }
        let radius = vector::norm_max(iterate).greater(T::ONE + T::of(3.0) * self.margin);
        let (deviation, power) =
            deviation(self.domain.dimension(), &self.inverse, map.terms(), map.exponents(), radius);
        let weights = self.inverse.iter().fold(vector::zero(), |sum, &row| vector::add(sum, vector::magnitudes(row)));
        let noise = vector::dot(weights, self.noise) * power * radius;
        let residual = map.residual_at(&iterate, &vector::sub(point, self.origin));
        let blur = vector::dot(weights, vector::magnitudes(residual)) + noise + noise;
        (T::of(0.999) - (deviation + noise)) * distance > blur * T::of(1.001)
    }
}

/// κ within `radius` of the centre, and the greatest power of the radius in J.
#[inline(always)]
fn deviation<T: Float>(
    dimension: usize,
    inverse: &[Vector<T>; 3],
    terms: &[Vector<T>],
    exponents: &[[u8; 3]],
    radius: T,
) -> (T, T) {
    let mut sums = vector::zero::<T>();
    let mut power = T::ONE;
    let mut degree = 1;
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
