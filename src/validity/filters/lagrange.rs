//! The filter that puts the test of [`margins`](super::margins) to Lagrange elements, one in each lane.
//!
//! J_0 comes from the corners. A is applied to the nodes, and these are changed to control points in plain arithmetic.

use super::margins::{FARTHEST, Frame, Margins};
use super::rounded_up;
use crate::element::lagrange::Lagrange;
use crate::element::lagrange::bezier::Bezier;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Slice};
use arrayvec::ArrayVec;

/// For each axis, the ends of the element's edges along it.
pub struct Edges([ArrayVec<[usize; 2], 4>; 3]);

impl Edges {
    #[inline(never)]
    pub fn of(lagrange: Lagrange) -> Self {
        let domain = lagrange.domain;
        let lattice = lagrange.lattice();
        let mut edges = Self(Default::default());
        for (axis, edges) in edges.0.iter_mut().enumerate().take(domain.dimension()) {
            for from in (0..domain.corners().len()).map(|corner| lagrange.corner(corner)) {
                if from[axis] == 0 && (axis >= domain.simplex_axes() || lattice.rest(from) > 0) {
                    let mut to = from;
                    to[axis] = lagrange.order();
                    let pushed = edges.try_push([lattice.rank(from), lattice.rank(to)]);
                    debug_assert!(pushed.is_ok());
                }
            }
        }
        edges
    }

    /// The columns of J_0: for each axis, the mean slope of the edges along it.
    #[inline(always)]
    fn mean_columns<V: Lanes<Scalar = f64>>(&self, lagrange: Lagrange, nodes: &[Vector<V>]) -> [Vector<V>; 3] {
        let mut columns = [vector::zero(); 3];
        for (axis, (column, edges)) in columns.iter_mut().zip(&self.0).enumerate() {
            let span = if axis < lagrange.domain.simplex_axes() { 1.0 } else { 2.0 };
            for &[from, to] in edges {
                let edge = vector::sub(first(nodes.part(to, 1)), first(nodes.part(from, 1)));
                *column = vector::scale_add(edge, V::splat(1.0 / (span * edges.len() as f64)), *column);
            }
        }
        columns
    }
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
    pub fn new(bezier: &'a Bezier<'a>, edges: &Edges, nodes: &[Vector<V>]) -> Self {
        let columns = edges.mean_columns(bezier.lagrange, nodes);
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
                    self.margins.add(DIMENSION, AXIS, vector::scale(vector::sub(to, from), rate));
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
        let gains = self.bezier.gains;
        let differencing = 2.0 * self.bezier.lagrange.rate(0);
        let sensitivity = differencing * gains.amplification;
        let gain = sensitivity * (MOVING + SKEWING) * f64::from(FARTHEST)
            + differencing * SKEWED_SIZE * gains.plain / f64::UNIT;
        self.frame.valid(&self.margins, gain, self.reach * V::splat(MOVING * sensitivity), zero_band)
    }
}
