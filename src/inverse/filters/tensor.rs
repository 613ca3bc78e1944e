//! The map of a quadrilateral or hexahedron from its nodes, summed one axis at a time, and Newton's method on it.

use super::xyz::{Inverse, XYZ, lanes};
use crate::element::Image;
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::shape::ShapeFunctions;
use crate::inverse::location::margin;
use crate::inverse::newton::{CONVERGED, MAX_ITERATIONS};
use crate::math::lanes::unfused::Unfused;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float, Lanes, Row, SimdKernel, Slice};
use crate::{Options, Simd};

/// The shape functions add up in magnitude to about this, and so amplify the rounding of a residual.
const AMPLIFICATION: f64 = 4.0;
/// It gives up on an iterate that is held back from leaving, and otherwise moves by less than this.
const STALLED: f64 = 0.03;
/// After a step shorter than this, the last J is good enough to finish.
const SETTLED: f64 = 2e-5;

/// The nodes less a point, in the lattice's order.
#[derive(Clone, Copy)]
pub struct Offsets<'a> {
    pub shape: &'a ShapeFunctions,
    pub offsets: &'a [[f64; 4]],
    /// The greatest magnitude of each coordinate.
    pub reach: Vector<f64>,
}

/// Evaluates the body with `count` as the nodes along an axis. It is a constant for the usual orders, in real lanes.
macro_rules! with_count {
    ($shape:expr, $is_tuned:expr, $count:ident, $most:ident => $body:expr) => {
        with_count!(@ $shape, $is_tuned, $count, $most, $body, 4 6 8)
    };
    (@ $shape:expr, $is_tuned:expr, $count:ident, $most:ident, $body:expr, $($n:literal)*) => {
        match $shape.lagrange.order().min(MAX_ORDER) + 1 {
            $($n if const { $is_tuned } => {
                const $most: usize = $n;
                let $count = $n;
                $body
            })*
            $count => {
                const $most: usize = MAX_ORDER + 1;
                $body
            }
        }
    };
}

impl Offsets<'_> {
    /// The residual and the columns of J, of which a plane kind's third is zero. A caller that drops them pays half.
    #[inline(always)]
    fn evaluate<V: Doubles, const MOST: usize>(&self, count: usize, is_solid: bool, xi: Vector<f64>) -> (V, [V; 3]) {
        let nought = V::splat(-0.0);
        let mut factors = [[V::splat(0.0); 2]; MOST];
        self.shape.along_interval(lanes::<V>(&xi), factors.part_mut(0, count));
        let mut scalars = [[[0.0; 4]; 2]; MOST];
        for (scalars, factors) in scalars.iter_mut().zip(factors.part(0, count)) {
            *scalars = [factors[0].to_array(), factors[1].to_array()];
        }
        // Read from memory, each is spread over the lanes as it is loaded.
        let scalars = core::hint::black_box(&scalars);
        let mut value = nought;
        let mut columns = [nought; 3];
        let offsets = self.offsets.part(0, count * count * if is_solid { count } else { 1 });
        for ([c, dc], plane) in scalars.iter().zip(offsets.chunks_exact((count * count).max(1))) {
            let mut sums = [nought; 3];
            for ([b, db], row) in scalars.iter().zip(plane.chunks_exact(count.max(1))) {
                let (mut line, mut slope) = (nought, nought);
                for ([a, da], node) in scalars.iter().zip(row) {
                    (line, slope) = (
                        V::from_array(node).times_plus(V::splat(a[0]), line),
                        V::from_array(node).times_plus(V::splat(da[0]), slope),
                    );
                }
                let (b, db) = (V::splat(b[1]), V::splat(db[1]));
                sums = [slope.times_plus(b, sums[0]), line.times_plus(db, sums[1]), line.times_plus(b, sums[2])];
            }
            if !is_solid {
                return (sums[2], [sums[0], sums[1], nought]);
            }
            let (c, dc) = (V::splat(c[2]), V::splat(dc[2]));
            value = sums[2].times_plus(c, value);
            columns = [
                sums[0].times_plus(c, columns[0]),
                sums[1].times_plus(c, columns[1]),
                sums[2].times_plus(dc, columns[2]),
            ];
        }
        (value, columns)
    }
}

/// Writes some nodes less a point, and gives their reach.
pub(super) struct Subtract<'a>(pub &'a [Vector<f64>], pub Vector<f64>, pub &'a mut [[f64; 4]]);

impl SimdKernel for Subtract<'_> {
    type Output = Vector<f64>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Vector<f64> {
        let point = lanes::<V::Four>(&self.1);
        let mut reach = V::Four::splat(0.0);
        for (slot, node) in self.2.iter_mut().zip(self.0) {
            let offset = lanes::<V::Four>(node) - point;
            (*slot, reach) = (offset.to_array(), reach.greater(offset.magnitude()));
        }
        reach.to_array()
    }
}

struct Evaluate<'a>(Offsets<'a>, Vector<f64>);

impl SimdKernel for Evaluate<'_> {
    type Output = Image<f64>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Image<f64> {
        let Self(offsets, xi) = *self;
        let is_solid = offsets.shape.lagrange.domain.dimension() == 3;
        let (residual, [a, b, c]) = match offsets.shape.lagrange.order() {
            2 if const { V::WIDTH == 4 } => offsets.evaluate::<Unfused<V::Four>, 3>(3, true, xi),
            _ => {
                with_count!(offsets.shape, V::WIDTH == 4, count, MOST => offsets.evaluate::<Unfused<V::Four>, MOST>(count, is_solid, xi))
            }
        };
        Image { residual: residual.to_array(), columns: [a.to_array(), b.to_array(), c.to_array()] }
    }
}

impl<'a> Offsets<'a> {
    pub fn new(
        shape: &'a ShapeFunctions,
        nodes: &[Vector<f64>],
        point: Vector<f64>,
        offsets: &'a mut [[f64; 4]],
        simd: Simd,
    ) -> Self {
        let reach = simd.run(Subtract(nodes, point, offsets));
        Self { shape, offsets, reach }
    }

    /// It is the same on every instruction set.
    pub fn image(self, xi: &Vector<f64>, simd: Simd) -> Image<f64> {
        simd.run(Evaluate(self, *xi))
    }
}

struct Newton<'a>(Offsets<'a>, f64);

impl Newton<'_> {
    /// A step from a node, with J from the differences of the nodes up to `span` before and after it.
    #[inline(always)]
    fn step_from<V: Doubles>(
        &self,
        count: usize,
        is_solid: bool,
        site: [usize; 3],
        span: usize,
    ) -> Option<Vector<f64>> {
        let Offsets { shape, offsets, .. } = self.0;
        let strides = [1, count, if is_solid { count * count } else { 0 }];
        let index = site[0] + site[1] * strides[1] + site[2] * strides[2];
        let ends = each!(axis => [site[axis].saturating_sub(span), (site[axis] + span).min(count - 1)]);
        let [a, b, c] = each!(axis => {
            let first = index - site[axis] * strides[axis];
            let (low, high) = (offsets.get(first + ends[axis][0] * strides[axis])?, offsets.get(first + ends[axis][1] * strides[axis])?);
            V::from_array(high) - V::from_array(low)
        });
        let inverse = Inverse::of([a, b, if is_solid { c } else { lanes(&[0.0, 0.0, 1.0]) }])?;
        let steps = vector::first(inverse.step(vector::zero(), V::from_array(offsets.get(index)?)));
        let at = |node: usize| shape.abscissae.at(node);
        Some(each!(axis => (at(site[axis]) + steps[axis] * (at(ends[axis][1]) - at(ends[axis][0]))).clamped(-1.0, 1.0)))
    }

    /// From the middle node, and in a large element again from the node that is then nearest.
    #[inline(always)]
    fn guess<V: Doubles>(&self, count: usize, is_solid: bool) -> Option<Vector<f64>> {
        let xi = self.step_from::<V>(count, is_solid, [count / 2; 3], count)?;
        if self.0.offsets.len() < 32 {
            return Some(xi);
        }
        let abscissae = self.0.shape.abscissae.part(0, count);
        let mut site = [0; 3];
        for (left, right) in abscissae.iter().zip(abscissae.iter().skip(1)) {
            site = each!(axis => site[axis] + usize::from(left + right < 2.0 * xi[axis]));
        }
        self.step_from::<V>(count, is_solid, site, 1)
    }

    #[inline(always)]
    fn iterate<V: Doubles, const MOST: usize>(&self, count: usize, is_solid: bool) -> Option<Vector<f64>> {
        let Self(offsets, margin) = self;
        let reach = lanes::<V>(&offsets.reach);
        let axes = if is_solid { XYZ } else { XYZ >> 1 };
        let (least, most) = (V::splat(f64::pow2(-f64::ORDINARY)), V::splat(f64::pow2(f64::ORDINARY)));
        (least.below(reach) & reach.below(most) & axes == axes).then_some(())?;
        // Beyond its ends a polynomial of high degree soon means nothing.
        let limit = 1.0 + margin + 0.125 / count as f64;
        let bound = reach * V::splat(AMPLIFICATION * f64::from(CONVERGED) * f64::UNIT);
        let mut xi = self.guess::<V>(count, is_solid).unwrap_or_default();
        let mut kept: Option<Inverse<V>> = None;
        for _ in 0..MAX_ITERATIONS {
            let (residual, columns) = match kept {
                Some(_) => (offsets.evaluate::<V, MOST>(count, is_solid, xi).0, [V::splat(0.0); 3]),
                None => offsets.evaluate::<V, MOST>(count, is_solid, xi),
            };
            if residual.magnitude().below(bound) & axes == axes {
                return Some([xi[0], xi[1], if is_solid { xi[2] } else { 0.0 }]);
            }
            let inverse = match (kept, columns) {
                (Some(inverse), _) => inverse,
                (None, [a, b, c]) => Inverse::of([a, b, if is_solid { c } else { lanes(&[0.0, 0.0, 1.0]) }])?,
            };
            let free = vector::first(inverse.step(vector::splat(xi), residual));
            let next = each!(axis => free[axis].clamped(-limit, limit));
            let step = vector::norm_max(vector::sub(next, xi));
            (next == free || step > STALLED).then_some(())?;
            (xi, kept) = (next, (step < SETTLED).then_some(inverse));
        }
        None
    }
}

impl SimdKernel for Newton<'_> {
    type Output = Option<Vector<f64>>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Self::Output {
        let lagrange = self.0.shape.lagrange;
        if lagrange.order() == 2 {
            return self.iterate::<V::Four, 3>(3, true);
        }
        cfg!(feature = "lagrange").then_some(())?;
        let is_solid = lagrange.domain.dimension() == 3;
        with_count!(self.0.shape, V::WIDTH == 4, count, MOST => self.iterate::<V::Four, MOST>(count, is_solid))
    }
}

/// The reference point, if it is found in the element, which is no shell.
pub fn newton(offsets: Offsets, options: &Options) -> Option<Vector<f64>> {
    let margin = margin(options.inside_tolerance);
    options.simd.run(Newton(offsets, margin)).filter(|&xi| vector::norm_max(xi) - 1.0 <= margin)
}
