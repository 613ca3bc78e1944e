//! Boxes that hold elements.

use crate::Error;
use crate::element::lagrange::workspace::Curved;
use crate::element::map;
use crate::element::{FixedKind, Points};
use crate::inverse::descent::controls;
use crate::math::bernstein::Net;
use crate::math::scaling::{self, Scale};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row, Slice};
use core::array::from_fn;

/// Nodes are scaled to about 2^500, where nothing that is made of them overflows or underflows.
const WORKING_EXPONENT: i32 = 500;

#[derive(Clone, Copy)]
pub struct Aabb {
    pub low: Vector<f64>,
    pub high: Vector<f64>,
}

impl Aabb {
    pub const EMPTY: Self = Self { low: [f64::MAX; 3], high: [f64::MIN; 3] };

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            low: from_fn(|c| self.low[c].lesser(other.low[c])),
            high: from_fn(|c| self.high[c].greater(other.high[c])),
        }
    }

    #[inline]
    pub fn around<'a>(points: impl IntoIterator<Item = &'a Vector<f64>>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, &point| all.union(Self { low: point, high: point }))
    }

    /// Half the sides, which cannot overflow.
    #[inline]
    pub fn half_sides(&self) -> Vector<f64> {
        vector::sub(vector::scale(self.high, 0.5), vector::scale(self.low, 0.5))
    }

    /// Grown to hold every point that could be said to lie in it at a tolerance of zero.
    #[inline]
    fn padded(self) -> Self {
        let sides = self.half_sides();
        let pad: Vector<f64> = from_fn(|c| {
            16.0 * f64::UNIT * self.low[c].abs().greater(self.high[c].abs()) + 1e-9 * sides[c] + 8.0 * f64::MIN_POSITIVE
        });
        Self {
            low: from_fn(|c| (self.low[c] - pad[c]).greater(f64::MIN)),
            high: from_fn(|c| (self.high[c] + pad[c]).lesser(f64::MAX)),
        }
    }

    /// A box of scaled offsets from an origin, put back in its place.
    fn unscaled(self, origin: Vector<f64>, scale: Scale) -> Self {
        Self {
            low: from_fn(|c| scale.undo_downward(origin[c] + self.low[c], 1)),
            high: from_fn(|c| -scale.undo_downward(-origin[c] - self.high[c], 1)),
        }
    }

    /// A curved element may bulge past its nodes, but not past its Bézier control points.
    #[inline]
    pub fn of_element<K: FixedKind>(nodes: &Points<K, f64>) -> Result<Self, Error> {
        if K::DEGREE == 2 {
            return Self::of_control_points::<K>(*nodes);
        }
        let finite = nodes.as_ref().as_flattened().iter().fold(true, |finite, x| finite & x.finite());
        if finite { Ok(Self::around(nodes.as_ref()).padded()) } else { Err(Error::BadInput) }
    }

    #[inline(never)]
    fn of_control_points<K: FixedKind>(mut nodes: Points<K, f64>) -> Result<Self, Error> {
        let scale = scaling::normalise(nodes.as_mut().as_flattened_mut(), WORKING_EXPONENT)?;
        let net = map::control_net::<K>(&nodes, vector::zero());
        let hull = controls(net.form()).fold(Self::EMPTY, |all, point| all.union(Self { low: point, high: point }));
        Ok(hull.unscaled(nodes.at(0), scale).padded())
    }

    pub fn of_lagrange(Curved { tables, nodes, mut arena }: Curved) -> Result<Self, Error> {
        let scale = scaling::normalise(nodes.as_flattened_mut(), WORKING_EXPONENT)?;
        let (origin, spare) = (nodes.read(0), arena.take(nodes.len())?);
        nodes.iter_mut().for_each(|node| *node = vector::sub(*node, origin));
        let error = vector::scale(Self::around(&*nodes).half_sides(), 2.0 * tables.bezier.gains.plain);
        let Self { low, high } = Self::around(tables.bezier.plain_controls(nodes, spare));
        Ok(Self { low: vector::sub(low, error), high: vector::add(high, error) }.unscaled(origin, scale).padded())
    }
}
