//! The point of an element that is closest to a given point, by branch and bound.
//!
//! In each box a descent gives a distance that is reached, and the hull of the control points, seen along the
//! residual, gives one that cannot be beaten.

use super::descent::{Probe, span};
use super::invert::{Effort, Location, invert};
use crate::element::map::Map;
use crate::element::{Blueprint, Element, Points, load, with_kind};
use crate::math::bernstein::{self, Cell, Net};
use crate::math::scaling::Scale;
use crate::math::search::{Goal, Outcome, Ruling, search};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes};
use crate::{Error, Options};

/// The closest point of an element.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Closest<const D: usize> {
    /// Its reference coordinates.
    pub xi: [f64; D],
    /// Its distance, which is 0 for a point inside.
    pub distance: f64,
    /// Whether it is proved that no point is closer by more than the tolerance times the element's size. If not, the
    /// budget ran out.
    pub converged: bool,
}

struct Nearest {
    cube: Vector<f64>,
    residual: Vector<f64>,
    distance: f64,
    /// Distances beyond this are of no interest.
    cutoff: f64,
    slack: f64,
}

impl Nearest {
    fn cannot_improve<N: Net<f64>>(&self, net: &N, direction: Vector<f64>) -> bool {
        let worth = (self.distance - self.slack).lesser(self.cutoff);
        worth <= 0.0 || span(net, direction).0 > worth * vector::norm(direction)
    }
}

impl<N: Net<f64>> Goal<f64, N> for Nearest {
    fn assess(&mut self, net: &N, cell: &Cell<f64>) -> Ruling<f64> {
        if self.cannot_improve(net, self.residual) {
            return Ruling::Settled;
        }
        let centre = Probe::centre(net);
        if self.cannot_improve(net, centre.value) {
            return Ruling::Settled;
        }
        let nearest = centre.descend(net, 1e-8);
        let distance = nearest.square.root();
        if distance < self.distance {
            (self.cube, self.residual, self.distance) = (cell.point(nearest.at), nearest.value, distance);
        }
        if self.cannot_improve(net, nearest.value) { Ruling::Settled } else { Ruling::Open(distance) }
    }

    fn axis(&self, net: &N, _: &Cell<f64>) -> usize {
        bernstein::longest_axis(net)
    }
}

/// The closest point for a point that is not inside, or `None` if none is within `cutoff`.
#[inline(never)]
pub fn closest_from_outside<K: Blueprint>(
    nodes: &Points<K, f64>,
    point: Vector<f64>,
    cutoff: f64,
    options: &Options,
) -> Result<Option<Closest<3>>, Error> {
    let scale = Scale::of(nodes.as_ref().as_flattened().iter().chain(&point), 0)?;
    let mut nodes = *nodes;
    scale.apply_to(nodes.as_mut().as_flattened_mut());
    let map = Map::<K, f64>::of(&nodes);
    let target = vector::sub(point.map(|x| scale.apply(x)), map.origin);
    let net = map.control_net(target, 0.0);
    let size = nodes.as_ref().iter().fold(0.0, |size, &node| size.greater(vector::norm(vector::sub(node, map.origin))));
    let noise =
        f64::UNIT * f64::from(Map::<K, f64>::ERROR_GAIN + 128.0) * (vector::norm(map.reach()) + vector::norm(target));
    // All distances are under 16 at this scale.
    let cutoff = if cutoff.exponent() + scale.exponent > 3 { 16.0 } else { scale.apply(cutoff) };
    let slack = (options.tolerance * size).greater(noise);
    let mut goal = Nearest { cube: [0.5; 3], residual: vector::zero(), distance: 32.0, cutoff: cutoff + noise, slack };
    let converged = search(&net, options.budget, &mut goal) == Outcome::Exhausted;
    if goal.distance > goal.cutoff + slack && converged {
        return Ok(None);
    }
    let best = Probe::new(&net, goal.cube).descend(&net, 0.0);
    let distance = scale.undo_saturating(best.square.root(), 1);
    let closest = Closest { xi: K::DOMAIN.point_of_cube(best.at, 0.0), distance, converged };
    Ok((best.square.root() <= cutoff || !converged).then_some(closest))
}

/// The closest point of an element that has `space` coordinates.
pub fn closest_point<K: Blueprint>(
    nodes: &Points<K, f64>,
    space: usize,
    point: Vector<f64>,
    options: &Options,
) -> Result<Closest<3>, Error> {
    let strict = Options { inside_tolerance: 0.0, ..*options };
    match invert::<K, f64>(nodes, space, &point, Effort::Complete, &strict) {
        Location::Inside(xi) => Ok(Closest { xi, distance: 0.0, converged: true }),
        _ => closest_from_outside::<K>(nodes, point, f64::INFINITY, options)?.ok_or(Error::Undecided),
    }
}

impl Closest<3> {
    fn leading<const D: usize>(self) -> Closest<D> {
        Closest { xi: vector::leading(self.xi), distance: self.distance, converged: self.converged }
    }
}

impl<const N: usize, const D: usize> Element<f64, N, D> {
    /// The point of the element that is closest to `point`.
    pub fn closest_point(&self, point: [f64; D], options: &Options) -> Result<Closest<D>, Error> {
        with_kind!(Self::KIND, K => closest_point::<K>(&self.points::<K>(), D, vector::padded(&point), options))
            .map(Closest::leading)
    }
}

/// The closest point of a triangle or quadrilateral whose `N` nodes are given in space, as a shell's are.
pub fn closest_point_on_surface<const N: usize>(
    nodes: &[[f64; 3]; N],
    point: [f64; 3],
    options: &Options,
) -> Result<Closest<2>, Error> {
    with_kind!(Element::<f64, N, 2>::KIND, K => {
        closest_point::<K>(&load::<K, f64>(nodes.as_flattened(), 3), 3, point, options)
    })
    .map(Closest::leading)
}
