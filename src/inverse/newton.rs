//! Newton's method, one point a lane, on any way of evaluating the map.

use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes};

pub const MAX_ITERATIONS: usize = 10;
/// A residual under this many u times the reach of its coordinate is rounding.
pub const CONVERGED: f32 = 4.0;

/// Where the iteration ended.
#[derive(Clone, Copy)]
pub struct Iterate<V> {
    pub xi: Vector<V>,
    /// The lanes whose residual is at rounding level.
    pub converged: u32,
}

/// 1/x, or 0 where that would overflow.
#[inline(always)]
pub fn reciprocal<V: Lanes>(x: V) -> V {
    x / x.times_plus(x, V::splat(V::Scalar::pow2(-8 * V::Scalar::ORDINARY)))
}

/// Keeps a stray iterate from overflowing.
#[inline(always)]
pub fn confined<V: Lanes>(xi: Vector<V>) -> Vector<V> {
    let (low, high) = (V::constant(-3.0), V::constant(3.0));
    [xi[0].clamped(low, high), xi[1].clamped(low, high), xi[2].clamped(low, high)]
}

/// One step of Newton's method. Where J is singular it goes nowhere.
#[inline(always)]
pub fn step<V: Lanes>(dimension: usize, xi: Vector<V>, residual: Vector<V>, columns: [Vector<V>; 3]) -> Vector<V> {
    let (adjugate, det) = vector::adjugate(dimension, columns);
    vector::scale_add(vector::apply(dimension, &adjugate, residual), -reciprocal(det), xi)
}

/// The map less the target, as Newton's method sees it.
pub trait Residual<V> {
    /// Its value, or `None` if the iterate has strayed too far to be worth following.
    fn at(&mut self, xi: Vector<V>) -> Option<Vector<V>>;
    /// The columns of J at the point that `at` was last given.
    fn columns(&self, xi: Vector<V>) -> [Vector<V>; 3];
}

/// Iterates on the first `space` coordinates until the lanes in `wanted` have converged. The residual rounds in
/// proportion to `reach`.
#[inline(always)]
pub fn iterate<V: Lanes>(
    map: &mut impl Residual<V>,
    space: usize,
    reach: Vector<V::Scalar>,
    mut xi: Vector<V>,
    wanted: u32,
) -> Iterate<V> {
    let unit = V::Scalar::UNIT;
    let rounding = vector::scale_add(reach, V::Scalar::of(CONVERGED) * unit, [V::Scalar::MIN_POSITIVE; 3]);
    let close = vector::scale(reach, unit.root() * V::Scalar::of(0.03125));
    let mut inverse = ([vector::zero(); 3], V::constant(0.0));
    let mut iteration = 0;
    while let Some(residual) = map.at(xi) {
        if within(space, residual, rounding) & wanted == wanted {
            return Iterate { xi, converged: wanted };
        }
        if iteration == MAX_ITERATIONS {
            let lenient = vector::scale(rounding, V::Scalar::of(4.0));
            return Iterate { xi, converged: within(space, residual, lenient) };
        }
        // So close, the last J is good enough to finish.
        if iteration == 0 || within(space, residual, close) & wanted != wanted {
            let (adjugate, det) = vector::adjugate(space, map.columns(xi));
            inverse = (adjugate, -reciprocal(det));
        }
        iteration += 1;
        xi = confined(vector::scale_add(vector::apply(space, &inverse.0, residual), inverse.1, xi));
    }
    Iterate { xi, converged: 0 }
}

#[inline(always)]
fn within<V: Lanes>(space: usize, residual: Vector<V>, bound: Vector<V::Scalar>) -> u32 {
    let mut lanes = u32::MAX;
    for c in 0..space.min(3) {
        lanes &= residual[c].magnitude().below(V::splat(bound[c]));
    }
    lanes
}
