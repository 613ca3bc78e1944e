//! Boxes that hold elements.

use crate::element::geometry::ControlNet;
use crate::element::hull::{self, Hull};
use crate::element::{Geometry, MAX_NODES};
use crate::inverse::descent::controls;
use crate::inverse::filters::bend::{self, PackedBend};
use crate::math::bernstein::Form;
use crate::math::scaling::{self, Scale};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Batch, Doubles, Float, Lanes, SimdKernel, Slice, copy};
use crate::{Error, Simd};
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
    pub fn is_empty(&self) -> bool {
        self.low[0] > self.high[0]
    }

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

    /// From its corners with x, y and z in the lanes, moved out to hold every point that could be said to lie between at a
    /// tolerance of zero.
    #[inline(always)]
    pub fn padded<V: Doubles>(low: V, high: V) -> Self {
        let half_side = high * V::splat(0.5) - low * V::splat(0.5);
        let rounding = V::splat(16.0 * f64::UNIT) * low.magnitude().greater(high.magnitude());
        let pad = rounding + V::splat(1e-9) * half_side + V::splat(8.0 * f64::MIN_POSITIVE);
        Self {
            low: (low - pad).greater(V::splat(f64::MIN)).to_array(),
            high: (high + pad).lesser(V::splat(f64::MAX)).to_array(),
        }
    }

    #[inline]
    fn with_padding(self) -> Self {
        Self::padded::<<f64 as Batch>::Four>(Doubles::from_array(&self.low), Doubles::from_array(&self.high))
    }

    /// A box of scaled offsets from an origin, put back in its place.
    fn unscaled(self, origin: Vector<f64>, scale: Scale) -> Self {
        Self {
            low: from_fn(|c| scale.undo_downward(origin[c] + self.low[c], 1)),
            high: from_fn(|c| -scale.undo_downward(-origin[c] - self.high[c], 1)),
        }
    }

    /// With each face moved out by this fraction of its side.
    #[inline]
    pub fn grown(&self, growth: f64) -> Self {
        let by = vector::scale(self.half_sides(), 2.0 * growth);
        Self { low: vector::sub(self.low, by), high: vector::add(self.high, by) }
    }

    #[inline(always)]
    pub fn holds(&self, point: Vector<f64>) -> bool {
        (0..3).all(|c| self.low[c] <= point[c] && point[c] <= self.high[c])
    }

    /// With each face moved out by a length.
    #[inline]
    pub fn widened(&self, by: f64) -> Self {
        Self { low: vector::sub(self.low, [by; 3]), high: vector::add(self.high, [by; 3]) }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|c| self.low[c] <= other.high[c] && other.low[c] <= self.high[c])
    }

    /// A curved element may bulge past its nodes, but not past its Bézier control points. A Lagrange kind's also give its
    /// bend, if there is a place for that.
    #[inline(always)]
    pub fn of_element(element: &Geometry, bend: Option<&mut PackedBend>, arena: Arena) -> Result<Self, Error> {
        if element.kind.order() > 1 {
            return Self::of_quadratic(element).map_or_else(|| Self::of_control_points(element, bend, arena), Ok);
        }
        let finite = element.nodes.as_flattened().iter().fold(true, |finite, x| finite & x.finite());
        if finite { Ok(Self::around(element.nodes).with_padding()) } else { Err(Error::BadInput) }
    }

    /// That of a fixed kind's nodes, which lie within `size` of zero along each axis. It gives up near overflow.
    #[inline(always)]
    pub fn of_hull<V: Batch>(hull: Hull, nodes: &[[f64; 4]], size: V::Four) -> Option<Self> {
        (size.below(V::Four::splat(f64::pow2(1000))) == V::Four::ALL).then_some(())?;
        let ([low, high], error) = (hull.span::<V>(nodes), size * V::Four::splat(hull::ERROR));
        Some(Self::padded(low - error, high + error))
    }

    #[inline(never)]
    fn of_quadratic(element: &Geometry) -> Option<Self> {
        Simd::Widest.run(OfHull(Hull::of(element.kind.fixed().ok()?)?, element.nodes))
    }

    #[inline(never)]
    fn of_control_points(element: &Geometry, bend: Option<&mut PackedBend>, arena: Arena) -> Result<Self, Error> {
        // The nodes of the largest fixed kind, and its control net.
        const STACK_DOUBLES: usize = 2 * 3 * 27;
        arena.or_stack::<STACK_DOUBLES, _>(|mut arena| {
            let nodes = arena.take(element.nodes.len())?;
            copy(nodes, element.nodes);
            let scale = scaling::normalise(nodes.as_flattened_mut(), WORKING_EXPONENT)?;
            let origin = nodes.read(0);
            let (Self { low, high }, errors) = if let Some(bezier) = element.basis.bezier() {
                let axes = Geometry { nodes, ..*element }.mean_frame(origin).columns;
                let (controls, errors) = bezier.rough_controls(nodes, origin, &mut arena)?;
                let around = Self::around(&*controls);
                if let Some(bend) = bend {
                    *bend = bend::of_controls(bezier.lagrange, axes, controls, vector::norm_1(errors));
                }
                (around, errors)
            } else {
                let ControlNet { values, counts, errors } =
                    Geometry { nodes, ..*element }.control_net(origin, 0.0, &mut arena)?;
                let points = controls(Form { values, counts });
                (points.fold(Self::EMPTY, |all, point| all.union(Self { low: point, high: point })), errors)
            };
            Ok(Self { low: vector::sub(low, errors), high: vector::add(high, errors) }
                .unscaled(origin, scale)
                .with_padding())
        })
    }
}

struct OfHull<'a>(Hull, &'a [Vector<f64>]);

impl SimdKernel for OfHull<'_> {
    type Output = Option<Aabb>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Option<Aabb> {
        let mut nodes = [[0.0; 4]; MAX_NODES];
        // Only the sum is sure to keep a NaN.
        let (mut size, mut sum) = (V::Four::splat(0.0), V::Four::splat(0.0));
        for (slot, node) in nodes.iter_mut().zip(self.1) {
            let node = V::Four::from_array(node);
            (*slot, size, sum) = (node.to_array(), size.greater(node.magnitude()), sum + node.magnitude());
        }
        (sum.below(V::Four::splat(f64::MAX)) == V::Four::ALL).then_some(())?;
        Aabb::of_hull::<V>(self.0, nodes.part(0, self.1.len()), size)
    }
}
