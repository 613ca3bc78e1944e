//! The filter of [`dominance`](super::dominance) for Lagrange elements, one in each lane.
//!
//! J_0 comes from the corners. A is applied to the nodes, and these are changed to control points in plain arithmetic.

use super::dominance::{FARTHEST, Frame, Margins};
use super::rounded_up;
use crate::element::lagrange::Lagrange;
use crate::element::lagrange::bezier::Bezier;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Slice};

/// The columns of J_0: for each axis, the mean of the edges along it.
#[inline(always)]
pub fn mean_columns<V: Lanes<Scalar = f64>>(lagrange: Lagrange, node: impl Fn(usize) -> Vector<V>) -> [Vector<V>; 3] {
    let (domain, lattice, mut columns) = (lagrange.domain, lagrange.lattice(), [vector::zero(); 3]);
    for (axis, column) in columns.iter_mut().enumerate().take(domain.dimension()) {
        let mut span = 0.0;
        for from in (0..domain.corners().len()).map(|corner| lagrange.corner(corner)) {
            let in_simplex = axis < domain.simplex_axes();
            if from[axis] == 0 && (!in_simplex || lattice.rest(from) > 0) {
                let mut to = from;
                to[axis] = lagrange.order();
                *column = vector::add(*column, vector::sub(node(lattice.rank(to)), node(lattice.rank(from))));
                span += if in_simplex { 1.0 } else { 2.0 };
            }
        }
        *column = vector::scale(*column, V::splat(1.0 / span));
    }
    columns
}

pub struct LagrangeFilter<'a, V, const DIMENSION: usize> {
    bezier: &'a Bezier<'a>,
    frame: Frame<V, DIMENSION>,
    margins: Margins<V>,
    /// The distance of the first node from the origin, and of its motion.
    reach: V,
}

#[inline(always)]
fn first<V: Lanes>(vectors: &[Vector<V>]) -> Vector<V> {
    vectors.first().copied().unwrap_or(vector::zero())
}

impl<'a, V: Lanes<Scalar = f64>, const DIMENSION: usize> LagrangeFilter<'a, V, DIMENSION> {
    #[inline(always)]
    pub fn new(bezier: &'a Bezier<'a>, nodes: &[Vector<V>]) -> Self {
        let columns = mean_columns(
            bezier.lagrange,
            #[inline(always)]
            |rank| first(nodes.part(rank, 1)),
        );
        Self { bezier, frame: Frame::new(columns), margins: Margins::new(), reach: V::splat(0.0) }
    }

    /// Moves the nodes to the end of a motion.
    #[inline(always)]
    pub fn advance(&mut self, nodes: &mut [Vector<V>], motion: &[Vector<V>], horizon: f64) {
        let horizon = V::splat(rounded_up(horizon));
        self.reach = vector::norm_1(vector::padded(first(motion).part(0, DIMENSION))) * horizon
            + vector::norm_1(vector::padded(first(nodes).part(0, DIMENSION)));
        for (node, &motion) in nodes.iter_mut().zip(motion) {
            *node = vector::scale_add(motion, horizon, *node);
        }
    }

    #[inline(always)]
    fn add_column<const AXIS: usize>(&mut self, points: &[Vector<V>]) {
        let lattice = self.bezier.lagrange.lattice();
        let rate = V::splat(self.bezier.lagrange.rate(AXIS));
        lattice.lowered(AXIS).for_each_row(
            #[inline(always)]
            |from, len| {
                let mut to = from;
                to[AXIS] += 1;
                for (&from, &to) in points.part(lattice.rank(from), len).iter().zip(points.part(lattice.rank(to), len))
                {
                    self.margins.add::<DIMENSION, AXIS>(vector::scale(vector::sub(to, from), rate));
                }
            },
        );
    }

    /// Takes in an element. It overwrites both arrays.
    #[inline(always)]
    pub fn add(&mut self, nodes: &mut [Vector<V>], spare: &mut [Vector<V>]) {
        let origin = first(nodes);
        for node in nodes.iter_mut() {
            *node = self.frame.skew(vector::sub(*node, origin));
        }
        let points = self.bezier.controls::<V, DIMENSION>(nodes, spare);
        self.add_column::<0>(points);
        self.add_column::<1>(points);
        if DIMENSION == 3 {
            self.add_column::<2>(points);
        }
    }

    /// The lanes that are proved valid at all that was added, and between.
    #[inline(always)]
    pub fn valid(&self, zero_band: f64) -> u32 {
        // A motion rounds a node four times, counting its own size, and applying A as often.
        const MOVING: f64 = 4.0;
        const SKEWING: f64 = 4.0;
        // The components of A times a node add up to at most 12 t, and S³/v is at least 4.
        const SKEWED_SIZE: f64 = 12.0 / 4.0;
        let (gains, differencing) = (self.bezier.gains, 2.0 * self.bezier.lagrange.rate(0));
        let sensitivity = differencing * gains.amplification;
        let gain = sensitivity * (MOVING + SKEWING) * f64::from(FARTHEST)
            + differencing * SKEWED_SIZE * gains.plain / f64::UNIT;
        self.frame.valid(&self.margins, gain, self.reach * V::splat(MOVING * sensitivity), zero_band)
    }
}
