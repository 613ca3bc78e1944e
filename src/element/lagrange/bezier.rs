//! From the nodes of a Lagrange element to its Bézier control points.
//!
//! The change is one matrix for the simplex and one along each interval. It amplifies errors by the product A of their
//! greatest row sums, which reaches 5e10 for the equispaced hexahedron of order 10. So the proofs make it in twice the
//! precision, where it errs by a multiple of u² A, and only the filter, which has a wide margin, makes it plainly.
//!
//! An entry for a simplex is a quotient of whole numbers. One for an interval is a product of p factors
//! (x - x_m) / (x_j - x_m), multiplied out. That errs by 4p operations' worth of the same product taken with
//! magnitudes, the column's "spread", and its divisor by 2p over the least gap, which is at least 0.03.
//!
//! If the abscissae are off by δ, the polynomial is the true one through other values. By Markov's inequality these are
//! off by at most δ p² Λ of the greatest, where Λ is the Lebesgue constant. Equispaced abscissae are off by one division.
//! Gauss-Lobatto ones come from a last step of Newton's method that errs by under 64 operations' worth.

use super::shape::{Line, ShapeFunctions};
use super::{Lagrange, MAX_ORDER, Spacing};
use crate::Error;
use crate::math::bernstein::{Lattice, binomial};
use crate::math::compensated::{self, Compensated};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Row, Slice};

/// The most nodes of a simplex.
const MAX_SIMPLEX: usize = 84;

/// The error of an interval's matrix, in operations on its greatest row sum. The spreads are in the same unit.
fn interval_operations(lagrange: Lagrange, spreads: f64) -> f64 {
    const LEAST_GAP: f64 = 0.03;
    let order = lagrange.order() as f64;
    let abscissae = if lagrange.spacing == Spacing::GaussLobatto { 64.0 } else { 1.0 };
    order * (4.0 * spreads + 2.0 / LEAST_GAP + abscissae * order * f64::from(lagrange.lebesgue_bound_of_edge()))
}

/// A number that a row of a matrix can sum.
pub trait Summand: Copy {
    fn zero() -> Self;
    /// self * weight + sum.
    fn weighted(self, weight: [f64; 2], sum: Self) -> Self;
}

impl<V: Lanes<Scalar = f64>> Summand for V {
    #[inline(always)]
    fn zero() -> Self {
        V::splat(0.0)
    }

    #[inline(always)]
    fn weighted(self, weight: [f64; 2], sum: Self) -> Self {
        self.times_plus(V::splat(weight[0]), sum)
    }
}

impl Summand for [f64; 2] {
    #[inline(always)]
    fn zero() -> Self {
        [0.0; 2]
    }

    #[inline(always)]
    fn weighted(self, weight: [f64; 2], sum: Self) -> Self {
        (Compensated::from(self) * weight.into() + sum.into()).into()
    }
}

/// A square matrix, row after row without its zeros: a control point depends only on the nodes of its edge or face.
pub struct Matrix<'a> {
    lengths: &'a mut [u8],
    sources: &'a mut [u8],
    weights: &'a mut [[f64; 2]],
}

impl<'a> Matrix<'a> {
    const fn doubles(size: usize) -> usize {
        Arena::doubles::<u8>(size) + Arena::doubles::<u8>(size * size) + 2 * size * size
    }

    fn take(size: usize, arena: &mut Arena<'a>) -> Result<Self, Error> {
        Ok(Self { lengths: arena.take(size)?, sources: arena.take(size * size)?, weights: arena.take(size * size)? })
    }

    /// Drops the zeros of a full matrix, and returns the greatest row sum and the longest row.
    fn compress(&mut self) -> (f64, f64) {
        let size = self.lengths.len();
        let mut kept = 0;
        let mut greatest = (0.0, 0.0);
        for (row, length) in self.lengths.iter_mut().enumerate() {
            let start = kept;
            let mut sum = 0.0;
            for source in 0..size {
                let weight = self.weights.read(row * size + source);
                if weight[0] != 0.0 {
                    self.weights.write(kept, weight);
                    self.sources.write(kept, source as u8);
                    (kept, sum) = (kept + 1, sum + weight[0].abs());
                }
            }
            *length = (kept - start) as u8;
            greatest = (greatest.0.greater(sum), greatest.1.greater(f64::from(*length)));
        }
        greatest
    }

    #[inline(always)]
    fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, [f64; 2])>> {
        self.lengths.iter().scan(0, |start, &length| {
            let first = *start;
            let length = usize::from(length);
            *start += length;
            let sources = self.sources.part(first, length).iter().map(|&source| usize::from(source));
            Some(sources.zip(self.weights.part(first, length).iter().copied()))
        })
    }

    /// Applies it to each line of vectors that lie `stride` apart.
    #[inline(always)]
    fn apply<N: Summand, const SPACE: usize>(&self, stride: usize, from: &[Vector<N>], to: &mut [Vector<N>]) {
        let block = (self.lengths.len() * stride).max(1);
        for (from, to) in from.chunks_exact(block).zip(to.chunks_exact_mut(block)) {
            let mut start = 0;
            for (&length, to) in self.lengths.iter().zip(to.chunks_exact_mut(stride.max(1))) {
                let (sources, weights) =
                    (self.sources.part(start, length.into()), self.weights.part(start, length.into()));
                start += usize::from(length);
                for (offset, to) in to.iter_mut().enumerate() {
                    let mut sum = [N::zero(); 3];
                    for (&source, &weight) in sources.iter().zip(weights) {
                        let Some(vector) = from.get(usize::from(source) * stride + offset) else { break };
                        for c in 0..SPACE.min(3) {
                            sum[c] = vector[c].weighted(weight, sum[c]);
                        }
                    }
                    *to = sum;
                }
            }
        }
    }

    /// Applies it along the slowest axis of a square or cube, which it then makes the fastest. So the lines that it takes
    /// four at a time always lie side by side.
    #[inline(never)]
    fn apply_and_turn(&self, from: &[Vector<f64>], to: &mut [Vector<f64>]) {
        let size = self.lengths.len();
        let lines = from.len() / size.max(1);
        let mut start = 0;
        for (row, &length) in self.lengths.iter().enumerate() {
            let (sources, weights) = (self.sources.part(start, length.into()), self.weights.part(start, length.into()));
            start += usize::from(length);
            for first in (0..lines).step_by(4).map(|first| first.min(lines.saturating_sub(4))) {
                let mut sums = [[0.0; 3]; 4];
                for (&source, &[weight, _]) in sources.iter().zip(weights) {
                    let Some(four) = from.get(usize::from(source) * lines + first..).and_then(<[_]>::first_chunk::<4>)
                    else {
                        break;
                    };
                    sums.as_flattened_mut().iter_mut().zip(four.as_flattened()).for_each(|(sum, x)| *sum += x * weight);
                }
                (first..).zip(sums).for_each(|(line, sum)| to.write(line * size + row, sum));
            }
        }
    }

    fn apply_transposed(&self, stride: usize, from: &[Vector<f64>], to: &mut [Vector<f64>]) {
        let block = (self.lengths.len() * stride).max(1);
        to.fill([0.0; 3]);
        for (from, to) in from.chunks_exact(block).zip(to.chunks_exact_mut(block)) {
            for (row, from) in self.rows().zip(from.chunks_exact(stride.max(1))) {
                for (source, weight) in row {
                    for (to, from) in to.part_mut(source * stride, stride).iter_mut().zip(from) {
                        *to = vector::scale_add(*from, weight[0], *to);
                    }
                }
            }
        }
    }

    /// Multiplies out each node's product of (p λ_i - m Σλ) / (m + 1). The numerators are whole, and exact.
    fn fill_for_simplex(&mut self, lattice: Lattice) {
        let axes = lattice.simplex_axes;
        let order = lattice.degrees[0];
        let size = lattice.len();
        lattice.for_each(|node, site| {
            let mut product = [0.0; MAX_SIMPLEX];
            let mut degree = 0;
            let mut divisor = 1.0;
            product[0] = 1.0;
            for coordinate in 0..axes + 1 {
                for m in 0..if coordinate < axes { site.at(coordinate) } else { lattice.rest(site) } {
                    let factor = |other: usize| if other == coordinate { order as f64 } else { 0.0 } - m as f64;
                    let before = core::mem::replace(&mut product, [0.0; MAX_SIMPLEX]);
                    Lattice { degrees: lattice.degrees.map(|most| most.min(degree)), ..lattice }.for_each(
                        |_, index| {
                            for other in 0..axes + 1 {
                                let raised = each!(axis => index[axis] + usize::from(axis == other && other < axes));
                                *product.at_mut(lattice.rank(raised)) += factor(other) * before.at(lattice.rank(index));
                            }
                        },
                    );
                    (degree, divisor) = (degree + 1, divisor * (m + 1) as f64);
                }
            }
            lattice.for_each(|row, index| {
                let entry = match product.at(row) {
                    0.0 => Compensated::ZERO,
                    whole => Compensated::exactly(whole) / Compensated::exactly(divisor * lattice.multinomial(index)),
                };
                self.weights.write(row * size + node, entry.into());
            });
        });
    }

    /// Returns the sum of the columns' spreads.
    fn fill_for_interval(&mut self, shape: &ShapeFunctions) -> f64 {
        let order = shape.lagrange.order();
        let one = Compensated::exactly(1.0);
        let mut spreads = 0.0;
        let mut abscissae: Line<Compensated> = [one; MAX_ORDER + 1];
        (0..order + 1).for_each(|node| *abscissae.at_mut(node) = shape.precise_abscissa(node));
        for node in 0..order + 1 {
            let mut product = [Compensated::ZERO; MAX_ORDER + 1];
            let mut divisor = one;
            let mut spread = 1.0;
            product[0] = one;
            for x in (0..order + 1).filter(|&other| other != node).map(|other| abscissae.at(other)) {
                let at_ends = [-one - x, one - x];
                let mut previous = Compensated::ZERO;
                for row in 0..order + 1 {
                    let term = product.at(row);
                    (*product.at_mut(row), previous) = (term * at_ends[0] + previous * at_ends[1], term);
                }
                (divisor, spread) = (divisor * (abscissae.at(node) - x), spread * (1.0 + x.high.abs()));
            }
            for row in 0..order + 1 {
                let entry = match row {
                    _ if row == 0 || row == order => Compensated::exactly(f64::from(row == node)),
                    _ => product.at(row) / (divisor * Compensated::exactly(binomial(order, row))),
                };
                self.weights.write(row * (order + 1) + node, entry.into());
            }
            spreads += spread / divisor.high.abs();
        }
        spreads
    }
}

/// Bounds on the error of a control point's component, as fractions of the greatest that any node has.
#[derive(Clone, Copy, Default)]
pub struct Gains {
    /// A, by which an error in the nodes grows.
    pub amplification: f64,
    pub plain: f64,
    pub precise: f64,
}

pub struct Bezier<'a> {
    pub lagrange: Lagrange,
    pub shape: &'a ShapeFunctions,
    simplex: Matrix<'a>,
    interval: Matrix<'a>,
    pub gains: Gains,
}

/// The simplex alone, which is one site if there is none.
const fn simplex_of(lagrange: Lagrange) -> Lattice {
    let simplex_axes = lagrange.domain.simplex_axes();
    let order = lagrange.order();
    let degrees = match simplex_axes {
        3 => [order; 3],
        2 => [order, order, 0],
        _ => [0; 3],
    };
    Lattice { simplex_axes, degrees }
}

impl<'a> Bezier<'a> {
    pub const fn doubles(lagrange: Lagrange) -> usize {
        Matrix::doubles(simplex_of(lagrange).len()) + Matrix::doubles(lagrange.order() + 1)
    }

    /// The matrices as they stand in the arena.
    pub fn take(shape: &'a ShapeFunctions, gains: Gains, arena: &mut Arena<'a>) -> Result<Self, Error> {
        let lagrange = shape.lagrange;
        let simplex = Matrix::take(simplex_of(lagrange).len(), arena)?;
        Ok(Self { lagrange, shape, simplex, interval: Matrix::take(lagrange.order() + 1, arena)?, gains })
    }

    pub fn fill(&mut self) {
        let domain = self.lagrange.domain;
        let mut amplification = 1.0;
        let mut roundings = 1.0;
        let mut operations = 1.0;
        if domain.simplex_axes() > 0 {
            self.simplex.fill_for_simplex(simplex_of(self.lagrange));
            let (sum, terms) = self.simplex.compress();
            (amplification, roundings, operations) = (sum, terms + 3.0, terms + 3.0);
        }
        if domain.simplex_axes() < domain.dimension() {
            let spreads = self.interval.fill_for_interval(self.shape);
            let (sum, terms) = self.interval.compress();
            let own = interval_operations(self.lagrange, spreads / sum);
            for _ in domain.simplex_axes()..domain.dimension() {
                amplification *= sum;
                (roundings, operations) = (roundings + terms + 2.0, operations + terms + 1.0 + own);
            }
        }
        let precise = amplification * operations * compensated::ERROR_GAIN * f64::UNIT * f64::UNIT;
        self.gains = Gains { amplification, plain: amplification * roundings * f64::UNIT + precise, precise };
    }

    /// Each matrix in turn, and the stride of its lines.
    #[inline(always)]
    fn passes(&self) -> impl Iterator<Item = (&Matrix<'a>, usize)> {
        let domain = self.lagrange.domain;
        let first = self.simplex.lengths.len();
        let strides = core::iter::successors(Some(first), |stride| Some(stride * self.interval.lengths.len()));
        let intervals = strides.take(domain.dimension() - domain.simplex_axes()).map(|stride| (&self.interval, stride));
        (domain.simplex_axes() > 0).then_some((&self.simplex, 1)).into_iter().chain(intervals)
    }

    /// The control points of the first `SPACE` coordinates. They end in one of the two arrays.
    #[inline(always)]
    pub fn controls<'v, N: Summand, const SPACE: usize>(
        &self,
        mut nodes: &'v mut [Vector<N>],
        mut spare: &'v mut [Vector<N>],
    ) -> &'v mut [Vector<N>] {
        for (matrix, stride) in self.passes() {
            matrix.apply::<N, SPACE>(stride, nodes, spare);
            (nodes, spare) = (spare, nodes);
        }
        nodes
    }

    /// The control points of some nodes, in twice the precision.
    #[inline(never)]
    pub fn precise_controls<'r>(
        &self,
        node: &dyn Fn(usize) -> Vector<Compensated>,
        arena: &mut Arena<'r>,
    ) -> Result<&'r mut [Vector<[f64; 2]>], Error> {
        let count = self.lagrange.lattice().len();
        let nodes = arena.take::<Vector<[f64; 2]>>(count)?;
        nodes.iter_mut().enumerate().for_each(|(rank, slot)| *slot = node(rank).map(Into::into));
        Ok(self.controls::<_, 3>(nodes, arena.take(count)?))
    }

    #[inline(never)]
    pub fn plain_controls<'v>(
        &self,
        nodes: &'v mut [Vector<f64>],
        spare: &'v mut [Vector<f64>],
    ) -> &'v mut [Vector<f64>] {
        if self.lagrange.domain.simplex_axes() > 0 {
            return self.controls::<f64, 3>(nodes, spare);
        }
        let (mut nodes, mut spare) = (nodes, spare);
        for _ in 0..self.lagrange.domain.dimension() {
            self.interval.apply_and_turn(nodes, spare);
            (nodes, spare) = (spare, nodes);
        }
        nodes
    }

    /// The control points of some nodes less an origin, and a bound on each coordinate's error. It overwrites the nodes.
    /// Twice the precision takes ten times as long, so it serves only where the plain error would show in a box.
    #[inline(never)]
    pub fn rough_controls<'v, 'r: 'v>(
        &self,
        nodes: &'v mut [Vector<f64>],
        origin: Vector<f64>,
        arena: &mut Arena<'r>,
    ) -> Result<(&'v mut [Vector<f64>], Vector<f64>), Error> {
        const MOST_PLAIN_ERROR: f64 = 2e-4;
        let reach = vector::farthest(nodes, origin);
        if self.gains.plain < MOST_PLAIN_ERROR {
            nodes.iter_mut().for_each(|node| *node = vector::sub(*node, origin));
            let spare = arena.take(nodes.len())?;
            return Ok((self.plain_controls(nodes, spare), vector::scale(reach, self.gains.plain)));
        }
        let controls =
            self.precise_controls(&|rank| each!(c => Compensated::sum(nodes.read(rank)[c], -origin[c])), arena)?;
        nodes.iter_mut().zip(&*controls).for_each(|(node, control)| *node = control.map(|[high, _]| high));
        let errors = vector::scale_add(
            reach,
            self.gains.precise,
            vector::scale(vector::farthest(nodes, vector::zero()), f64::UNIT),
        );
        Ok((nodes, errors))
    }

    /// From a gradient with respect to the control points to one with respect to the nodes.
    pub fn transposed_controls<'v>(
        &self,
        mut slopes: &'v mut [Vector<f64>],
        mut spare: &'v mut [Vector<f64>],
    ) -> &'v [Vector<f64>] {
        for (matrix, stride) in self.passes() {
            matrix.apply_transposed(stride, slopes, spare);
            (slopes, spare) = (spare, slopes);
        }
        slopes
    }
}
