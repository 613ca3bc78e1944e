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

/// Runs a large kernel: inlined for SIMD lanes, as it must be, but as one copy for all its scalar callers.
#[inline(always)]
pub fn kernel<V: Lanes>(mut body: impl FnMut()) {
    #[inline(never)]
    fn shared(body: &mut impl FnMut()) {
        body();
    }
    if const { V::IS_SCALAR } { shared(&mut body) } else { body() }
}

/// Lanes of f64 that are filled from memory.
pub trait Batch: Lanes<Scalar = f64> {
    const WIDTH: usize;
    const ALL: u32 = (1 << Self::WIDTH) - 1;

    fn load(values: &[f64; MAX_WIDTH]) -> Self;
    fn store(self) -> [f64; MAX_WIDTH];
    /// The x, y and z of one point a lane, or `None` if a number is out of range.
    fn gather(points: &Triples, number: impl Fn(usize) -> u64) -> Option<[Self; 3]>;
}

/// Interleaved points that can each be read as four doubles, the last of them unused.
#[derive(Clone, Copy)]
pub struct Triples<'a> {
    values: &'a [f64],
    stride: usize,
    /// Invariant: `number * stride + 4 <= values.len()` for every number below it.
    count: u64,
}

impl<'a> Triples<'a> {
    /// Covers the first `count` points, less any that lie too near the end of `values`.
    pub fn new(values: &'a [f64], stride: usize, count: usize) -> Self {
        let readable = values.len().checked_sub(4).and_then(|last| last.checked_div(stride)).map_or(0, |n| n + 1);
        Self { values, stride, count: count.min(readable) as u64 }
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn get(&self, number: u64) -> Option<&'a [f64; 4]> {
        // SAFETY: the invariant of `count` keeps all four values in the slice.
        (number < self.count).then(|| unsafe { &*self.values.as_ptr().add(number as usize * self.stride).cast() })
    }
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
    fn gather(points: &Triples, number: impl Fn(usize) -> u64) -> Option<[Self; 3]> {
        let &[x, y, z, _] = points.get(number(0))?;
        Some([x, y, z])
    }
}
