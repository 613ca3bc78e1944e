//! Filling the lanes of f32, and testing as many whole numbers.

use super::{Avx2Singles, Avx512Singles};
use crate::math::Singles;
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
macro_rules! rounded {
    ($points:ident $low:ident $high:ident $shuffle:ident) => {
        #[inline(always)]
        fn rounded(point: impl Fn(usize) -> [f64; 4]) -> [Self; 3] {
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

#[inline(always)]
fn eight(numbers: &[i32; 8]) -> __m256i {
    unsafe { _mm256_loadu_si256(numbers.as_ptr().cast()) }
}

#[inline(always)]
fn rows_repeat(numbers: &[i32], sources: &[i32; 8]) -> bool {
    let (rows, sources) = (numbers.as_chunks::<8>().0, eight(sources));
    unsafe {
        let mut differences = _mm256_setzero_si256();
        for k in 1..rows.len() {
            let expected = _mm256_permutevar8x32_epi32(eight(&rows[k - 1]), sources);
            differences = _mm256_or_si256(differences, _mm256_xor_si256(eight(&rows[k]), expected));
        }
        _mm256_testc_si256(_mm256_srai_epi32::<31>(sources), differences) == 1
    }
}

impl Singles for Avx2Singles {
    rounded!(two_rounded _mm256_unpacklo_ps _mm256_unpackhi_ps _mm256_shuffle_ps);

    #[inline(always)]
    fn all_within(numbers: &[i32], base: i32, count: u32) -> bool {
        let (blocks, rest) = numbers.as_chunks();
        unsafe {
            let mut greatest = _mm256_setzero_si256();
            for block in blocks {
                greatest = _mm256_max_epu32(greatest, _mm256_sub_epi32(eight(block), _mm256_set1_epi32(base)));
            }
            let beyond = _mm256_cmpeq_epi32(_mm256_max_epu32(greatest, _mm256_set1_epi32(count as i32)), greatest);
            rest.is_empty() && _mm256_movemask_epi8(beyond) == 0
        }
    }

    #[inline(always)]
    fn rows_repeat(numbers: &[i32], sources: &[i32; 8]) -> bool {
        rows_repeat(numbers, sources)
    }

    #[inline(always)]
    fn preceded([x, y, z]: [Self; 3], first: [f64; 4]) -> [Self; 3] {
        unsafe {
            let (first, up) = (_mm256_castps128_ps256(one_rounded(first)), eight(&[0, 0, 1, 2, 3, 4, 5, 6]));
            [
                Self(_mm256_blend_ps::<1>(_mm256_permutevar8x32_ps(x.0, up), first)),
                Self(_mm256_blend_ps::<1>(_mm256_permutevar8x32_ps(y.0, up), _mm256_permute_ps::<1>(first))),
                Self(_mm256_blend_ps::<1>(_mm256_permutevar8x32_ps(z.0, up), _mm256_permute_ps::<2>(first))),
            ]
        }
    }
}

impl Singles for Avx512Singles {
    rounded!(four_rounded _mm512_unpacklo_ps _mm512_unpackhi_ps _mm512_shuffle_ps);

    #[inline(always)]
    fn all_within(numbers: &[i32], base: i32, count: u32) -> bool {
        let (blocks, rest) = numbers.as_chunks::<16>();
        unsafe {
            let mut greatest = _mm512_setzero_si512();
            for block in blocks {
                let indices = _mm512_sub_epi32(_mm512_loadu_epi32(block.as_ptr()), _mm512_set1_epi32(base));
                greatest = _mm512_max_epu32(greatest, indices);
            }
            rest.is_empty() && _mm512_cmpge_epu32_mask(greatest, _mm512_set1_epi32(count as i32)) == 0
        }
    }

    #[inline(always)]
    fn rows_repeat(numbers: &[i32], sources: &[i32; 8]) -> bool {
        rows_repeat(numbers, sources)
    }

    #[inline(always)]
    fn preceded(mut points: [Self; 3], first: [f64; 4]) -> [Self; 3] {
        for (lanes, component) in points.iter_mut().zip(16..) {
            unsafe {
                let picks = _mm512_setr_epi32(component, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14);
                lanes.0 = _mm512_permutex2var_ps(lanes.0, picks, _mm512_castps128_ps512(one_rounded(first)));
            }
        }
        points
    }
}
