//! The traits over which every algorithm is written: [`Lanes`] for one number or a SIMD register of them, and [`Float`]
//! for one number alone.

use bytemuck::Pod;
use core::fmt::Debug;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// Code that is generic over this must be `#[inline(always)]`, closures included: a function that is left standing is
/// compiled without the instruction set and runs many times slower.
pub trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    type Scalar: Float;
    const WIDTH: usize;
    const ALL: u32 = (1 << Self::WIDTH) - 1;
    const IS_SCALAR: bool = Self::WIDTH == 1;
    /// Whether they are the SIMD lanes of f32, which hold an element of a mesh less its first node, and rounded.
    const IS_ROUGH: bool = Self::WIDTH > 1 && size_of::<Self::Scalar>() == 4;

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

/// `f32` or `f64`. Each is proved with its own error bounds.
pub trait Real: Float {}

/// What the algorithms need of a scalar. It cannot be named outside the crate, which seals [`Real`].
pub trait Float: Lanes<Scalar = Self> + PartialOrd + Debug + Default + Pod {
    const ZERO: Self;
    const HALF: Self;
    const ONE: Self;
    /// The unit roundoff u: one operation errs by at most u times its result.
    const UNIT: Self;
    const MAX: Self;
    const MIN_POSITIVE: Self;
    const INFINITY: Self;
    const DIGITS: u32;
    const MAX_EXPONENT: i32;
    /// Lengths within 2^±ORDINARY can be raised to the sixth power with room to spare.
    const ORDINARY: i32;
    /// The narrowest box of a search: its ends and their complements are still exact.
    const FINEST: Self;
    const TOLERANCE: Self;
    const INSIDE_TOLERANCE: Self;
    const STEP_TOLERANCE: Self;
    /// Whether a short cut is worth more code. Single precision is for small processors, which would rather have the
    /// flash in either precision.
    const FAVOURS_SPEED: bool = Self::DIGITS > 50 && usize::BITS == 64;

    /// A constant. It is an f32 so that f32 code never touches a double.
    fn of(value: f32) -> Self;
    fn widen(self) -> f64;
    fn narrow(value: f64) -> Self;
    /// The floor of log2 |x|, read from the bits: `-MAX_EXPONENT` for zero and subnormals, and
    /// `MAX_EXPONENT + 1` for NaN and infinity.
    fn exponent(self) -> i32;
    /// 2^exponent, clamped to the normal range.
    fn pow2(exponent: i32) -> Self;
    /// x * 2^(MAX_EXPONENT - 1) for a small x, exact even where the processor reads subnormals as zero.
    fn lift(self) -> Self;
    fn atan2(self, x: Self) -> Self;
    /// The slice itself in the place of its type, and an empty one in the other.
    fn by_width(values: &[Self]) -> (&[f32], &[f64]);
    /// The one of this type.
    fn of_width<'a>(singles: &'a [f32], doubles: &'a [f64]) -> &'a [Self];

    #[inline(always)]
    fn finite(self) -> bool {
        self.exponent() <= Self::MAX_EXPONENT
    }
}
