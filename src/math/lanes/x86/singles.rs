//! Filling the lanes of f32.

use super::{Avx2Singles, Avx512Singles};
use crate::math::{Lanes, Loadable};
use core::arch::x86_64::*;

#[inline(always)]
fn one_rounded(point: [f64; 4]) -> __m128 {
    unsafe { _mm256_cvtpd_ps(_mm256_loadu_pd(point.as_ptr())) }
}

/// The points of a lane and of the fourth after it, side by side.
#[inline(always)]
fn two_rounded(point: &impl Fn(usize) -> [f64; 4], lane: usize) -> __m256 {
    let (low, high) = (one_rounded(point(lane)), one_rounded(point(lane + 4)));
    unsafe { _mm256_set_m128(high, low) }
}

#[inline(always)]
fn four_rounded(point: &impl Fn(usize) -> [f64; 4], lane: usize) -> __m512 {
    let (low, high) = (two_rounded(point, lane), two_rounded(point, lane + 8));
    unsafe { _mm512_insertf32x8::<1>(_mm512_castps256_ps512(low), high) }
}

/// Each 128 bits of four registers are a matrix of four points, which is transposed where it lies.
macro_rules! transpose {
    ($points:ident $low:ident $high:ident $shuffle:ident) => {
        #[inline(always)]
        fn transpose(point: impl Fn(usize) -> [f64; 4]) -> [Self; 3] {
            let (a, b, c, d) = ($points(&point, 0), $points(&point, 1), $points(&point, 2), $points(&point, 3));
            unsafe {
                let (xy_ab, xy_cd, z_ab, z_cd) = ($low(a, b), $low(c, d), $high(a, b), $high(c, d));
                [
                    Self($shuffle::<0b01_00_01_00>(xy_ab, xy_cd)),
                    Self($shuffle::<0b11_10_11_10>(xy_ab, xy_cd)),
                    Self($shuffle::<0b01_00_01_00>(z_ab, z_cd)),
                ]
            }
        }
    };
}

impl Loadable for Avx2Singles {
    transpose!(two_rounded _mm256_unpacklo_ps _mm256_unpackhi_ps _mm256_shuffle_ps);
    views!(as_scalars);
}

impl Loadable for Avx512Singles {
    transpose!(four_rounded _mm512_unpacklo_ps _mm512_unpackhi_ps _mm512_shuffle_ps);
    views!(as_scalars);
}
