//! One lane, for any processor.

use super::halves::Halves;
use super::{Batch, Doubles, Lanes, Loadable, MAX_WIDTH, widened};
use crate::math::Float;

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

        impl Loadable for $float {
            no_origins!();

            #[inline(always)]
            fn transpose<T: Float>(point: impl Fn(usize) -> [T; 4], _: &()) -> [Self; 3] {
                let [x, y, z, _] = widened(point(0));
                [x as Self, y as Self, z as Self]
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

impl Batch for f64 {
    type Singles = f32;
    type Four = Halves<Halves<f64>>;
    type Eight = Halves<Self::Four>;

    #[inline(always)]
    fn in_scalars(values: &mut [f64]) -> &mut [Self] {
        values
    }
}
