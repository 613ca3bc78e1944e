//! An element's number and box in 32 bytes, so that the mesh is read only once.
//!
//! Three words hold the box's centre, as whole numbers in the same order as the doubles. The last holds the element's
//! number in 31 bits, and the exponent of each half-side in 11. A half-side is rounded up to 8 bits of fraction, which
//! take the place of the centre's last 8.

use super::boxes::Aabb;
use crate::math::vector::{self, Vector};
use crate::math::{Lanes, Row};
use core::array::from_fn;

pub type Record = [[u8; 8]; 4];

pub const RECORD_BYTES: usize = size_of::<Record>();
pub const MAX_ELEMENTS: usize = i32::MAX as usize;

const FRACTION: i64 = 0xff;
/// How many of a half-side's bits are dropped.
const DROPPED: u32 = 44;

/// Turns the bits of a double into a number that rises with it, and back.
#[inline(always)]
fn ordered(bits: i64) -> i64 {
    bits ^ (bits >> 63 & i64::MAX)
}

#[inline(always)]
fn centre_of(key: i64) -> f64 {
    f64::from_bits((ordered(key) & !FRACTION) as u64)
}

#[inline(always)]
pub fn new(element: usize, aabb: &Aabb) -> Record {
    let mut words = [element as i64; 4];
    let centre = vector::add(aabb.low, aabb.half_sides());
    for c in 0..3 {
        let key = ordered(centre[c].clamped(f64::MIN, f64::MAX).to_bits() as i64) & !FRACTION;
        let half_side = (aabb.high[c] - centre_of(key)).greater(centre_of(key) - aabb.low[c]);
        let code = ((half_side.to_bits() >> DROPPED) + 1).min(f64::INFINITY.to_bits() >> DROPPED) as i64;
        words[c] = key | code & FRACTION;
        words[3] |= code >> 8 << (31 + 11 * c);
    }
    words.map(i64::to_ne_bytes)
}

pub fn element(record: &Record) -> usize {
    u64::from_ne_bytes(record[3]) as usize & MAX_ELEMENTS
}

/// A number that rises with the centre along an axis.
#[inline(always)]
pub fn key(record: &Record, axis: usize) -> i64 {
    i64::from_ne_bytes(record.at(axis))
}

#[inline(always)]
pub fn centre(record: &Record) -> Vector<f64> {
    from_fn(|c| centre_of(key(record, c)))
}

/// The biased exponent of a half-side.
#[inline(always)]
pub fn exponent(record: &Record, axis: usize) -> i32 {
    (u64::from_ne_bytes(record[3]) >> (31 + 11 * axis) & 2047) as i32
}

/// A box that holds the one that was given. Rounding is monotone, so it cannot pass that one's ends.
#[inline(always)]
pub fn aabb(record: &Record) -> Aabb {
    let code = |c: usize| i64::from(exponent(record, c)) << 8 | key(record, c) & FRACTION;
    let centre = centre(record);
    let half_sides = from_fn(|c| f64::from_bits((code(c) as u64) << DROPPED));
    Aabb {
        low: vector::sub(centre, half_sides).map(|x| x.greater(f64::MIN)),
        high: vector::add(centre, half_sides).map(|x| x.lesser(f64::MAX)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_holds_its_box_and_little_more() {
        let sizes =
            [0.0, 1e-307, 1e-120, 0.1, 1.0 - 1e-16, 1.0, 1.0 + 1e-15, 1e9 + 0.3, 1e9 + 0.7, 1e120, 1e308, f64::MAX];
        let ends = || sizes.into_iter().flat_map(|size| [-size, size]);
        for (low, high) in ends().flat_map(|low| ends().map(move |high| (low, high))).filter(|(low, high)| low < high) {
            let record = new(MAX_ELEMENTS, &Aabb { low: [low, -1.0, low], high: [high, 1.0, high] });
            let found = aabb(&record);
            let slack = (0.003 * high - 0.003 * low) + 2e-13 * low.abs().max(high.abs());
            for c in [0, 2] {
                assert!((0.0..=slack).contains(&(low - found.low[c])), "{low} {high}");
                assert!((0.0..=slack).contains(&(found.high[c] - high)), "{low} {high}");
            }
            assert_eq!(element(&record), MAX_ELEMENTS);
        }
    }
}
