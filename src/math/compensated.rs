//! Numbers of twice the precision, as the unevaluated sum of two floats (Dekker 1971).
//!
//! Each operation errs by at most [`ERROR_GAIN`] u² times the magnitudes of its operands' sum, product or quotient.

use super::Float;
use core::ops::{Add, Div, Mul, Neg, Sub};

pub const ERROR_GAIN: f64 = 16.0;

/// The rounded value, and the rest.
#[derive(Clone, Copy, Default)]
pub struct Compensated<T = f64> {
    pub high: T,
    pub low: T,
}

impl<T: Float> Compensated<T> {
    pub const ZERO: Self = Self::exactly(T::ZERO);

    pub const fn exactly(high: T) -> Self {
        Self { high, low: T::ZERO }
    }

    /// a + b, exactly.
    #[inline(always)]
    pub fn sum(a: T, b: T) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// a b, exactly unless it underflows.
    #[inline(always)]
    pub fn product(a: T, b: T) -> Self {
        let halves = |x: T| {
            let spread = x * (T::pow2(T::DIGITS.div_ceil(2) as i32) + T::ONE);
            let upper = spread - (spread - x);
            (upper, x - upper)
        };
        let high = a * b;
        let (a1, a0) = halves(a);
        let (b1, b0) = halves(b);
        Self { high, low: (((a1 * b1 - high) + a1 * b0) + a0 * b1) + a0 * b0 }
    }
}

/// The form in which a workspace holds one.
impl<T> From<[T; 2]> for Compensated<T> {
    #[inline(always)]
    fn from([high, low]: [T; 2]) -> Self {
        Self { high, low }
    }
}

impl<T> From<Compensated<T>> for [T; 2] {
    #[inline(always)]
    fn from(Compensated { high, low }: Compensated<T>) -> Self {
        [high, low]
    }
}

impl<T: Float> Add for Compensated<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let Self { high, low } = Self::sum(self.high, other.high);
        Self::sum(high, low + (self.low + other.low))
    }
}

impl<T: Float> Neg for Compensated<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<T: Float> Sub for Compensated<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Float> Mul for Compensated<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self { high, low } = Self::product(self.high, other.high);
        Self { high, low: low + (self.high * other.low + self.low * other.high) }
    }
}

impl<T: Float> Div for Compensated<T> {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let first = self.high / divisor.high;
        Self::sum(first, (self - divisor * Self::exactly(first)).high / divisor.high)
    }
}
