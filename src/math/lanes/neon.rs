//! NEON lanes. Every 64-bit Arm system that has floating point has them, which makes each intrinsic safe to call.
#![allow(unsafe_code)]

use super::dispatch::Task;
use super::halves::Halves;
use super::{Batch, Doubles, Lanes, Loadable, MAX_WIDTH, views};
use core::arch::aarch64::*;
use core::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Neon(float64x2_t);

#[derive(Clone, Copy)]
#[repr(transparent)]
struct NeonSingles(float32x4_t);

#[inline(never)]
pub fn run<J: Task>(task: &mut J) -> J::Output {
    task.run::<Neon>()
}

macro_rules! methods {
    ($($method:ident($($argument:ident)?) $intrinsic:ident),*) => {
        $(#[inline(always)]
        fn $method(self $(, $argument: Self)?) -> Self {
            Self(unsafe { $intrinsic(self.0 $(, $argument.0)?) })
        })*
    };
}

macro_rules! lanes {
    ($lanes:ident $scalar:ident: $splat:ident $lane:ident $fma:ident, |$a:ident, $b:ident| $below:expr,
        operators: $($operator:ident $method:ident $arguments:tt $intrinsic:ident),*; $($methods:tt)*) => {
        $(impl $operator for $lanes {
            type Output = Self;

            methods!($method $arguments $intrinsic);
        })*

        impl Lanes for $lanes {
            type Scalar = $scalar;
            const WIDTH: usize = size_of::<Self>() / size_of::<$scalar>();

            #[inline(always)]
            fn splat(value: $scalar) -> Self {
                Self(unsafe { $splat(value) })
            }

            #[inline(never)]
            fn out_of_line(body: &mut impl FnMut()) {
                body();
            }

            #[inline(always)]
            fn first(self) -> $scalar {
                unsafe { $lane::<0>(self.0) }
            }

            #[inline(always)]
            fn times_plus(self, factor: Self, addend: Self) -> Self {
                Self(unsafe { $fma(addend.0, self.0, factor.0) })
            }

            #[inline(always)]
            fn below(self, other: Self) -> u32 {
                let ($a, $b) = (self.0, other.0);
                unsafe { $below }
            }

            methods!($($methods)*);
        }
    };
}

lanes!(Neon f64: vdupq_n_f64 vgetq_lane_f64 vfmaq_f64,
    |a, b| vaddvq_u64(vandq_u64(vcltq_f64(a, b), vld1q_u64([1, 2].as_ptr()))) as u32,
    operators: Add add(other) vaddq_f64, Sub sub(other) vsubq_f64, Mul mul(other) vmulq_f64, Div div(other) vdivq_f64,
        Neg neg() vnegq_f64;
    magnitude() vabsq_f64, lesser(other) vminq_f64, greater(other) vmaxq_f64, root() vsqrtq_f64);
lanes!(NeonSingles f32: vdupq_n_f32 vgetq_lane_f32 vfmaq_f32,
    |a, b| vaddvq_u32(vandq_u32(vcltq_f32(a, b), vld1q_u32([1, 2, 4, 8].as_ptr()))),
    operators: Add add(other) vaddq_f32, Sub sub(other) vsubq_f32, Mul mul(other) vmulq_f32, Div div(other) vdivq_f32,
        Neg neg() vnegq_f32;
    magnitude() vabsq_f32, lesser(other) vminq_f32, greater(other) vmaxq_f32, root() vsqrtq_f32);

impl Doubles for Neon {
    #[inline(always)]
    fn load(values: &[f64; MAX_WIDTH]) -> Self {
        Self(unsafe { vld1q_f64(values.as_ptr()) })
    }

    #[inline(always)]
    fn store(self) -> [f64; MAX_WIDTH] {
        let mut values = [0.0; MAX_WIDTH];
        unsafe { vst1q_f64(values.as_mut_ptr(), self.0) };
        values
    }

    #[inline(always)]
    fn swapped(self, _bit: usize) -> Self {
        Self(unsafe { vextq_f64::<1>(self.0, self.0) })
    }
}

/// A point's first two values and its last two.
#[inline(always)]
fn halves(point: [f64; 4]) -> [float64x2_t; 2] {
    unsafe { [vld1q_f64(point.as_ptr()), vld1q_f64(point.as_ptr().add(2))] }
}

impl Loadable for Neon {
    views!(as_scalars);

    #[inline(always)]
    fn transpose(point: impl Fn(usize) -> [f64; 4]) -> [Self; 3] {
        let ([xy0, z0], [xy1, z1]) = (halves(point(0)), halves(point(1)));
        unsafe { [Self(vzip1q_f64(xy0, xy1)), Self(vzip2q_f64(xy0, xy1)), Self(vzip1q_f64(z0, z1))] }
    }
}

impl Loadable for NeonSingles {
    views!(as_scalars);

    #[inline(always)]
    fn transpose(point: impl Fn(usize) -> [f64; 4]) -> [Self; 3] {
        let low = Neon::transpose(&point);
        let high = Neon::transpose(
            #[inline(always)]
            |lane| point(lane + 2),
        );
        each!(c => Self(unsafe { vcvt_high_f32_f64(vcvt_f32_f64(low[c].0), high[c].0) }))
    }
}

impl Batch for Neon {
    type Singles = NeonSingles;
    type Four = Halves<Self>;
    type Eight = Halves<Self::Four>;

    views!(in_scalars);
}
