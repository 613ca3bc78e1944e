//! Newton's method on the nodes of a hexahedron of order 2 or more, summed one axis at a time.

use super::xyz::{Inverse, XYZ, lanes};
use crate::Options;
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::shape::ShapeFunctions;
use crate::inverse::location::margin;
use crate::inverse::newton::{CONVERGED, MAX_ITERATIONS};
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float, Lanes, SimdKernel, Slice};

/// The shape functions add up in magnitude to about this, and so amplify the rounding of a residual.
const AMPLIFICATION: f64 = 4.0;
/// It gives up on an iterate that is held back from leaving, and otherwise moves by less than this.
const STALLED: f64 = 0.03;

struct Newton<'a> {
    shape: &'a ShapeFunctions,
    nodes: &'a [Vector<f64>],
    point: Vector<f64>,
    margin: f64,
    offsets: &'a mut [[f64; 4]],
}

#[inline(always)]
fn load<V: Doubles>(&[x, y, z, w]: &[f64; 4]) -> V {
    V::load(&[x, y, z, w, 0.0, 0.0, 0.0, 0.0])
}

impl Newton<'_> {
    /// The residual and the columns of J.
    #[inline(always)]
    fn evaluate<V: Doubles, const MOST: usize>(&self, count: usize, xi: Vector<f64>) -> (V, [V; 3]) {
        let nought = V::splat(-0.0);
        let mut factors = [[V::splat(0.0); 2]; MOST];
        self.shape.along_interval(lanes::<V>(&xi), factors.part_mut(0, count));
        let mut scalars = [[[0.0; 4]; 2]; MOST];
        for (scalars, factors) in scalars.iter_mut().zip(factors.part(0, count)) {
            for (scalars, factor) in scalars.iter_mut().zip(factors) {
                let [x, y, z, w, ..] = factor.store();
                *scalars = [x, y, z, w];
            }
        }
        // Read from memory, each is spread over the lanes as it is loaded.
        let scalars = core::hint::black_box(&scalars);
        let mut value = nought;
        let mut columns = [nought; 3];
        for ([c, dc], plane) in
            scalars.iter().zip(self.offsets.part(0, count * count * count).chunks_exact((count * count).max(1)))
        {
            let mut sums = [nought; 3];
            for ([b, db], row) in scalars.iter().zip(plane.chunks_exact(count.max(1))) {
                let (mut line, mut slope) = (nought, nought);
                for ([a, da], node) in scalars.iter().zip(row) {
                    (line, slope) = (
                        load::<V>(node).times_plus(V::splat(a[0]), line),
                        load::<V>(node).times_plus(V::splat(da[0]), slope),
                    );
                }
                let (b, db) = (V::splat(b[1]), V::splat(db[1]));
                sums = [slope.times_plus(b, sums[0]), line.times_plus(db, sums[1]), line.times_plus(b, sums[2])];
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

    #[inline(always)]
    fn iterate<V: Doubles, const MOST: usize>(&mut self, count: usize) -> Option<Vector<f64>> {
        let point = lanes::<V>(&self.point);
        let mut reach = V::splat(0.0);
        for (slot, node) in self.offsets.iter_mut().zip(self.nodes) {
            let offset = lanes::<V>(node) - point;
            let [x, y, z, w, ..] = offset.store();
            (*slot, reach) = ([x, y, z, w], reach.greater(offset.magnitude()));
        }
        let (least, most) = (V::splat(f64::pow2(-f64::ORDINARY)), V::splat(f64::pow2(f64::ORDINARY)));
        (least.below(reach) & reach.below(most) & XYZ == XYZ).then_some(())?;
        // Beyond its ends a polynomial of high degree soon means nothing.
        let limit = 1.0 + self.margin + 0.125 / count as f64;
        let bound = reach * V::splat(AMPLIFICATION * f64::from(CONVERGED) * f64::UNIT);
        let mut xi = vector::zero();
        for _ in 0..MAX_ITERATIONS {
            let (residual, columns) = self.evaluate::<V, MOST>(count, xi);
            if residual.magnitude().below(bound) & XYZ == XYZ {
                return Some(xi);
            }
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
        match self.shape.lagrange.order().min(MAX_ORDER) + 1 {
            3 => self.iterate::<V::Four, 3>(3),
            count if cfg!(feature = "lagrange") => self.iterate::<V::Four, { MAX_ORDER + 1 }>(count),
            _ => None,
        }
    }
}

/// The reference point, if it is found in the element. The nodes are in the lattice's
/// order, and `offsets` has room for as many.
pub fn newton(
    shape: &ShapeFunctions,
    nodes: &[Vector<f64>],
    point: Vector<f64>,
    offsets: &mut [[f64; 4]],
    options: &Options,
) -> Option<Vector<f64>> {
    let margin = margin(options.inside_tolerance);
    options.simd.run(Newton { shape, nodes, point, margin, offsets }).filter(|&xi| vector::norm_max(xi) - 1.0 <= margin)
}
