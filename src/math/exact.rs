//! Products of differences of points that keep their relative accuracy however much they cancel.
//!
//! Each is computed plainly first, and again in wide arithmetic if it has lost more than a sixth of its digits.

use super::Float;
use super::roots::wide::Wide;
use super::vector::{self, Vector};

/// The points from and to which a vector runs.
pub type Span<T> = [Vector<T>; 2];

#[inline(never)]
fn wide<T: Float>([from, to]: Span<T>) -> Vector<Wide> {
    core::array::from_fn(|c| Wide::new(to[c].widen()) - Wide::new(from[c].widen()))
}

#[inline(never)]
fn wide_cross(a: Vector<Wide>, b: Vector<Wide>) -> Vector<Wide> {
    core::array::from_fn(|c| a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3])
}

fn survives<T: Float>(result: T, terms: T) -> bool {
    result > terms * T::pow2(-(T::DIGITS as i32) / 6)
}

pub fn difference<T: Float>([from, to]: Span<T>) -> Vector<T> {
    vector::sub(to, from)
}

/// A cross product whose length is accurate.
pub fn cross<T: Float>(a: Span<T>, b: Span<T>) -> Vector<T> {
    let (u, v) = (difference(a), difference(b));
    let plain = vector::cross(u, v);
    if survives(vector::norm_max(plain), vector::norm_max(u) * vector::norm_max(v)) {
        return plain;
    }
    wide_cross(wide(a), wide(b)).map(|c| T::narrow(c.to_f64()))
}

/// A triple product with the exact sign.
pub fn triple<T: Float>(a: Span<T>, b: Span<T>, c: Span<T>) -> T {
    let (u, v, w) = (difference(a), difference(b), difference(c));
    let plain = vector::triple(u, v, w);
    if survives(plain.magnitude(), vector::norm_max(u) * vector::norm_max(v) * vector::norm_max(w)) {
        return plain;
    }
    let normal = wide_cross(wide(a), wide(b));
    let w = wide(c);
    T::narrow((normal[0] * w[0] + normal[1] * w[1] + normal[2] * w[2]).to_f64())
}
