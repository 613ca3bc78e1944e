//! Numbers that carry a bound on their own error, in f64 or in wide arithmetic.

use super::wide::Wide;
use crate::math::{Float, Lanes};
use core::cmp::Ordering;
use core::ops::{Add, Mul, Neg, Sub};

/// The arithmetic that elimination needs.
pub trait Number:
    Copy + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    const NOUGHT: Self;
    /// One operation is charged 2^-PRECISION of its result, which leaves slack for the rounding of the bounds.
    const PRECISION: i32;
    /// Roots are found to 2^-ROOT_PRECISION of the greater of their size and 1.
    const ROOT_PRECISION: i32;
    /// Newton's method stops at a step 2^EARLY_STOP times that, since the step itself gains the rest.
    const EARLY_STOP: i32;
    /// Whether a quantity within its error of zero is taken for zero. If not, the caller must try a wider type.
    const FINAL: bool;

    fn exactly(value: f64) -> Self;
    fn absolute(self) -> Self;
    /// The floor of log2 |x|.
    fn log2(self) -> i32;
    fn shifted(self, exponent: i32) -> Self;
    /// The quotient to the precision of a double. It is finite for a divisor of zero.
    fn over(self, divisor: Self) -> Self;
    /// The square root, to within a factor of 2.
    fn rough_root(self) -> Self;

    /// The greater of |x| and 1.
    #[inline]
    fn size(self) -> Self {
        if self.log2() < 0 { Self::exactly(1.0) } else { self.absolute() }
    }
}

impl Number for f64 {
    const NOUGHT: Self = 0.0;
    const PRECISION: i32 = 52;
    const ROOT_PRECISION: i32 = 27;
    const EARLY_STOP: i32 = 9;
    const FINAL: bool = false;

    #[inline]
    fn exactly(value: f64) -> Self {
        value
    }

    #[inline]
    fn absolute(self) -> Self {
        self.abs()
    }

    #[inline]
    fn log2(self) -> i32 {
        self.exponent()
    }

    #[inline]
    fn shifted(self, exponent: i32) -> Self {
        self * f64::pow2(exponent)
    }

    #[inline]
    fn over(self, divisor: Self) -> Self {
        self / (divisor + f64::pow2(-700).copysign(divisor))
    }

    #[inline]
    fn rough_root(self) -> Self {
        self.root()
    }

    #[inline]
    fn size(self) -> Self {
        self.abs().greater(1.0)
    }
}

impl Number for Wide {
    const NOUGHT: Self = Self::ZERO;
    // The 200 spare bits absorb the error of ill-conditioned roots.
    const PRECISION: i32 = 300;
    const ROOT_PRECISION: i32 = 330;
    const EARLY_STOP: i32 = 0;
    const FINAL: bool = true;

    fn exactly(value: f64) -> Self {
        Self::new(value)
    }

    fn absolute(self) -> Self {
        self.abs()
    }

    fn log2(self) -> i32 {
        self.exponent()
    }

    fn shifted(self, exponent: i32) -> Self {
        self.times_pow2(exponent)
    }

    fn over(self, divisor: Self) -> Self {
        self.rough_quotient(divisor)
    }

    fn rough_root(self) -> Self {
        self.times_pow2(-self.exponent() / 2)
    }
}

/// The numbers within `radius` of `mid`.
#[derive(Clone, Copy)]
pub struct Ball<N> {
    pub mid: N,
    pub radius: N,
}

impl<N: Number> Ball<N> {
    pub const ZERO: Self = Self { mid: N::NOUGHT, radius: N::NOUGHT };

    /// A number that was rounded once.
    #[inline]
    pub fn rounded(mid: N) -> Self {
        Self { mid, radius: mid.absolute().shifted(-N::PRECISION) }
    }

    /// `Equal` if the ball holds zero, or a NaN.
    #[inline]
    pub fn sign(&self) -> Ordering {
        i8::from(self.mid > self.radius).cmp(&i8::from(-self.mid > self.radius))
    }

    /// Whether the number is known to be zero, or is taken for it.
    #[inline]
    pub fn vanishes(&self) -> bool {
        if N::FINAL { self.sign().is_eq() } else { self.mid == N::NOUGHT && self.radius == N::NOUGHT }
    }
}
