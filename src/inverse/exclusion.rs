//! The complete search for a point, and the meaning of "to within rounding".
//!
//! Each coordinate has a noise level: the rounding of the point itself, plus the bound on the error of all that is
//! computed from the element. A point is inside if some reference point is computed to map within 1.5 noises of it, and
//! outside if all are computed to miss it by over one, which proves that none comes within its own rounding. The cases
//! overlap, so one of them can always be shown.
//!
//! A patch lies in the hull of its control points. If some direction puts them all on one side of the target, by
//! more than the noise, the box is excluded. Any direction is sound, so none needs to be accurate. The axes and the
//! normals of the box's faces are tried first; then a descent either reaches the target or ends at the box's nearest
//! point, whose residual is the best direction there is.

use super::descent::{Probe, span};
use super::location::Location;
use crate::Error;
use crate::element::Geometry;
use crate::element::geometry::ControlNet;
use crate::math::bernstein::search::{self, Goal, Outcome, Ruling, Spare, search};
use crate::math::bernstein::{self, Cell, Form};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float};

/// Works on a net in units of the noise.
struct FindPoint<T> {
    cube: Vector<T>,
}

fn separates<T: Float>(net: Form<T>, direction: Vector<T>) -> bool {
    let (low, high) = span(net, direction);
    let noise = vector::norm_1(direction) + T::MIN_POSITIVE / T::UNIT;
    low > noise || high < -noise
}

impl<T: Float> Goal<T> for FindPoint<T> {
    fn assess(&mut self, net: Form<T>, cell: &Cell<T>) -> Ruling<T> {
        let mut components = (0..3).map(|c| net.slice(c));
        if components.any(|values| values.iter().all(|&x| x > T::ONE) || values.iter().all(|&x| x < -T::ONE)) {
            return Ruling::Settled;
        }
        let centre = Probe::centre(net);
        let [a, b, c] = centre.tangents;
        let c = if net.counts[2] == 1 { vector::scale(vector::cross(a, b), T::UNIT * T::UNIT) } else { c };
        if vector::adjugate(3, [a, b, c]).0.into_iter().any(|normal| separates(net, normal)) {
            return Ruling::Settled;
        }
        let nearest = centre.descend(net, T::of(0.01));
        if vector::norm_max(nearest.value) <= T::of(1.5) {
            self.cube = cell.point(nearest.at);
            return Ruling::Stop;
        }
        if separates(net, nearest.value) { Ruling::Settled } else { Ruling::Open(nearest.square) }
    }

    fn axis(&self, net: Form<T>) -> usize {
        net.longest_axis()
    }
}

/// Searches an element, grown by `margin`, for a point that is known only to within `rounding`.
#[inline(never)]
pub fn exclude_or_find<T: Float>(
    element: &Geometry<T>,
    point: Vector<T>,
    rounding: Vector<T>,
    margin: T,
    mut budget: u32,
    mut arena: Arena,
) -> Result<Location<T, 3>, Error> {
    // In a dot product with a direction, and in dividing by the noise.
    const ROUNDINGS: f32 = 6.0;
    let ControlNet { values, counts, errors } = element.control_net(point, margin, &mut arena)?;
    let searching = T::of(search::error_gain(counts) + ROUNDINGS) * T::UNIT;
    for (c, values) in (0..3).zip(values.chunks_exact_mut((values.len() / 3).max(1))) {
        let per_noise = T::ONE / (rounding[c] + errors[c] + searching * bernstein::greatest_magnitude(values));
        values.iter_mut().for_each(|value| *value = *value * per_noise);
    }
    let mut goal = FindPoint { cube: vector::zero() };
    Ok(match arena.lend_nets(values.len(), |spare| search(Form { values, counts }, spare, &mut budget, &mut goal))? {
        Outcome::Exhausted => Location::Outside,
        Outcome::Unfinished => Location::Undecided,
        Outcome::Stopped => Location::Inside(element.domain().point_of_cube(goal.cube, margin)),
    })
}
