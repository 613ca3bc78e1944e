//! The point of an element that is closest to a given point, by branch and bound.
//!
//! In each box a descent gives a distance that is reached. The hull of the control points, seen along the residual,
//! gives one that cannot be beaten, and so do the bounds of [`minimum`].

use super::descent::{Probe, span};
use super::filters::foot::Foot;
use super::minimum;
use crate::element::geometry::ControlNet;
use crate::element::{Domain, Geometry};
use crate::math::bernstein::search::{self, Goal, Outcome, Ruling, Spare, search};
use crate::math::bernstein::{self, Cell, Form};
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Slice, copy};
use crate::{Error, Options, Simd};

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
    /// budget ran out, or the distance's rounding error is greater than that.
    pub converged: bool,
}

/// Distances tie to within this share of the element's size and themselves. It is less than any bound on their errors.
const TIE: f64 = 64.0 * f64::UNIT;

struct Nearest {
    cube: Vector<f64>,
    residual: Vector<f64>,
    distance: f64,
    /// Distances beyond this are of no interest.
    cutoff: f64,
    slack: f64,
}

impl Nearest {
    /// The distance that a box must come under to matter.
    fn worth(&self) -> f64 {
        (self.distance - self.slack).lesser(self.cutoff)
    }

    fn cannot_improve(&self, net: Form<f64>, direction: Vector<f64>) -> bool {
        self.is_beyond(span(net, direction).0, direction)
    }

    /// Whether a box that lies at least so far along a direction cannot matter.
    fn is_beyond(&self, least: f64, direction: Vector<f64>) -> bool {
        self.worth() <= 0.0 || least > self.worth() * vector::norm(direction)
    }
}

impl Goal<f64> for Nearest {
    fn assess(&mut self, net: Form<f64>, cell: &Cell<f64>) -> Ruling<f64> {
        if self.residual != [0.0; 3] && self.cannot_improve(net, self.residual) {
            return Ruling::Settled;
        }
        let centre = Probe::centre(net);
        if self.cannot_improve(net, centre.value) {
            return Ruling::Settled;
        }
        // A step that gains far less than the slack changes no ruling.
        let least_gain = self.slack / (64.0 * self.distance.lesser(centre.square.root())).greater(64.0 * self.slack);
        let nearest = centre.descend(net, least_gain.greater(1e-8));
        let distance = nearest.square.root();
        if distance < self.distance {
            (self.cube, self.residual, self.distance) = (cell.point(nearest.at), nearest.value, distance);
        }
        let (square, least) = (self.worth() * self.worth(), span(net, nearest.value).0);
        if self.is_beyond(least, nearest.value)
            || minimum::near_a_minimum(net, &centre, &nearest) > square
            // The square's coefficients are dear, and seldom all positive if the hull reaches round the point.
            || least > 0.0 && minimum::of_the_square(net) > square
        {
            return Ruling::Settled;
        }
        Ruling::Open(distance)
    }

    fn axis(&self, net: Form<f64>) -> usize {
        net.longest_axis()
    }
}

/// A search for the closest point among one or more elements, which share its budget.
pub struct ClosestSearch {
    pub point: Vector<f64>,
    /// Distances beyond this are of no interest.
    pub cutoff: f64,
    tolerance: f64,
    budget: u32,
    simd: Simd,
    /// Whether every element so far was searched to the tolerance.
    pub converged: bool,
    /// The most by which the distance to any of them may be short of what was found.
    pub slack: f64,
    /// Two distances that differ by less than this may do so only by rounding.
    pub tie: f64,
}

/// An element as a control net about the point. At this scale all distances are under 16.
#[derive(Clone, Copy)]
struct Patch<'a> {
    domain: Domain,
    net: Form<'a, f64>,
    scale: Scale,
    size: f64,
    /// The error of a control point, before the search adds to it.
    error: f64,
}

impl ClosestSearch {
    pub fn new(point: Vector<f64>, cutoff: f64, options: &Options) -> Self {
        let Options { tolerance, budget, simd, .. } = *options;
        Self { point, cutoff, tolerance, budget, simd, converged: true, slack: 0.0, tie: 0.0 }
    }

    /// What a filter is given.
    pub fn limits(&self) -> [f64; 2] {
        [self.cutoff, self.tolerance]
    }

    /// What [`in_element`](Self::in_element) would give, unless the filter gave up.
    #[inline(always)]
    pub fn accept(&mut self, foot: Foot) -> Option<Option<Closest<3>>> {
        match foot {
            Foot::At { xi, distance, size } => {
                self.slack = self.slack.greater(self.tolerance * size);
                self.tie = TIE * (size + distance);
                Some((distance <= self.cutoff).then_some(Closest { xi, distance, converged: true }))
            }
            Foot::Beyond => Some(None),
            Foot::Unsettled => None,
        }
    }

    /// The closest point of a patch, unless it is proved that none is within the cutoff.
    #[inline(never)]
    fn on_patch(&mut self, patch: Patch, spare: [&mut [f64]; 2]) -> Option<Closest<3>> {
        // In a dot product with a direction, and in its length.
        const ROUNDINGS: f32 = 16.0;
        let Patch { net, scale, .. } = patch;
        let allowed = self.tolerance * patch.size;
        let searching = f64::from(2.0 * search::error_gain(net.counts) + ROUNDINGS) * f64::UNIT;
        let noise = patch.error + searching * bernstein::greatest_magnitude(net.values);
        let cutoff = if self.cutoff.exponent() + scale.exponent > 3 { 16.0 } else { scale.apply(self.cutoff) };
        let slack = (allowed - noise - noise).greater(noise);
        let mut goal =
            Nearest { cube: [0.5; 3], residual: vector::zero(), distance: f64::MAX, cutoff: cutoff + noise, slack };
        let finished = search(net, spare, &mut self.budget, &mut goal) == Outcome::Exhausted;
        self.slack = self.slack.greater(scale.undo_saturating(slack + noise + noise, 1));
        if goal.distance > goal.cutoff + slack && finished {
            return None;
        }
        let best = Probe::new(net, goal.cube).descend(net, 4.0 * f64::UNIT);
        let distance = scale.undo_saturating(best.square.root(), 1);
        self.tie = scale.undo_saturating(TIE * (patch.size + best.square.root()), 1);
        let converged = finished && 3.0 * noise <= allowed;
        let found = best.square.root() <= cutoff || !finished;
        self.converged &= converged || !found;
        found.then_some(Closest { xi: patch.domain.point_of_cube(best.at, 0.0), distance, converged })
    }

    /// The closest point of an element, unless it is proved that none is within the cutoff. It is for a point that is
    /// not inside.
    pub fn in_element(&mut self, element: &Geometry, mut arena: Arena) -> Result<Option<Closest<3>>, Error> {
        let foot = element.foot(self.point, self.limits(), None, self.simd, arena.lend())?;
        self.accept(foot).map_or_else(|| self.by_subdivision(element, arena), Ok)
    }

    /// The same with no filter.
    pub fn by_subdivision(&mut self, element: &Geometry, arena: Arena) -> Result<Option<Closest<3>>, Error> {
        // The nodes of the largest fixed kind, and three of its control net.
        const STACK_DOUBLES: usize = 4 * 3 * 27;
        let scale = Scale::of(element.nodes.as_flattened().iter().chain(&self.point), 0)?;
        arena.or_stack::<STACK_DOUBLES, _>(|mut arena| {
            let nodes = arena.take(element.nodes.len())?;
            copy(nodes, element.nodes);
            scale.apply_to(nodes.as_flattened_mut());
            let offsets = nodes.iter().map(|&node| vector::sub(node, nodes.read(0)));
            let size = offsets.map(|offset| vector::dot(offset, offset)).fold(0.0, f64::greater).root();
            let point = self.point.map(|x| scale.apply(x));
            let ControlNet { values, counts, errors } =
                Geometry { nodes, ..*element }.control_net(point, 0.0, &mut arena)?;
            let patch = Patch {
                domain: element.domain(),
                net: Form { values, counts },
                scale,
                size,
                error: vector::norm(errors),
            };
            arena.lend_nets(values.len(), |spare| self.on_patch(patch, spare))
        })
    }
}

impl Closest<3> {
    pub(crate) const fn inside(xi: Vector<f64>) -> Self {
        Self { xi, distance: 0.0, converged: true }
    }

    pub(crate) fn leading<const D: usize>(self) -> Closest<D> {
        Closest { xi: vector::leading(self.xi), distance: self.distance, converged: self.converged }
    }
}
