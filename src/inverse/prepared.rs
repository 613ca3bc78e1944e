//! An element made ready for point queries, and the meaning of "to within rounding".
//!
//! Each coordinate of a query has a noise level: two roundings of the point itself, plus the bound on the error of
//! every quantity that the library derives from the element. A point is inside if some reference point within the
//! tolerance is computed to map within 1.5 noises of it, and outside if all are computed to miss it by over one, which
//! proves that none comes within the point's own rounding. The cases overlap, so one of them can always be shown.

use crate::Error;
use crate::element::map::Map;
use crate::element::{FixedKind, Points};
use crate::math::bernstein::{Net, search};
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row};

/// `SPACE` is the number of coordinates: a plane kind given in three is a surface.
pub struct Prepared<K: FixedKind, T: Float, const SPACE: usize> {
    pub map: Map<K, T>,
    /// The scale of each coordinate, if the element is not of ordinary size.
    scales: Option<[Scale; 3]>,
    /// For each coordinate, a bound on its distance from the map's constant term.
    pub reach: Vector<T>,
    pub margin: T,
    /// The least normal number as scaled, and a floor.
    least: Vector<T>,
    /// The image of the centre, from the origin, and the rows of J's inverse there.
    pub centre: Vector<T>,
    pub inverse: [Vector<T>; 3],
}

/// 1/x, or 0 where that would overflow.
#[inline(always)]
pub fn reciprocal<V: Lanes>(x: V) -> V {
    x / x.times_plus(x, V::splat(V::Scalar::pow2(-8 * V::Scalar::ORDINARY)))
}

/// How far the reference element is grown: rounding must not carry a point of it past the tolerance.
#[inline(always)]
pub fn margin<T: Float>(tolerance: T) -> T {
    (tolerance - T::of(8.0) * T::UNIT).greater(T::ZERO)
}

#[inline(never)]
fn scale_each<T: Float>(scales: &[Scale; 3], point: Vector<T>) -> Vector<T> {
    each!(c => scales[c].apply(point[c]))
}

/// Inversion does not care how each coordinate is scaled.
#[inline(never)]
fn normalise_each_coordinate<T: Float>(nodes: &mut [Vector<T>]) -> Result<[Scale; 3], Error> {
    let mut scales = [Scale::ONE; 3];
    for (c, scale) in scales.iter_mut().enumerate() {
        *scale = Scale::of(nodes.iter().map(|node| &node[c]), T::ORDINARY - 6)?;
        nodes.iter_mut().for_each(|node| node[c] = scale.apply(node[c]));
    }
    Ok(scales)
}

impl<K: FixedKind, T: Float, const SPACE: usize> Prepared<K, T, SPACE> {
    /// Errors in a control point, in a search and in a dot product, on a net that is at most 2 reaches from zero.
    const NOISE_GAIN: f32 =
        Map::<K, T>::ERROR_GAIN + 2.0 * (search::error_gain(<K::Control<T> as Net<T>>::COUNTS) + 6.0);

    #[inline(always)]
    fn is_ordinary(map: &Map<K, T>) -> bool {
        map.reach().iter().take(SPACE).all(|size| size.exponent().abs() < T::ORDINARY)
    }

    /// `None` unless the element is finite and of ordinary size in every coordinate.
    #[inline(always)]
    pub fn ordinary(nodes: &Points<K, T>, tolerance: T) -> Option<Self> {
        let map = Map::<K, T>::new(nodes, SPACE);
        if Self::is_ordinary(&map) { Some(Self::from_map(map, None, tolerance)) } else { None }
    }

    #[inline(never)]
    pub fn new(nodes: &Points<K, T>, tolerance: T) -> Result<Self, Error> {
        let (mut map, mut scales) = (Map::<K, T>::of(nodes), None);
        if !Self::is_ordinary(&map) {
            let mut nodes = *nodes;
            scales = Some(normalise_each_coordinate(nodes.as_mut())?);
            map = Map::of(&nodes);
        }
        Ok(Self::from_map(map, scales, tolerance))
    }

    #[inline(always)]
    fn from_map(map: Map<K, T>, scales: Option<[Scale; 3]>, tolerance: T) -> Self {
        let margin = margin(tolerance);
        let growth = T::ONE + T::of(3.0) * margin;
        let reach = vector::scale(map.reach(), (growth * growth) * (growth * growth));
        let (centre, columns) = if K::DOMAIN.simplex_axes() == 0 && !K::DOMAIN.is_pyramid() {
            (map.terms.at(0), [map.terms.at(1), map.terms.at(2), map.terms.at(3)])
        } else {
            (map.residual_at(K::DOMAIN.centre(), vector::zero()), map.columns_at(K::DOMAIN.centre()))
        };
        let ([a, b, c], det) = vector::adjugate(K::DIMENSION, columns);
        let factor = reciprocal(det);
        let inverse = [vector::scale(a, factor), vector::scale(b, factor), vector::scale(c, factor)];
        let floor = [T::pow2(-2 * T::ORDINARY - 1); 3];
        let least =
            scales.as_ref().map_or(floor, |scales| vector::add(scale_each(scales, [T::MIN_POSITIVE; 3]), floor));
        Self { map, scales, least, reach, margin, centre, inverse }
    }

    pub fn is_scaled(&self) -> bool {
        self.scales.is_some()
    }

    #[inline(always)]
    pub fn scaled(&self, point: Vector<T>) -> Vector<T> {
        self.scales.as_ref().map_or(point, |scales| scale_each(scales, point))
    }

    #[inline(always)]
    pub fn scale_all(&self, points: &mut [Vector<T>]) {
        #[inline(never)]
        fn scale_all<T: Float>(scales: &[Scale; 3], points: &mut [Vector<T>]) {
            points.iter_mut().for_each(|point| *point = scale_each(scales, *point));
        }
        self.scales.iter().for_each(|scales| scale_all(scales, points));
    }

    /// A point measured from the origin. `None` if it is so remote that it is plainly outside.
    #[inline(always)]
    pub fn target(&self, point: Vector<T>) -> Result<Option<Vector<T>>, Error> {
        if !point.iter().take(SPACE).all(|x| x.finite()) {
            return Err(Error::BadInput);
        }
        if self.scales.is_some_and(|scales| (0..3).any(|c| point[c].exponent() + scales[c].exponent > T::ORDINARY)) {
            return Ok(None);
        }
        let target = vector::sub(self.scaled(point), self.map.origin);
        let (noise, offset) = (self.noise(), vector::sub(target, self.map.terms.at(0)));
        Ok((0..SPACE.min(3))
            .all(|c| offset.at(c).magnitude() <= self.reach.at(c) + T::of(2.0) * noise.at(c))
            .then_some(target))
    }

    /// The noise of any point within reach. It is never zero.
    #[inline(always)]
    pub fn noise(&self) -> Vector<T> {
        let own = vector::scale(self.reach, T::of(Self::NOISE_GAIN + 4.0) * T::UNIT);
        vector::add(own, self.rounding_at(self.map.origin))
    }

    /// Two roundings of a point as scaled. A subnormal coordinate rounds as the least normal one does.
    #[inline(always)]
    pub fn rounding_at(&self, point: Vector<T>) -> Vector<T> {
        vector::scale(vector::add(vector::magnitudes(point), self.least), T::UNIT + T::UNIT)
    }
}
