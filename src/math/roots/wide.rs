//! Floating point with 512 bits, for the rare questions that f64 cannot settle.
//!
//! Results are truncated, so each errs by less than 2^-510 of its larger operand. Sums and products of a few
//! doubles of like size are exact.

use crate::math::Float;
use core::cmp::Ordering;
use core::ops::{Add, Mul, Neg, Sub};

const LIMBS: usize = 8;
const BITS: i32 = 64 * LIMBS as i32;

/// ±0.limbs × 2^exponent, most significant limb first. The top bit is set unless the number is zero.
#[derive(Clone, Copy)]
pub struct Wide {
    limbs: [u64; LIMBS],
    exponent: i32,
    negative: bool,
}

/// The limbs moved `bits` toward the top, or toward the bottom if `bits` is negative.
fn shifted(limbs: &[u64; LIMBS], bits: i32) -> [u64; LIMBS] {
    let whole = bits >> 6;
    let part = bits & 63;
    let limb = |index: i32| u128::from(limbs.get(index as usize).copied().unwrap_or(0));
    core::array::from_fn(|k| ((limb(k as i32 + whole) << 64 | limb(k as i32 + whole + 1)) << part >> 64) as u64)
}

impl Wide {
    pub const ZERO: Self = Self { limbs: [0; LIMBS], exponent: 0, negative: false };

    fn normalised(limbs: [u64; LIMBS], exponent: i32, negative: bool) -> Self {
        let Some((index, top)) = limbs.iter().enumerate().find(|(_, limb)| **limb != 0) else { return Self::ZERO };
        let zeros = 64 * index as i32 + top.leading_zeros() as i32;
        let limbs = if zeros == 0 { limbs } else { shifted(&limbs, zeros) };
        Self { limbs, exponent: exponent.saturating_sub(zeros), negative }
    }

    /// The exact value of a finite double.
    #[inline(never)]
    pub fn new(value: f64) -> Self {
        let fraction = value.to_bits() & ((1 << 52) - 1);
        let subnormal = value.exponent() == -f64::MAX_EXPONENT;
        let mut limbs = [0; LIMBS];
        limbs[0] = if subnormal { fraction << 1 } else { fraction | 1 << 52 };
        Self::normalised(limbs, value.exponent() + 12, value.is_sign_negative())
    }

    pub fn is_zero(&self) -> bool {
        self.limbs[0] == 0
    }

    /// The floor of log2 |x|, and a very negative number for zero.
    pub fn exponent(&self) -> i32 {
        if self.is_zero() { i32::MIN / 4 } else { self.exponent - 1 }
    }

    pub fn times_pow2(self, exponent: i32) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent.saturating_add(exponent), ..self } }
    }

    pub fn abs(self) -> Self {
        Self { negative: false, ..self }
    }

    /// The nearest double, or the end of the normal range with the same sign.
    pub fn to_f64(self) -> f64 {
        let magnitude = self.limbs[0] as f64 * f64::pow2(-64) * f64::pow2(self.exponent.max(-1020));
        if self.negative { -magnitude } else { magnitude }
    }

    /// The quotient to about 50 bits, and zero for a divisor of zero.
    pub fn rough_quotient(self, divisor: Self) -> Self {
        if divisor.is_zero() {
            return Self::ZERO;
        }
        let quotient = Self::new(self.limbs[0] as f64 / (divisor.limbs[0] | 1 << 63) as f64);
        Self { negative: self.negative != divisor.negative, ..quotient }.times_pow2(self.exponent - divisor.exponent)
    }

    fn compare_magnitudes(&self, other: &Self) -> Ordering {
        self.exponent().cmp(&other.exponent()).then_with(|| self.limbs.cmp(&other.limbs))
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.compare_magnitudes(&other).is_lt() { (other, self) } else { (self, other) };
        if small.is_zero() || large.exponent - small.exponent >= BITS {
            return large;
        }
        let sign = if large.negative == small.negative { 1 } else { -1 };
        let mut limbs = shifted(&small.limbs, small.exponent - large.exponent);
        let mut carry = 0i128;
        for (limb, &base) in limbs.iter_mut().zip(&large.limbs).rev() {
            let sum = i128::from(base) + sign * i128::from(*limb) + carry;
            (*limb, carry) = (sum as u64, sum >> 64);
        }
        if carry > 0 {
            limbs = shifted(&limbs, -1);
            limbs[0] |= 1 << 63;
        }
        Self::normalised(limbs, large.exponent + carry as i32, large.negative)
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        // Long multiplication from the lowest limb up, dropping one low limb a row.
        let mut limbs = [0; LIMBS];
        for &factor in self.limbs.iter().rev().skip_while(|&&limb| limb == 0) {
            let mut row = [0; LIMBS + 1];
            let mut carry = 0u128;
            for k in (0..LIMBS).rev() {
                let sum = u128::from(factor) * u128::from(other.limbs[k]) + u128::from(limbs[k]) + carry;
                (row[k + 1], carry) = (sum as u64, sum >> 64);
            }
            row[0] = carry as u64;
            limbs = core::array::from_fn(|k| row[k]);
        }
        Self::normalised(limbs, self.exponent.saturating_add(other.exponent), self.negative != other.negative)
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self { negative: !self.negative && !self.is_zero(), ..self }
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl PartialEq for Wide {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Wide {
    #[inline(never)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(match (self.negative, other.negative) {
            (false, false) => self.compare_magnitudes(other),
            (true, true) => other.compare_magnitudes(self),
            (mine, theirs) => theirs.cmp(&mine),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigInt;
    use num_rational::BigRational;
    use num_traits::{Pow, Signed};

    fn exact(x: Wide) -> BigRational {
        let integer = x.limbs.iter().fold(BigInt::ZERO, |high, &limb| (high << 64) + limb);
        let two = BigRational::from_integer(2.into());
        BigRational::from_integer(if x.negative { -integer } else { integer }) * two.pow(x.exponent - BITS)
    }

    #[test]
    fn doubles_convert_exactly() {
        for x in [0.0, -0.0, 1.0, -0.1, 5e-324, 2.5e-310, f64::MAX] {
            assert_eq!(exact(Wide::new(x)), BigRational::from_float(x).unwrap());
        }
        assert_eq!(Wide::new(-0.1).to_f64(), -0.1);
    }

    #[test]
    fn operations_keep_510_bits() {
        let bound = BigRational::new(1.into(), BigInt::from(1) << 510);
        let (mut a, mut b) = (Wide::new(0.7), Wide::new(-1.3));
        for k in 0..400 {
            let (x, y) = (exact(a), exact(b));
            assert!((exact(a * b) - &x * &y).abs() <= (&x * &y).abs() * &bound);
            assert!((exact(a - b) - (&x - &y)).abs() <= x.abs().max(y.abs()) * &bound);
            assert_eq!(a.partial_cmp(&b), x.partial_cmp(&y));
            let next = a * b + Wide::new(f64::from(k % 7) - 3.1);
            (a, b) = (b, next.times_pow2(k * 37 % 150 - 75 - next.exponent()));
        }
        assert!((a - a).is_zero());
    }
}
