//! The columns of a Lagrange kind: differences of its control points, which are rounded only after they are subtracted.

use super::{ColumnRule, ControlErrors, Controls, Nodes, add_to_ends, difference};
use crate::Error;
use crate::element::lagrange::Lagrange;
use crate::element::lagrange::bezier::Bezier;
use crate::element::lagrange::piece::Piece;
use crate::math::bernstein::Lattice;
use crate::math::compensated::{self, Compensated};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Row, Slice, copy};
use crate::validity::sizes::Sizes;

/// A control vector of a column, and the two control points whose difference it is.
struct Edge {
    axis: usize,
    control: usize,
    ends: [usize; 2],
    /// The site of the first.
    site: [usize; 3],
}

#[inline(always)]
fn for_each_edge(lagrange: Lagrange, mut visit: impl FnMut(Edge)) {
    let points = lagrange.lattice();
    for axis in 0..lagrange.domain.dimension() {
        points.lowered(axis).for_each(|control, site| {
            let next = each!(a => site[a] + usize::from(a == axis));
            visit(Edge { axis, control, ends: [points.rank(site), points.rank(next)], site });
        });
    }
}

/// The distance on the reference element from a site to the next along an axis.
fn span(bezier: &Bezier, axis: usize, site: [usize; 3]) -> f64 {
    bezier.shape.coordinate(axis, site.at(axis) + 1) - bezier.shape.coordinate(axis, site.at(axis))
}

/// A bit for each face of the reference element that a site lies on.
fn faces_at(lattice: Lattice, site: [usize; 3]) -> usize {
    let is_last = |axis: usize| match axis < lattice.simplex_axes {
        true => lattice.rest(site) == 0,
        false => site.at(axis) == lattice.degrees.at(axis),
    };
    (0..3).fold(0, |faces, axis| faces << 2 | usize::from(site.at(axis) == 0) << 1 | usize::from(is_last(axis)))
}

impl ColumnRule for Bezier<'_> {
    fn apply(
        &self,
        nodes: Nodes,
        piece: Piece,
        controls: &mut Controls,
        squares: &mut Sizes<f64>,
        mut arena: Arena,
    ) -> Result<ControlErrors, Error> {
        // Twice in the difference, and once each for the rate and the multinomial.
        const ROUNDINGS: f64 = 4.0;
        let lagrange = self.lagrange;
        let origin = nodes(0);
        let offset = |rank: usize| {
            let node = nodes(rank);
            each!(c => node[c] - origin[c])
        };
        let points = self.precise_controls(&offset, &mut arena)?;
        let sums = piece.restrict(lagrange, points) as f64;
        let point = |rank: usize| points.read(rank).map(Compensated::from);
        for_each_edge(lagrange, |Edge { axis, control, ends: [from, to], site }| {
            controls[axis.min(2)]
                .write(control, vector::scale(difference(point(to), point(from)), lagrange.rate(axis) / piece.width()));
            squares.add_neighbours(3, axis, difference(nodes(to), nodes(from)), span(self, axis, site));
        });
        let size =
            (0..points.len()).map(|rank| vector::norm_1(difference(nodes(rank), origin))).fold(0.0, f64::greater);
        let gain =
            self.gains.precise + self.gains.amplification * sums * compensated::ERROR_GAIN * f64::UNIT * f64::UNIT;
        let absolute = vector::scale(differencing(lagrange), gain * size / piece.width());
        Ok(ControlErrors { roundings: [ROUNDINGS; 3], absolute })
    }

    fn apply_roughly(&self, nodes: &mut [Vector<f64>], controls: &mut Controls, mut arena: Arena) -> Result<(), Error> {
        let spare = arena.take(nodes.len())?;
        let points = self.plain_controls(nodes, spare);
        for_each_edge(self.lagrange, |Edge { axis, control, ends: [from, to], .. }| {
            let difference = vector::sub(points.read(to), points.read(from));
            controls[axis.min(2)].write(control, vector::scale(difference, self.lagrange.rate(axis)));
        });
        Ok(())
    }

    fn pull_back(&self, in_controls: &Controls, in_nodes: &mut [Vector<f64>], mut arena: Arena) -> Result<(), Error> {
        let in_points = arena.zeroed(in_nodes.len())?;
        for_each_edge(self.lagrange, |Edge { axis, control, ends, .. }| {
            add_to_ends(
                in_points,
                ends,
                vector::scale(in_controls[axis.min(2)].read(control), self.lagrange.rate(axis)),
            );
        });
        let spare = arena.take(in_nodes.len())?;
        copy(in_nodes, self.transposed_controls(in_points, spare));
        Ok(())
    }

    fn sensitivities(&self) -> Vector<f64> {
        vector::scale(differencing(self.lagrange), self.gains.amplification)
    }

    /// On a face the map is the interpolant of that face's nodes, and its control points are that one's. So a control
    /// point depends only on the nodes that lie on every face that it lies on.
    fn for_each_dependent(&self, is_marked: &dyn Fn(usize) -> bool, visit: &mut dyn FnMut(usize, usize)) {
        let lattice = self.lagrange.lattice();
        // Each has a bit for each set of faces.
        let mut marked = 0u64;
        lattice.for_each(|rank, site| marked |= u64::from(is_marked(rank)) << faces_at(lattice, site));
        let is_reached = |faces: &usize| (0..64).any(|own| marked >> own & 1 == 1 && own & faces == *faces);
        let reached = (0..64).filter(is_reached).fold(0u64, |reached, faces| reached | 1 << faces);
        for_each_edge(self.lagrange, |Edge { axis, control, site, .. }| {
            let next = each!(a => site[a] + usize::from(a == axis));
            if [site, next].into_iter().any(|end| reached >> faces_at(lattice, end) & 1 == 1) {
                visit(axis, control);
            }
        });
    }

    fn for_each_pair(&self, visit: &mut dyn FnMut(usize, [usize; 2], f64)) {
        for_each_edge(self.lagrange, |Edge { axis, ends, site, .. }| visit(axis, ends, span(self, axis, site)));
    }
}

/// The most that each column's controls move, in units of the most that a control point does.
fn differencing(lagrange: Lagrange) -> Vector<f64> {
    each!(axis => if axis < lagrange.domain.dimension() { 2.0 * lagrange.rate(axis) } else { 0.0 })
}
