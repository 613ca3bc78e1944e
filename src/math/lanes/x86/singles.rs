//! Filling the lanes of f32.
//!
//! Row j holds the points of the lanes j, j + 4 and so on, less their origins. Each 128 bits of the four rows are then a
//! matrix of four points, which is transposed where it lies. A row of points in f64 is rounded from two registers.

use super::doubles::pair;
use super::{Avx2Singles, Avx512Singles};
use crate::math::lanes::widened;
use crate::math::{Float, Loadable};
use core::arch::x86_64::*;

#[inline(always)]
fn quarter<T: Float>(point: [T; 4]) -> __m128 {
    let [x, y, z, w] = widened(point);
    unsafe { _mm_loadu_ps([x as f32, y as f32, z as f32, w as f32].as_ptr()) }
}

/// Row j as it is read: in f32 the first register has it all.
#[inline(always)]
fn read_eight<T: Float>(point: &impl Fn(usize) -> [T; 4], j: usize) -> [__m256d; 2] {
    let (low, high) = (point(j), point(j + 4));
    unsafe {
        match size_of::<T>() {
            4 => [_mm256_castps_pd(_mm256_set_m128(quarter(high), quarter(low))); 2],
            _ => [_mm256_loadu_pd(widened(low).as_ptr()), _mm256_loadu_pd(widened(high).as_ptr())],
        }
    }
}

#[inline(always)]
fn read_sixteen<T: Float>(point: &impl Fn(usize) -> [T; 4], j: usize) -> [__m512d; 2] {
    let [a, b, c, d] = [point(j), point(j + 4), point(j + 8), point(j + 12)];
    unsafe {
        if size_of::<T>() == 8 {
            return [as_one(pair(a, b)), as_one(pair(c, d))];
        }
        let low = as_one(_mm512_castps_pd(_mm512_insertf32x4::<1>(_mm512_castps128_ps512(quarter(a)), quarter(b))));
        let most = as_one(_mm512_castps_pd(_mm512_insertf32x4::<2>(_mm512_castpd_ps(low), quarter(c))));
        [_mm512_castps_pd(_mm512_insertf32x4::<3>(_mm512_castpd_ps(most), quarter(d))); 2]
    }
}

/// Keeps the optimiser from taking a register apart, and working on each part.
#[inline]
#[target_feature(enable = "avx512f")]
fn as_one(mut parts: __m512d) -> __m512d {
    unsafe { core::arch::asm!("/* {0} */", inout(zmm_reg) parts, options(pure, nomem, nostack, preserves_flags)) };
    parts
}

#[inline(always)]
fn offsets_of_eight<T>([low, high]: [__m256d; 2], [first, second]: [__m256d; 2]) -> __m256 {
    unsafe {
        match size_of::<T>() {
            4 => _mm256_sub_ps(_mm256_castpd_ps(low), _mm256_castpd_ps(first)),
            _ => _mm256_set_m128(
                _mm256_cvtpd_ps(_mm256_sub_pd(high, second)),
                _mm256_cvtpd_ps(_mm256_sub_pd(low, first)),
            ),
        }
    }
}

#[inline(always)]
fn offsets_of_sixteen<T>([low, high]: [__m512d; 2], [first, second]: [__m512d; 2]) -> __m512 {
    unsafe {
        if size_of::<T>() == 4 {
            return _mm512_sub_ps(_mm512_castpd_ps(low), _mm512_castpd_ps(first));
        }
        let (low, high) = (_mm512_cvtpd_ps(_mm512_sub_pd(low, first)), _mm512_cvtpd_ps(_mm512_sub_pd(high, second)));
        _mm512_insertf32x8::<1>(_mm512_castps256_ps512(low), high)
    }
}

macro_rules! loadable {
    ($lanes:ident, $doubles:ident, $register:ty, $entry:ident, $read:ident $offsets:ident $low:ident $high:ident $shuffle:ident) => {
        impl Loadable for $lanes {
            type Doubles = super::$doubles;
            type Origins = [[$register; 2]; 4];

            compiled_by!($entry);

            #[inline(always)]
            fn origins<T: Float>(point: impl Fn(usize) -> [T; 4]) -> Self::Origins {
                [$read(&point, 0), $read(&point, 1), $read(&point, 2), $read(&point, 3)]
            }

            #[inline(always)]
            fn transpose<T: Float>(point: impl Fn(usize) -> [T; 4], origins: &Self::Origins) -> [Self; 3] {
                let (a, b) = ($offsets::<T>($read(&point, 0), origins[0]), $offsets::<T>($read(&point, 1), origins[1]));
                let (c, d) = ($offsets::<T>($read(&point, 2), origins[2]), $offsets::<T>($read(&point, 3), origins[3]));
                unsafe {
                    let (xy_ab, xy_cd, z_ab, z_cd) = ($low(a, b), $low(c, d), $high(a, b), $high(c, d));
                    [
                        Self($shuffle::<0b01_00_01_00>(xy_ab, xy_cd)),
                        Self($shuffle::<0b11_10_11_10>(xy_ab, xy_cd)),
                        Self($shuffle::<0b01_00_01_00>(z_ab, z_cd)),
                    ]
                }
            }
        }
    };
}

loadable!(Avx2Singles, Avx2, __m256d, read_with_avx2, read_eight offsets_of_eight _mm256_unpacklo_ps _mm256_unpackhi_ps _mm256_shuffle_ps);
loadable!(
    Avx512Singles, Avx512, __m512d, read_with_avx512,
    read_sixteen offsets_of_sixteen _mm512_unpacklo_ps _mm512_unpackhi_ps _mm512_shuffle_ps
);
