//! The complete search for a point, for every kind.
//!
//! A patch lies in the hull of its control points. If some direction puts them all on one side of the target, by
//! more than the noise, the box is excluded. Any direction is sound, so none needs to be accurate. The axes and the
//! normals of the box's faces are tried first; then a descent either reaches the target or ends at the box's nearest
//! point, whose residual is the best direction there is.

use super::descent::{Probe, span};
use super::prepared::Prepared;
use crate::element::FixedKind;
use crate::math::Float;
use crate::math::bernstein::search::{Goal, Outcome, Ruling, search, with_spare};
use crate::math::bernstein::{Cell, Counts, Form, Net};
use crate::math::vector::{self, Vector};

/// Works on a net in units of the noise.
struct FindPoint<T> {
    cube: Vector<T>,
}

fn separates<T: Float>(net: Form<T>, direction: Vector<T>) -> bool {
    let ((low, high), noise) = (span(net, direction), vector::norm_1(direction) + T::MIN_POSITIVE / T::UNIT);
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

/// Searches the control net of a residual. Returns how it ended, and the point of the cube if it stopped at one.
#[inline(never)]
pub fn exclude_or_find<T: Float>(
    (values, counts): (&mut [T], Counts),
    spare: [&mut [T]; 2],
    noise: Vector<T>,
    mut budget: u32,
) -> (Outcome, Vector<T>) {
    for (values, noise) in values.chunks_exact_mut((values.len() / 3).max(1)).zip(noise) {
        let factor = T::ONE / noise;
        values.iter_mut().for_each(|value| *value = *value * factor);
    }
    let mut goal = FindPoint { cube: vector::zero() };
    (search(Form { values, counts }, spare, &mut budget, &mut goal), goal.cube)
}

impl<K: FixedKind, T: Float, const SPACE: usize> Prepared<K, T, SPACE> {
    /// How the search ended, and the reference point if it stopped at one.
    #[inline(never)]
    pub fn exclude_or_find(&self, target: Vector<T>, noise: Vector<T>, budget: u32) -> (Outcome, Vector<T>) {
        let mut net = self.map.control_net(target, self.margin);
        let net = (net.flat_mut(), <K::Control<T> as Net<T>>::COUNTS);
        let (outcome, cube) = with_spare::<T, K::Control<T>, _>(|spare| exclude_or_find(net, spare, noise, budget));
        (outcome, K::DOMAIN.point_of_cube(cube, self.margin))
    }
}
