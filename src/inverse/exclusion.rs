//! The complete search for a point, for every kind.
//!
//! A patch lies in the hull of its control points. If some direction puts them all on one side of the target, by
//! more than the noise, the box is excluded. Any direction is sound, so none needs to be accurate. The axes and the
//! normals of the box's faces are tried first; then a descent either reaches the target or ends at the box's nearest
//! point, whose residual is the best direction there is.

use super::descent::{Probe, span};
use super::prepared::Prepared;
use crate::element::Blueprint;
use crate::math::Float;
use crate::math::bernstein::{self, Cell, Net};
use crate::math::search::{Goal, Outcome, Ruling, search};
use crate::math::vector::{self, Vector};

/// Works on a net in units of the noise.
struct FindPoint<T> {
    cube: Vector<T>,
}

fn separates<T: Float, N: Net<T>>(net: &N, direction: Vector<T>) -> bool {
    let ((low, high), noise) = (span(net, direction), vector::norm_1(direction) + T::MIN_POSITIVE / T::UNIT);
    low > noise || high < -noise
}

impl<T: Float, N: Net<T>> Goal<T, N> for FindPoint<T> {
    fn assess(&mut self, net: &N, cell: &Cell<T>) -> Ruling<T> {
        let mut components = net.flat().chunks_exact(N::STRIDES[3]);
        if components.any(|values| values.iter().all(|&x| x > T::ONE) || values.iter().all(|&x| x < -T::ONE)) {
            return Ruling::Settled;
        }
        let centre = Probe::centre(net);
        let [a, b, c] = centre.tangents;
        let c = if N::COUNTS[2] == 1 { vector::scale(vector::cross(a, b), T::UNIT * T::UNIT) } else { c };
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

    fn axis(&self, net: &N, _: &Cell<T>) -> usize {
        bernstein::longest_axis(net)
    }
}

impl<K: Blueprint, T: Float, const SPACE: usize> Prepared<K, T, SPACE> {
    /// The reference point if the search stopped at one, and how it ended.
    #[inline(never)]
    pub fn exclude_or_find(&self, target: Vector<T>, budget: u32) -> (Outcome, Vector<T>) {
        let mut net = self.map.control_net(target, self.margin);
        let size = <K::Control<T> as Net<T>>::STRIDES[3];
        for (values, noise) in net.flat_mut().chunks_exact_mut(size).zip(self.noise()) {
            let factor = T::ONE / noise;
            values.iter_mut().for_each(|value| *value = *value * factor);
        }
        let mut goal = FindPoint { cube: vector::zero() };
        (search(&net, budget, &mut goal), K::DOMAIN.point_of_cube(goal.cube, self.margin))
    }
}
