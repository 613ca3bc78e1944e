//! Work on a Bézier net of points: bounds along a direction, and descent toward its point nearest to zero.

use crate::element::lagrange::MAX_ORDER;
use crate::math::bernstein::{Counts, Form, polynomials};
use crate::math::least_squares::descend_in_box;
use crate::math::vector::{self, Vector, dot};
use crate::math::{Float, Row, Slice};

const MOST_CONTROLS: usize = if cfg!(feature = "lagrange") { MAX_ORDER + 1 } else { 3 };

/// The control points, whose components are the slices of the form.
#[inline(always)]
pub fn controls<T: Float>(net: Form<'_, T>) -> impl Iterator<Item = Vector<T>> + Clone {
    net.slice(0).iter().zip(net.slice(1)).zip(net.slice(2)).map(|((&x, &y), &z)| [x, y, z])
}

/// The least and greatest component of the control points along a direction, between which the whole patch lies.
pub fn span<T: Float>(net: Form<T>, direction: Vector<T>) -> (T, T) {
    controls(net)
        .map(|control| dot(direction, control))
        .fold((T::MAX, -T::MAX), |(low, high), value| (low.lesser(value), high.greater(value)))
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
    #[inline(always)]
    fn evaluate<const MOST: usize>(values: &[T], counts: Counts, at: Vector<T>) -> Self {
        let [[u, du], [v, dv], [w, dw]] = each!(axis => polynomials::<T, MOST>(counts[axis], at[axis]));
        let size = counts[0] * counts[1] * counts[2];
        let mut value = vector::zero();
        let mut tangents = [vector::zero(); 3];
        for k in 0..counts[2] {
            let mut plane = [vector::zero(); 3];
            for j in 0..counts[1] {
                let mut line = vector::zero();
                let mut slope = vector::zero();
                let row = counts[0] * (j + counts[1] * k);
                for i in 0..counts[0] {
                    let point = [values.read(row + i), values.read(size + row + i), values.read(2 * size + row + i)];
                    (line, slope) =
                        (vector::scale_add(point, u.at(i), line), vector::scale_add(point, du.at(i), slope));
                }
                plane[0] = vector::scale_add(slope, v.at(j), plane[0]);
                plane[1] = vector::scale_add(line, dv.at(j), plane[1]);
                plane[2] = vector::scale_add(line, v.at(j), plane[2]);
            }
            value = vector::scale_add(plane[2], w.at(k), value);
            tangents[0] = vector::scale_add(plane[0], w.at(k), tangents[0]);
            tangents[1] = vector::scale_add(plane[1], w.at(k), tangents[1]);
            tangents[2] = vector::scale_add(plane[2], dw.at(k), tangents[2]);
        }
        Self { at, value, tangents, square: dot(value, value) }
    }

    #[inline(never)]
    pub fn new(net: Form<T>, at: Vector<T>) -> Self {
        // Fixed kinds get loops of constant length.
        match (net.counts, net.values.first_chunk::<24>(), net.values.first_chunk::<81>()) {
            ([2, 2, 2, _], Some(values), _) if T::FAVOURS_SPEED => Self::evaluate::<2>(values, [2; 4], at),
            ([3, 3, 3, _], _, Some(values)) if T::FAVOURS_SPEED => Self::evaluate::<3>(values, [3; 4], at),
            ([a @ ..=3, b @ ..=3, 1, _], ..) if T::FAVOURS_SPEED => Self::evaluate::<3>(net.values, [a, b, 1, 1], at),
            _ => Self::evaluate::<MOST_CONTROLS>(net.values, net.counts, at),
        }
    }

    pub fn centre(net: Form<T>) -> Self {
        Self::new(net, [T::HALF; 3])
    }

    /// One step of Gauss-Newton within the box, its length corrected by a parabola where curvature misleads it.
    fn step(&self, net: Form<T>, least_gain: T) -> Self {
        let direction = vector::sub(descend_in_box(&self.tangents, self.value, self.at), self.at);
        let along = |length: T| {
            Self::new(net, vector::scale_add(direction, length, self.at).map(|t| t.clamped(T::ZERO, T::ONE)))
        };
        let fall = -dot(self.tangents.map(|tangent| dot(tangent, self.value)), direction);
        if fall < self.square * least_gain * T::of(0.125) {
            return *self;
        }
        let full = along(T::ONE);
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
    pub fn descend(mut self, net: Form<T>, least_gain: T) -> Self {
        for _ in 0..64 {
            let next = self.step(net, least_gain);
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
