//! One number or a SIMD register of them, so that an algorithm is written once for every width.
//!
//! Code that is generic over [`Lanes`] must be `#[inline(always)]`, closures included: a function that is left
//! standing is compiled without the instruction set and runs many times slower.

use super::Float;
use core::ops::{Add, Div, Mul, Neg, Sub};

pub const MAX_WIDTH: usize = 8;

pub trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    type Scalar: Float;
    const IS_SCALAR: bool;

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
        super::x86::prefetch(_address);
    }
}

/// Lanes of f64 that are filled from memory.
pub trait Batch: Lanes<Scalar = f64> {
    const WIDTH: usize;
    const ALL: u32 = (1 << Self::WIDTH) - 1;

    fn load(values: &[f64; MAX_WIDTH]) -> Self;
    fn store(self) -> [f64; MAX_WIDTH];
    /// The lanes of each value in turn.
    fn as_scalars(values: &mut [Self]) -> &mut [f64];
    /// The first three of each lane's four values.
    fn transpose<'a>(point: impl Fn(usize) -> &'a [f64; 4]) -> [Self; 3];
}

macro_rules! one_lane {
    ($float:ident, $sqrt:path) => {
        impl Lanes for $float {
            type Scalar = Self;
            const IS_SCALAR: bool = true;

            #[inline(always)]
            fn splat(value: Self) -> Self {
                value
            }

            #[inline(never)]
            fn out_of_line(body: &mut impl FnMut()) {
                body();
            }

            #[inline(always)]
            fn first(self) -> Self {
                self
            }

            #[inline(always)]
            fn times_plus(self, factor: Self, addend: Self) -> Self {
                self * factor + addend
            }

            #[inline(always)]
            fn magnitude(self) -> Self {
                self.abs()
            }

            #[inline(always)]
            fn lesser(self, other: Self) -> Self {
                if self < other { self } else { other }
            }

            #[inline(always)]
            fn greater(self, other: Self) -> Self {
                if self > other { self } else { other }
            }

            #[inline(always)]
            fn root(self) -> Self {
                $sqrt(self)
            }

            #[inline(always)]
            fn below(self, other: Self) -> u32 {
                u32::from(self < other)
            }
        }
    };
}

one_lane!(f32, libm::sqrtf);
one_lane!(f64, libm::sqrt);

impl Batch for f64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn load(values: &[f64; MAX_WIDTH]) -> Self {
        values[0]
    }

    #[inline(always)]
    fn store(self) -> [f64; MAX_WIDTH] {
        [self; MAX_WIDTH]
    }

    #[inline(always)]
    fn as_scalars(values: &mut [Self]) -> &mut [f64] {
        values
    }

    #[inline(always)]
    fn transpose<'a>(point: impl Fn(usize) -> &'a [f64; 4]) -> [Self; 3] {
        let &[x, y, z, _] = point(0);
        [x, y, z]
    }
}
