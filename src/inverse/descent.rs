//! Work on a Bézier net of points: bounds along a direction, and descent toward its point nearest to zero.

use crate::math::bernstein::Net;
use crate::math::least_squares::descend_in_box;
use crate::math::vector::{self, Vector, dot};
use crate::math::{Float, Row};

#[inline(always)]
fn control<T: Float, N: Net<T>>(net: &N, index: usize) -> Vector<T> {
    core::array::from_fn(|c| net.item(c * N::STRIDES[3] + index))
}

/// The least and greatest component of the control points along a direction, between which the whole patch lies.
pub fn span<T: Float, N: Net<T>>(net: &N, direction: Vector<T>) -> (T, T) {
    (0..N::STRIDES[3])
        .map(|index| dot(direction, control(net, index)))
        .fold((T::MAX, -T::MAX), |(low, high), value| (low.lesser(value), high.greater(value)))
}

/// The Bernstein polynomials of degree 0, 1 or 2 and their slopes.
#[inline(always)]
fn basis<T: Float>(count: usize, t: T) -> [[T; 3]; 2] {
    let (rest, two) = (T::ONE - t, T::of(2.0));
    match count {
        1 => [[T::ONE, T::ZERO, T::ZERO], [T::ZERO; 3]],
        2 => [[rest, t, T::ZERO], [-T::ONE, T::ONE, T::ZERO]],
        _ => [[rest * rest, two * rest * t, t * t], [-two * rest, two * (rest - t), two * t]],
    }
}

/// A point of the patch and its tangents.
#[derive(Clone, Copy)]
pub struct Probe<T> {
    pub at: Vector<T>,
    pub value: Vector<T>,
    pub tangents: [Vector<T>; 3],
    pub square: T,
}

impl<T: Float> Probe<T> {
    #[inline(never)]
    pub fn new<N: Net<T>>(net: &N, at: Vector<T>) -> Self {
        let [[u, du], [v, dv], [w, dw]] = core::array::from_fn(|axis| basis(N::COUNTS[axis], at[axis]));
        let (mut value, mut tangents) = (vector::zero(), [vector::zero(); 3]);
        for k in 0..N::COUNTS[2] {
            for j in 0..N::COUNTS[1] {
                let (mut line, mut slope) = (vector::zero(), vector::zero());
                for i in 0..N::COUNTS[0] {
                    let point = control(net, i + j * N::STRIDES[1] + k * N::STRIDES[2]);
                    (line, slope) =
                        (vector::scale_add(point, u.at(i), line), vector::scale_add(point, du.at(i), slope));
                }
                value = vector::scale_add(line, v.at(j) * w.at(k), value);
                tangents[0] = vector::scale_add(slope, v.at(j) * w.at(k), tangents[0]);
                tangents[1] = vector::scale_add(line, dv.at(j) * w.at(k), tangents[1]);
                tangents[2] = vector::scale_add(line, v.at(j) * dw.at(k), tangents[2]);
            }
        }
        Self { at, value, tangents, square: dot(value, value) }
    }

    pub fn centre<N: Net<T>>(net: &N) -> Self {
        Self::new(net, [T::HALF; 3])
    }

    /// One step of Gauss-Newton within the box, its length corrected by a parabola where curvature misleads it.
    fn step<N: Net<T>>(&self, net: &N) -> Self {
        let direction = vector::sub(descend_in_box(&self.tangents, self.value, self.at), self.at);
        let along = |length: T| {
            Self::new(net, vector::scale_add(direction, length, self.at).map(|t| t.clamped(T::ZERO, T::ONE)))
        };
        let full = along(T::ONE);
        let fall = -dot(self.tangents.map(|tangent| dot(tangent, self.value)), direction);
        let bend = full.square - self.square + fall + fall;
        if fall <= T::ZERO || (bend - fall).magnitude() < fall * T::of(0.125) || full.square < self.square * T::of(0.01)
        {
            return full;
        }
        let length = fall / bend.greater(fall * T::of(0.125)).greater(T::MIN_POSITIVE);
        let corrected = along(length.greater(T::of(0.01)));
        if corrected.square < full.square { corrected } else { full }
    }

    /// Descends until a step gains less than `least_gain` of the squared distance.
    #[inline(never)]
    pub fn descend<N: Net<T>>(mut self, net: &N, least_gain: T) -> Self {
        for _ in 0..64 {
            let next = self.step(net);
            let gained = next.square < self.square * (T::ONE - least_gain);
            if next.square < self.square {
                self = next;
            }
            if !gained {
                break;
            }
        }
        self
    }
}
