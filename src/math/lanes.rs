//! One number or a SIMD register of them, so that an algorithm is written once for every width.
//!
//! Code that is generic over [`Lanes`] must be `#[inline(always)]`, closures included: a function that is left
//! standing is compiled without the instruction set and runs many times slower.

use super::Float;
use super::halves::Halves;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// The most lanes of f64.
pub const MAX_WIDTH: usize = 8;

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
        super::x86::prefetch(_address);
    }
}

/// Lanes of f64 whose values can be moved about.
pub trait Doubles: Lanes<Scalar = f64> {
    fn load(values: &[f64; MAX_WIDTH]) -> Self;
    fn store(self) -> [f64; MAX_WIDTH];
    /// Lane l gets the value of lane l ^ bit, for a power of two below the width.
    fn swapped(self, bit: usize) -> Self;
}

/// Lanes of f32 that are filled by rounding f64.
pub trait Singles: Lanes<Scalar = f32> {
    /// The first three of each lane's four values.
    fn rounded(point: impl Fn(usize) -> [f64; 4]) -> [Self; 3];
    /// Whether the numbers fill whole registers, and each less `base` lies from 0 to under `count`.
    fn all_within(numbers: &[i32], base: i32, count: u32) -> bool;
    /// Whether each row of eight numbers has, wherever `sources` is not negative, the one at that place in the row
    /// before. There is a row for each lane.
    fn rows_repeat(numbers: &[i32], sources: &[i32; 8]) -> bool;
    /// Every point moved up a lane, and `first` rounded into lane 0.
    fn preceded(points: [Self; 3], first: [f64; 4]) -> [Self; 3];
}

/// One register of f64, and the other lanes that its instruction set offers.
pub trait Batch: Doubles {
    type Singles: Singles;
    type Eight: Doubles;

    /// The lanes of each value in turn.
    fn as_scalars(values: &mut [Self]) -> &mut [f64];
    /// The first three of each lane's four values.
    fn transpose<'a>(point: impl Fn(usize) -> &'a [f64; 4]) -> [Self; 3];
}

macro_rules! one_lane {
    ($float:ident, $sqrt:path) => {
        impl Lanes for $float {
            type Scalar = Self;
            const WIDTH: usize = 1;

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

impl Doubles for f64 {
    #[inline(always)]
    fn load(values: &[f64; MAX_WIDTH]) -> Self {
        values[0]
    }

    #[inline(always)]
    fn store(self) -> [f64; MAX_WIDTH] {
        [self; MAX_WIDTH]
    }

    #[inline(always)]
    fn swapped(self, _bit: usize) -> Self {
        self
    }
}

impl Singles for f32 {
    #[inline(always)]
    fn rounded(point: impl Fn(usize) -> [f64; 4]) -> [Self; 3] {
        let [x, y, z, _] = point(0);
        [x as f32, y as f32, z as f32]
    }

    #[inline(always)]
    fn all_within(numbers: &[i32], base: i32, count: u32) -> bool {
        numbers.iter().all(|number| (number.wrapping_sub(base) as u32) < count)
    }

    #[inline(always)]
    fn rows_repeat(_numbers: &[i32], _sources: &[i32; 8]) -> bool {
        true
    }

    #[inline(always)]
    fn preceded(_points: [Self; 3], first: [f64; 4]) -> [Self; 3] {
        Self::rounded(|_| first)
    }
}

impl Batch for f64 {
    type Singles = f32;
    type Eight = Halves<Halves<Halves<f64>>>;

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
