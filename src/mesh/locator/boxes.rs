//! Boxes that hold elements.

use crate::element::map::Map;
use crate::element::{Blueprint, Points};
use crate::math::bernstein::{self, Net};
use crate::math::scaling;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes};
use core::array::from_fn;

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

    /// A box that holds every point which the element could be said to contain at a tolerance of zero. A curved
    /// element may bulge past its nodes, but not past its Bézier control points.
    #[inline]
    pub fn of_element<K: Blueprint>(nodes: &Points<K, f64>) -> Self {
        let hull = if K::DEGREE == 1 { Self::around(nodes.as_ref()) } else { Self::of_control_points::<K>(nodes) };
        let sides = hull.half_sides();
        let pad: Vector<f64> = from_fn(|c| {
            16.0 * f64::UNIT * hull.low[c].abs().greater(hull.high[c].abs()) + 1e-9 * sides[c] + 8.0 * f64::MIN_POSITIVE
        });
        Self {
            low: from_fn(|c| (hull.low[c] - pad[c]).greater(f64::MIN)),
            high: from_fn(|c| (hull.high[c] + pad[c]).lesser(f64::MAX)),
        }
    }

    #[inline(never)]
    fn of_control_points<K: Blueprint>(nodes: &Points<K, f64>) -> Self {
        let mut nodes = *nodes;
        let Ok(scale) = scaling::normalise(nodes.as_mut().as_flattened_mut(), 500) else { return Self::EMPTY };
        let map = Map::<K, f64>::of(&nodes);
        let mut net = map.control_net(vector::zero(), 0.0);
        let least = |net: &K::Control<f64>, sign: f64| -> Vector<f64> {
            let mut components = net.flat().chunks_exact(<K::Control<f64> as Net<f64>>::STRIDES[3]);
            from_fn(|c| scale.undo_downward(sign * map.origin[c] + components.next().map_or(0.0, bernstein::least), 1))
        };
        let low = least(&net, 1.0);
        bernstein::negate(&mut net);
        Self { low, high: vector::scale(least(&net, -1.0), -1.0) }
    }

    /// A lower bound of the distance to a point, to within rounding. It neither overflows nor underflows.
    pub fn distance(&self, point: Vector<f64>) -> f64 {
        let gaps: Vector<f64> =
            from_fn(|c| (self.low[c] - point[c]).greater(point[c] - self.high[c]).clamped(0.0, f64::MAX));
        let exponent = vector::norm_max(gaps).exponent().clamp(-1000, 1000);
        vector::norm(vector::scale(gaps, f64::pow2(-exponent))) * f64::pow2(exponent)
    }
}
