//! Exact scaling by powers of two, which keeps products of coordinates clear of overflow and underflow.

use super::Float;
use crate::Error;

/// The power of two by which some values were multiplied.
#[derive(Clone, Copy)]
pub struct Scale {
    pub exponent: i32,
}

impl Scale {
    pub const ONE: Self = Self { exponent: 0 };

    /// The scale that brings the largest value to about 2^target. It reads only bits, so no NaN trips a trap.
    #[inline]
    pub fn of<'a, T: Float>(values: impl IntoIterator<Item = &'a T>, target: i32) -> Result<Self, Error> {
        let largest = values.into_iter().fold(-T::MAX_EXPONENT, |largest, value| largest.max(value.exponent()));
        if largest > T::MAX_EXPONENT { Err(Error::BadInput) } else { Ok(Self { exponent: target - largest }) }
    }

    /// Exact, but for results so far below the largest that they underflow.
    #[inline]
    pub fn apply<T: Float>(self, value: T) -> T {
        // Past this, a subnormal that the processor reads as zero would matter.
        if self.exponent > T::MAX_EXPONENT / 2 {
            value.lift() * T::pow2(self.exponent + 1 - T::MAX_EXPONENT)
        } else if self.exponent < 1 - T::MAX_EXPONENT {
            value * T::HALF * T::pow2(self.exponent + 1)
        } else {
            value * T::pow2(self.exponent)
        }
    }

    #[inline(never)]
    pub fn apply_to<T: Float>(self, values: &mut [T]) {
        for value in values {
            *value = self.apply(*value);
        }
    }

    /// Undoes the scale on a quantity of dimension length^power, or returns `None` if it leaves the normal range.
    #[inline]
    pub fn undo<T: Float>(self, value: T, power: i32) -> Option<T> {
        if self.exponent == 0 || value == T::ZERO {
            return Some(value);
        }
        let shift = -self.exponent * power;
        let fits = (value.exponent() + shift).abs() < T::MAX_EXPONENT;
        fits.then(|| value * T::pow2(shift / 2) * T::pow2(shift - shift / 2))
    }

    /// Like `undo`, but a result out of range is held at the end of the range, with its sign.
    #[inline]
    pub fn undo_saturating<T: Float>(self, value: T, power: i32) -> T {
        self.undo(value, power).unwrap_or_else(|| {
            let limit = if self.overflows(value, power) { T::MAX } else { T::MIN_POSITIVE };
            if value < T::ZERO { -limit } else { limit }
        })
    }

    /// Like `undo`, but a result out of range is replaced by a lower bound of it.
    #[inline]
    pub fn undo_downward<T: Float>(self, value: T, power: i32) -> T {
        if self.exponent == 0 { value } else { self.undo_any_downward(value, power) }
    }

    #[inline(never)]
    fn undo_any_downward<T: Float>(self, value: T, power: i32) -> T {
        self.undo(value, power).unwrap_or_else(|| match (value < T::ZERO, self.overflows(value, power)) {
            (true, true) => -T::INFINITY,
            (true, false) => -T::MIN_POSITIVE,
            (false, true) => T::pow2(T::MAX_EXPONENT),
            (false, false) => T::ZERO,
        })
    }

    fn overflows<T: Float>(self, value: T, power: i32) -> bool {
        value.exponent() > self.exponent * power
    }
}

/// Scales the values in place so that the largest is about 2^target.
#[inline(never)]
pub fn normalise<T: Float>(values: &mut [T], target: i32) -> Result<Scale, Error> {
    let scale = Scale::of(values.iter(), target)?;
    scale.apply_to(values);
    Ok(scale)
}

/// For points of `space` coordinates, the power of two that lifts each coordinate clear of underflow, which is usually 1.
#[inline(never)]
pub fn lifts<T: Float>(coordinates: &[T], space: usize) -> [T; 3] {
    let shift = 2 * T::DIGITS as i32;
    let is_tiny =
        |c: usize| coordinates.iter().skip(c).step_by(space.max(1)).all(|x| x.exponent() <= shift - T::MAX_EXPONENT);
    each!(c => if c < space && is_tiny(c) { T::pow2(shift) } else { T::ONE })
}
