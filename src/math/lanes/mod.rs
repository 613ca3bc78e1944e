//! One number or a SIMD register of them, so that an algorithm is written once for every width.
//!
//! Code that is generic over [`Lanes`] must be `#[inline(always)]`, closures included: a function that is left
//! standing is compiled without the instruction set and runs many times slower.

pub(crate) mod dispatch;
pub(crate) mod halves;
#[cfg(neon_lanes)]
mod neon;
pub(crate) mod points;
mod scalar;
pub(crate) mod unfused;
#[cfg(x86_lanes)]
mod x86;

use super::Float;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// The most lanes of f64.
pub const MAX_WIDTH: usize = 8;
/// Whether this target has any instruction set but the portable one.
pub const HAS_LANES: bool = cfg!(any(x86_lanes, neon_lanes));

pub trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    type Scalar: Float;
    const WIDTH: usize;
    const ALL: u32 = (1 << Self::WIDTH) - 1;
    const IS_SCALAR: bool = Self::WIDTH == 1;

    fn splat(value: Self::Scalar) -> Self;
    /// Calls the body as a function of its own, compiled for these lanes.
    fn out_of_line(body: &mut impl FnMut());
    /// The value in lane 0.
    fn first(self) -> Self::Scalar;
    /// self * factor + addend, fused or not. Error bounds assume two roundings.
    fn times_plus(self, factor: Self, addend: Self) -> Self;
    fn magnitude(self) -> Self;
    /// The lesser of two. A NaN may be dropped.
    fn lesser(self, other: Self) -> Self;
    /// The greater of two. A NaN may be dropped.
    fn greater(self, other: Self) -> Self;
    fn root(self) -> Self;
    /// One bit for each lane in which self < other.
    fn below(self, other: Self) -> u32;

    #[inline(always)]
    fn constant(value: f32) -> Self {
        Self::splat(Self::Scalar::of(value))
    }

    /// The root of a normal number, or up to 7% more where that is quicker.
    #[inline(always)]
    fn generous_root(self) -> Self {
        self.root()
    }

    #[inline(always)]
    fn clamped(self, low: Self, high: Self) -> Self {
        self.greater(low).lesser(high)
    }
}

/// Runs a kernel. One lane always calls a single shared copy of it. SIMD lanes do if it is `large`, which also keeps its
/// temporaries out of the caller's frame.
#[inline(always)]
pub fn kernel<V: Lanes>(large: bool, mut body: impl FnMut()) {
    if V::IS_SCALAR || large { V::out_of_line(&mut body) } else { body() }
}

/// A hint that `count` values from `start` on, which need not exist, will soon be read.
#[inline(always)]
pub fn prefetch<V>(values: &[V], start: usize, count: usize) {
    for line in 0..(count * size_of::<V>()).div_ceil(64) {
        let _address = values.as_ptr().wrapping_add(start).cast::<u8>().wrapping_add(64 * line);
        #[cfg(x86_lanes)]
        x86::prefetch(_address);
    }
}

/// Lanes of f64 whose values can be moved about.
pub trait Doubles: Lanes<Scalar = f64> {
    fn load(values: &[f64; MAX_WIDTH]) -> Self;
    fn store(self) -> [f64; MAX_WIDTH];
    /// Lane l gets the value of lane l ^ bit, for a power of two below the width.
    fn swapped(self, bit: usize) -> Self;
}

/// Lanes that can be filled with a point each.
pub trait Loadable: Lanes {
    /// The first three of each lane's four values, rounded if the lanes are of f32.
    fn transpose(point: impl Fn(usize) -> [f64; 4]) -> [Self; 3];
    /// The lanes of each value in turn.
    fn as_scalars(values: &mut [Self]) -> &mut [Self::Scalar];
}

/// One register of f64, and the other lanes that its instruction set offers.
pub trait Batch: Doubles + Loadable {
    type Singles: Loadable<Scalar = f32>;
    type Four: Doubles;
    type Eight: Doubles;

    /// As many whole registers as lie in the values.
    fn in_scalars(values: &mut [f64]) -> &mut [Self];
}

/// The methods that view registers as their lanes and back, for a type that is nothing but its lanes.
#[cfg(any(x86_lanes, neon_lanes))]
macro_rules! views {
    (as_scalars) => {
        #[inline(always)]
        fn as_scalars(values: &mut [Self]) -> &mut [Self::Scalar] {
            unsafe { core::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), Self::WIDTH * values.len()) }
        }
    };
    (in_scalars) => {
        #[inline(always)]
        fn in_scalars(values: &mut [f64]) -> &mut [Self] {
            unsafe { values.align_to_mut().1 }
        }
    };
}

#[cfg(any(x86_lanes, neon_lanes))]
use views;
