//! Whole numbers of up to 512 bits, for exact sums of products. Short ones cost little, and nothing is ever shifted.

use crate::math::{Float, Row};

const LIMBS: usize = 8;

#[derive(Clone, Copy)]
pub struct Integer {
    /// The magnitude, least significant limb first.
    limbs: [u64; LIMBS],
    /// How many limbs there are up to the last that is not zero.
    len: usize,
    negative: bool,
}

/// A sum of products, with its positive terms apart from its negative ones. The caller keeps both under 2^512.
#[derive(Clone, Copy)]
pub struct ProductSum([[u64; LIMBS]; 2]);

impl Integer {
    pub const ZERO: Self = Self { limbs: [0; LIMBS], len: 0, negative: false };

    fn of(limbs: [u64; LIMBS], negative: bool) -> Self {
        let len = (1..).zip(limbs).fold(0, |len, (count, limb)| if limb == 0 { len } else { count });
        Self { limbs, len, negative }
    }

    pub fn new(value: i128) -> Self {
        let magnitude = value.unsigned_abs();
        Self::of([magnitude as u64, (magnitude >> 64) as u64, 0, 0, 0, 0, 0, 0], value < 0)
    }

    pub fn is_zero(&self) -> bool {
        self.len == 0
    }

    /// The limb that is so many below the top.
    fn upper(&self, depth: usize) -> u64 {
        self.limbs.get(self.len.wrapping_sub(1 + depth)).copied().unwrap_or(0)
    }

    /// How many bits the magnitude takes.
    pub fn bits(&self) -> i32 {
        (64 * self.len as i32 - self.upper(0).leading_zeros() as i32).max(0)
    }

    /// The number over 2^bits, to within 1.001 u.
    pub fn to_f64(self, bits: i32) -> f64 {
        let top = u128::from(self.upper(0)) << 64 | u128::from(self.upper(1));
        let leading = (top << (self.upper(0).leading_zeros() % 64) >> 65) as i64;
        (if self.negative { -leading } else { leading }) as f64 * f64::pow2(self.bits() - 63 - bits)
    }
}

impl ProductSum {
    pub const ZERO: Self = Self([[0; LIMBS]; 2]);

    #[inline]
    pub fn add(&mut self, x: &Integer, y: &Integer, is_subtracted: bool) {
        let sum = self.0.at_mut(usize::from(x.negative ^ y.negative ^ is_subtracted));
        for (place, &factor) in x.limbs.iter().take(x.len).enumerate() {
            let mut carry = 0;
            for (k, (limb, &other)) in sum.iter_mut().skip(place).zip(&y.limbs).enumerate() {
                if k >= y.len && carry == 0 {
                    break;
                }
                let total = u128::from(factor) * u128::from(other) + u128::from(*limb) + carry;
                (*limb, carry) = (total as u64, total >> 64);
            }
        }
    }

    pub fn total(&self) -> Integer {
        let [positive, negative] = &self.0;
        let difference = |from: &[u64; LIMBS], less: &[u64; LIMBS]| {
            let (mut limbs, mut borrow) = (*from, 0);
            for (limb, &less) in limbs.iter_mut().zip(less) {
                let rest = i128::from(*limb) - i128::from(less) + borrow;
                (*limb, borrow) = (rest as u64, rest >> 64);
            }
            (limbs, borrow < 0)
        };
        match difference(positive, negative) {
            (limbs, false) => Integer::of(limbs, false),
            (_, true) => Integer::of(difference(negative, positive).0, true),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigInt;
    use num_traits::ToPrimitive;

    fn exact(x: &Integer) -> BigInt {
        let magnitude = x.limbs.iter().rev().fold(BigInt::ZERO, |high, &limb| (high << 64) + limb);
        if x.negative { -magnitude } else { magnitude }
    }

    fn cross(pairs: [&Integer; 4]) -> Integer {
        let mut sum = ProductSum::ZERO;
        sum.add(pairs[0], pairs[1], false);
        sum.add(pairs[2], pairs[3], true);
        let ([a, b, c, d], total) = (pairs.map(exact), sum.total());
        assert_eq!(exact(&total), a * b - c * d);
        assert_eq!(total.bits() as u64, exact(&total).bits());
        let (found, nearest) = (total.to_f64(0), exact(&total).to_f64().unwrap());
        assert!((found - nearest).abs() <= f64::EPSILON * nearest.abs(), "{found} is not {nearest}");
        total
    }

    #[test]
    fn sums_of_products_of_five_are_exact() {
        let full = (1 << 96) - 1;
        let seeds = [0, 1, -3, u64::MAX.into(), -(1 << 64), full, -full, 0x9e37_79b9_7f4a_7c15_f39c].map(Integer::new);
        for k in 0..seeds.len().pow(4) {
            let [a, b, c, d] = [0, 3, 6, 9].map(|shift| &seeds[k >> shift & 7]);
            let two = cross([a, b, c, d]);
            let three = cross([&two, a, d, &two]);
            cross([&three, &two, &two, &cross([c, &two, b, b])]);
        }
    }
}
