//! Vectors with x, y and z in the lanes of one register.

use crate::math::vector::{self, Vector};
use crate::math::{Doubles, Float};

pub const XYZ: u32 = 0b111;

#[inline(always)]
pub fn lanes<V: Doubles>(&[x, y, z]: &Vector<f64>) -> V {
    V::load(&[x, y, z, 0.0, 0.0, 0.0, 0.0, 0.0])
}

/// Lane c gets component c + `by`.
#[inline(always)]
fn turned<V: Doubles>(vector: V, by: usize) -> V {
    let values = vector.store();
    V::load(&[values[by % 3], values[(by + 1) % 3], values[(by + 2) % 3], values[3], 0.0, 0.0, 0.0, 0.0])
}

/// The dot product, in every lane.
#[inline(always)]
fn dot<V: Doubles>(a: V, b: V) -> V {
    let products = a * b;
    let pairs = products + products.swapped(1);
    pairs + pairs.swapped(2)
}

#[inline(always)]
fn least_determinant() -> f64 {
    f64::pow2(-4 * f64::ORDINARY)
}

/// The rows of an adjugate, each turned by two, and minus the reciprocal of the determinant.
#[derive(Clone, Copy)]
pub struct Inverse<V>([V; 3], V);

impl<V: Doubles> Inverse<V> {
    #[inline(always)]
    pub fn of([a, b, c]: [V; 3]) -> Option<Self> {
        let (a1, b1, c1) = (turned(a, 1), turned(b, 1), turned(c, 1));
        let rows = [b.times_plus(c1, -(b1 * c)), c.times_plus(a1, -(c1 * a)), a.times_plus(b1, -(a1 * b))];
        let det = dot(rows[0], turned(a, 2));
        // A branch keeps the test out of the iteration's chain of dependencies.
        if det.first().abs() > least_determinant() { Some(Self(rows, V::splat(-1.0) / det)) } else { None }
    }

    #[inline(always)]
    pub fn step(&self, xi: Vector<V>, residual: V) -> Vector<V> {
        let [a, b, c] = self.0;
        let residual = turned(residual, 2);
        vector::scale_add([dot(a, residual), dot(b, residual), dot(c, residual)], self.1, xi)
    }
}

/// An [`Inverse`] in each lane, which rounds as that does.
pub struct Inverses<V>([Vector<V>; 3], V);

impl<V: Doubles> Inverses<V> {
    #[inline(always)]
    fn dot(a: Vector<V>, b: Vector<V>) -> V {
        let [x, y, z] = vector::product(a, b);
        (z + x) + y
    }

    /// With it come the lanes that have one.
    #[inline(always)]
    pub fn of([a, b, c]: [Vector<V>; 3]) -> (Self, u32) {
        let rows = [vector::cross(b, c), vector::cross(c, a), vector::cross(a, b)];
        let det = Self::dot(rows[0], a);
        (Self(rows, V::splat(-1.0) / det), V::splat(least_determinant()).below(det.magnitude()))
    }

    #[inline(always)]
    pub fn step(&self, xi: Vector<V>, residual: Vector<V>) -> Vector<V> {
        vector::scale_add(each!(axis => Self::dot(self.0[axis], residual)), self.1, xi)
    }
}
