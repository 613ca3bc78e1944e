//! The constants and bit operations of `f32` and `f64`.

use super::{Float, Real};

impl Real for f32 {}
impl Real for f64 {}

macro_rules! float {
    ($float:ident, $bits:ty, $atan2:path, ordinary: $ordinary:expr, finest: $finest:expr, $bounds:expr, $inside:expr, $by_width:expr, $place:tt) => {
        impl Float for $float {
            const ZERO: Self = 0.0;
            const HALF: Self = 0.5;
            const ONE: Self = 1.0;
            const UNIT: Self = $float::EPSILON / 2.0;
            const MAX: Self = $float::MAX;
            const MIN_POSITIVE: Self = $float::MIN_POSITIVE;
            const INFINITY: Self = $float::INFINITY;
            const DIGITS: u32 = $float::MANTISSA_DIGITS;
            const MAX_EXPONENT: i32 = $float::MAX_EXP - 1;
            const ORDINARY: i32 = $ordinary;
            const FINEST: Self = 1.0 / (1u64 << $finest) as Self;
            const TOLERANCE: Self = $bounds;
            const INSIDE_TOLERANCE: Self = $inside;
            const STEP_TOLERANCE: Self = 0.01;

            #[inline(always)]
            fn of(value: f32) -> Self {
                value.into()
            }

            #[inline(always)]
            fn widen(self) -> f64 {
                self.into()
            }

            #[inline(always)]
            fn narrow(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn exponent(self) -> i32 {
                (self.to_bits() << 1 >> Self::MANTISSA_DIGITS) as i32 - Self::MAX_EXPONENT
            }

            #[inline(always)]
            fn pow2(exponent: i32) -> Self {
                let biased = exponent.clamp(1 - Self::MAX_EXPONENT, Self::MAX_EXPONENT) + Self::MAX_EXPONENT;
                Self::from_bits((biased as $bits) << (Self::MANTISSA_DIGITS - 1))
            }

            fn lift(self) -> Self {
                if self.exponent() > -Self::MAX_EXPONENT {
                    return self * Self::pow2(Self::MAX_EXPONENT - 1);
                }
                // A subnormal's fraction bits, under the exponent of 1, read 1 + x * 2^(MAX_EXPONENT - 1).
                let one_more = Self::from_bits(self.to_bits() | Self::ONE.to_bits());
                one_more - Self::ONE.copysign(one_more)
            }

            fn atan2(self, x: Self) -> Self {
                $atan2(self, x)
            }

            #[inline(always)]
            fn by_width(values: &[Self]) -> (&[f32], &[f64]) {
                $by_width(values)
            }

            #[inline(always)]
            fn of_width<'a>(singles: &'a [f32], doubles: &'a [f64]) -> &'a [Self] {
                (singles, doubles).$place
            }
        }
    };
}

float!(f32, u32, libm::atan2f, ordinary: 14, finest: 22, 1e-3, 1e-5, |values| (values, [].as_slice()), 0);
float!(f64, u64, libm::atan2, ordinary: 100, finest: 48, 1e-6, 1e-10, |values| ([].as_slice(), values), 1);
