//! The elementary functions of the measures, accurate or approximate. No verdict uses the approximate ones.

use crate::math::Float;
use crate::math::exact::{self, Span};
use crate::math::vector::{self, Vector};

pub trait Functions<T: Float> {
    fn sqrt(x: T) -> T;
    /// The angle in [0, π] whose sine and cosine are in the ratio of `sine` ≥ 0 and `cosine`.
    fn angle(sine: T, cosine: T) -> T;
    fn cross(a: Span<T>, b: Span<T>) -> Vector<T>;
    fn triple(a: Span<T>, b: Span<T>, c: Span<T>) -> T;

    fn norm(a: Vector<T>) -> T {
        Self::sqrt(vector::dot(a, a))
    }
}

pub struct Accurate;

impl<T: Float> Functions<T> for Accurate {
    fn sqrt(x: T) -> T {
        x.root()
    }

    fn angle(sine: T, cosine: T) -> T {
        sine.atan2(cosine)
    }

    fn cross(a: Span<T>, b: Span<T>) -> Vector<T> {
        exact::cross(a, b)
    }

    fn triple(a: Span<T>, b: Span<T>, c: Span<T>) -> T {
        exact::triple(a, b, c)
    }
}

#[cfg(feature = "micromath")]
pub struct Approximate;

#[cfg(feature = "micromath")]
impl Functions<f32> for Approximate {
    fn sqrt(x: f32) -> f32 {
        micromath::F32(x).sqrt().0
    }

    fn angle(sine: f32, cosine: f32) -> f32 {
        // micromath squares its arguments, and has no answer at the origin.
        let size = f32::pow2(-sine.exponent().max(cosine.exponent()));
        if sine == 0.0 && cosine == 0.0 {
            0.0
        } else {
            micromath::F32(sine * size).atan2(micromath::F32(cosine * size)).0.abs()
        }
    }

    fn cross(a: Span<f32>, b: Span<f32>) -> Vector<f32> {
        vector::cross(exact::difference(a), exact::difference(b))
    }

    fn triple(a: Span<f32>, b: Span<f32>, c: Span<f32>) -> f32 {
        vector::dot(Self::cross(a, b), exact::difference(c))
    }
}
