//! NEON lanes. Every 64-bit Arm system that has floating point has them, which makes each intrinsic safe to call.
#![allow(unsafe_code)]

use super::halves::Halves;
use super::{Batch, Doubles, Lanes, Loadable, MAX_WIDTH, SimdKernel, widened};
use crate::math::Float;
use core::arch::aarch64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Neon(float64x2_t);

#[derive(Clone, Copy)]
#[repr(transparent)]
struct NeonSingles(float32x4_t);

#[inline(never)]
pub fn run<Kernel: SimdKernel>(kernel: &mut Kernel) -> Kernel::Output {
    kernel.run::<Neon>()
}

#[inline(never)]
fn call(body: &mut impl FnMut()) {
    body();
}

register_lanes!(Neon of f64, |a, b, c| {
    out_of_line: call,
    splat: vdupq_n_f64,
    first: vgetq_lane_f64::<0>,
    operators: [vaddq_f64, vsubq_f64, vmulq_f64, vdivq_f64],
    neg: vnegq_f64(a),
    times_plus: vfmaq_f64(c, a, b),
    magnitude: vabsq_f64(a),
    lesser: vminq_f64,
    greater: vmaxq_f64,
    root: vsqrtq_f64,
    below: vaddvq_u64(vandq_u64(vcltq_f64(a, b), vld1q_u64([1, 2].as_ptr()))),
});

register_lanes!(NeonSingles of f32, |a, b, c| {
    out_of_line: call,
    splat: vdupq_n_f32,
    first: vgetq_lane_f32::<0>,
    operators: [vaddq_f32, vsubq_f32, vmulq_f32, vdivq_f32],
    neg: vnegq_f32(a),
    times_plus: vfmaq_f32(c, a, b),
    magnitude: vabsq_f32(a),
    lesser: vminq_f32,
    greater: vmaxq_f32,
    root: vsqrtq_f32,
    below: vaddvq_u32(vandq_u32(vcltq_f32(a, b), vld1q_u32([1, 2, 4, 8].as_ptr()))),
});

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
fn halves<T: Float>(point: [T; 4]) -> [float64x2_t; 2] {
    let point = widened(point);
    unsafe { [vld1q_f64(point.as_ptr()), vld1q_f64(point.as_ptr().add(2))] }
}

impl Loadable for Neon {
    no_origins!();

    #[inline(always)]
    fn transpose<T: Float>(point: impl Fn(usize) -> [T; 4], _: &()) -> [Self; 3] {
        let ([xy0, z0], [xy1, z1]) = (halves(point(0)), halves(point(1)));
        unsafe { [Self(vzip1q_f64(xy0, xy1)), Self(vzip2q_f64(xy0, xy1)), Self(vzip1q_f64(z0, z1))] }
    }
}

impl Loadable for NeonSingles {
    type Doubles = Neon;
    type Origins = [[Neon; 3]; 2];

    #[inline(always)]
    fn origins<T: Float>(point: impl Fn(usize) -> [T; 4]) -> Self::Origins {
        let upper = Neon::transpose(
            #[inline(always)]
            |lane| point(lane + 2),
            &(),
        );
        [Neon::transpose(&point, &()), upper]
    }

    #[inline(always)]
    fn transpose<T: Float>(point: impl Fn(usize) -> [T; 4], [first, second]: &Self::Origins) -> [Self; 3] {
        let [low, high] = Self::origins(point);
        each!(c => Self(unsafe { vcvt_high_f32_f64(vcvt_f32_f64((low[c] - first[c]).0), (high[c] - second[c]).0) }))
    }
}

impl Batch for Neon {
    type Singles = NeonSingles;
    type Four = Halves<Self>;
    type Eight = Halves<Self::Four>;

    #[inline(always)]
    fn in_scalars(values: &mut [f64]) -> &mut [Self] {
        unsafe { values.align_to_mut().1 }
    }
}
