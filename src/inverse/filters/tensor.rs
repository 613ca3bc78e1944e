//! The map of a quadrilateral or hexahedron from its nodes, summed one axis at a time, and Newton's method on it.

use super::xyz::{Inverse, XYZ, lanes};
use crate::element::Image;
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::shape::ShapeFunctions;
use crate::inverse::location::margin;
use crate::inverse::newton::{CONVERGED, MAX_ITERATIONS};
use crate::math::lanes::unfused::Unfused;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float, Lanes, SimdKernel, Slice};
use crate::{Options, Simd};

/// The shape functions add up in magnitude to about this, and so amplify the rounding of a residual.
const AMPLIFICATION: f64 = 4.0;
/// It gives up on an iterate that is held back from leaving, and otherwise moves by less than this.
const STALLED: f64 = 0.03;

/// The nodes less a point, in the lattice's order.
#[derive(Clone, Copy)]
pub struct Offsets<'a> {
    shape: &'a ShapeFunctions,
    offsets: &'a [[f64; 4]],
}

/// Writes the nodes less a point, and returns the greatest magnitude of each coordinate.
#[inline(always)]
fn subtract<V: Doubles>(nodes: &[Vector<f64>], point: &Vector<f64>, offsets: &mut [[f64; 4]]) -> V {
    let point = lanes::<V>(point);
    let mut reach = [V::splat(0.0); 2];
    for (slot, node) in offsets.iter_mut().zip(nodes) {
        let offset = lanes::<V>(node) - point;
        (*slot, reach) = (offset.to_array(), [reach[1], reach[0].greater(offset.magnitude())]);
    }
    reach[0].greater(reach[1])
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
    /// The residual and the columns of J. A plane kind's third is zero.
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

    /// The same for a Lagrange kind, in a function of its own.
    #[inline(always)]
    fn evaluate_any<V: Doubles, const IS_TUNED: bool>(&self, xi: Vector<f64>) -> (V, [V; 3]) {
        let is_solid = self.shape.lagrange.domain.dimension() == 3;
        with_count!(self.shape, IS_TUNED, count, MOST => self.evaluate::<V, MOST>(count, is_solid, xi))
    }
}

struct Subtract<'a>(&'a [Vector<f64>], Vector<f64>, &'a mut [[f64; 4]]);

impl SimdKernel for Subtract<'_> {
    type Output = Vector<f64>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Vector<f64> {
        subtract::<V::Four>(self.0, &self.1, self.2).to_array()
    }
}

struct Evaluate<'a>(Offsets<'a>, Vector<f64>);

impl SimdKernel for Evaluate<'_> {
    type Output = Image<f64>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Image<f64> {
        let (residual, [a, b, c]) = if const { V::WIDTH == 4 } {
            self.0.evaluate_any::<Unfused<V::Four>, true>(self.1)
        } else {
            self.0.evaluate_any::<Unfused<V::Four>, false>(self.1)
        };
        Image {
            residual: residual.to_array(),
            columns: [a.to_array(), b.to_array(), c.to_array()],
        }
    }
}

impl<'a> Offsets<'a> {
    /// With the greatest magnitude of each coordinate.
    pub fn new(
        shape: &'a ShapeFunctions,
        nodes: &[Vector<f64>],
        point: Vector<f64>,
        offsets: &'a mut [[f64; 4]],
        simd: Simd,
    ) -> (Self, Vector<f64>) {
        let reach = simd.run(Subtract(nodes, point, offsets));
        (Self { shape, offsets }, reach)
    }

    /// It is the same on every instruction set.
    pub fn image(self, xi: &Vector<f64>, simd: Simd) -> Image<f64> {
        simd.run(Evaluate(self, *xi))
    }
}

struct Newton<'a> {
    shape: &'a ShapeFunctions,
    nodes: &'a [Vector<f64>],
    point: Vector<f64>,
    guess: Vector<f64>,
    margin: f64,
    offsets: &'a mut [[f64; 4]],
}

impl Newton<'_> {
    #[inline(always)]
    fn iterate<V: Doubles>(
        &mut self,
        is_solid: bool,
        evaluate: impl Fn(Offsets, Vector<f64>) -> (V, [V; 3]),
    ) -> Option<Vector<f64>> {
        let reach = subtract::<V>(self.nodes, &self.point, self.offsets);
        let offsets = Offsets { shape: self.shape, offsets: self.offsets };
        let axes = if is_solid { XYZ } else { XYZ >> 1 };
        let (least, most) = (V::splat(f64::pow2(-f64::ORDINARY)), V::splat(f64::pow2(f64::ORDINARY)));
        (least.below(reach) & reach.below(most) & axes == axes).then_some(())?;
        // Beyond its ends a polynomial of high degree soon means nothing.
        let limit = 1.0 + self.margin + 0.125 / (self.shape.lagrange.order() + 1) as f64;
        let bound = reach * V::splat(AMPLIFICATION * f64::from(CONVERGED) * f64::UNIT);
        let mut xi = self.guess.map(|x| x.clamped(-1.0, 1.0));
        for _ in 0..MAX_ITERATIONS {
            let (residual, [a, b, c]) = evaluate(offsets, xi);
            if residual.magnitude().below(bound) & axes == axes {
                return Some([xi[0], xi[1], if is_solid { xi[2] } else { 0.0 }]);
            }
            let columns = [a, b, if is_solid { c } else { lanes(&[0.0, 0.0, 1.0]) }];
            let free = vector::first(Inverse::of(columns)?.step(vector::splat(xi), residual));
            let next = free.map(|x| x.clamped(-limit, limit));
            (next == free || vector::norm_max(vector::sub(next, xi)) > STALLED).then_some(())?;
            xi = next;
        }
        None
    }
}

impl SimdKernel for Newton<'_> {
    type Output = Option<Vector<f64>>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Self::Output {
        if self.shape.lagrange.order() == 2 {
            return self.iterate(
                true,
                #[inline(always)]
                |offsets, xi| offsets.evaluate::<V::Four, 3>(3, true, xi),
            );
        }
        let is_solid = self.shape.lagrange.domain.dimension() == 3;
        cfg!(feature = "lagrange").then_some(())?;
        self.iterate(
            is_solid,
            #[inline(always)]
            |offsets, xi| {
                if const { V::WIDTH == 4 } {
                    offsets.evaluate_any::<V::Four, true>(xi)
                } else {
                    offsets.evaluate_any::<V::Four, false>(xi)
                }
            },
        )
    }
}

/// The reference point, if it is found in the element, which is no shell. The nodes are in the lattice's order, and
/// `offsets` has room for as many.
pub fn newton(
    shape: &ShapeFunctions,
    nodes: &[Vector<f64>],
    [point, guess]: [Vector<f64>; 2],
    offsets: &mut [[f64; 4]],
    options: &Options,
) -> Option<Vector<f64>> {
    let margin = margin(options.inside_tolerance);
    let newton = Newton { shape, nodes, point, guess, margin, offsets };
    options.simd.run(newton).filter(|&xi| vector::norm_max(xi) - 1.0 <= margin)
}
