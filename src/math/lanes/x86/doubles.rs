//! What moves values into, out of and between the lanes of f64.

use super::{Avx2, Avx2Singles, Avx512, Avx512Singles};
use crate::math::lanes::halves::Halves;
use crate::math::lanes::widened;
use crate::math::{Batch, Doubles, Float, Loadable, MAX_WIDTH};
use core::arch::x86_64::*;

impl Doubles for Avx2 {
    #[inline(always)]
    fn load(values: &[f64; MAX_WIDTH]) -> Self {
        Self(unsafe { _mm256_loadu_pd(values.as_ptr()) })
    }

    #[inline(always)]
    fn store(self) -> [f64; MAX_WIDTH] {
        let mut values = [0.0; MAX_WIDTH];
        unsafe { _mm256_storeu_pd(values.as_mut_ptr(), self.0) };
        values
    }

    #[inline(always)]
    fn swapped(self, bit: usize) -> Self {
        Self(unsafe {
            if bit == 1 { _mm256_permute_pd::<0b0101>(self.0) } else { _mm256_permute2f128_pd::<1>(self.0, self.0) }
        })
    }
}

impl Batch for Avx2 {
    type Singles = Avx2Singles;
    type Four = Avx2;
    type Eight = Halves<Self>;

    #[inline(always)]
    fn in_scalars(values: &mut [f64]) -> &mut [Self] {
        unsafe { values.align_to_mut().1 }
    }
}

impl Loadable for Avx2 {
    compiled_by!(read_with_avx2);
    no_origins!();

    #[inline(always)]
    fn transpose<T: Float>(point: impl Fn(usize) -> [T; 4], _: &()) -> [Self; 3] {
        let points = [widened(point(0)), widened(point(1)), widened(point(2)), widened(point(3))];
        let (p0, p1, p2, p3) = (points[0].as_ptr(), points[1].as_ptr(), points[2].as_ptr(), points[3].as_ptr());
        unsafe {
            let (xy02, xy13) = (_mm256_loadu2_m128d(p2, p0), _mm256_loadu2_m128d(p3, p1));
            let (z02, z13) = (_mm256_loadu2_m128d(p2.add(2), p0.add(2)), _mm256_loadu2_m128d(p3.add(2), p1.add(2)));
            let (x, y) = (_mm256_unpacklo_pd(xy02, xy13), _mm256_unpackhi_pd(xy02, xy13));
            [Self(x), Self(y), Self(_mm256_unpacklo_pd(z02, z13))]
        }
    }
}

/// Two points side by side.
#[inline(always)]
pub(super) fn pair<T: Float>(low: [T; 4], high: [T; 4]) -> __m512d {
    let (low, high) = (widened(low), widened(high));
    let (low, high) = unsafe { (_mm256_loadu_pd(low.as_ptr()), _mm256_loadu_pd(high.as_ptr())) };
    unsafe { _mm512_insertf64x4::<1>(_mm512_castpd256_pd512(low), high) }
}

impl Doubles for Avx512 {
    #[inline(always)]
    fn load(values: &[f64; MAX_WIDTH]) -> Self {
        Self(unsafe { _mm512_loadu_pd(values.as_ptr()) })
    }

    #[inline(always)]
    fn store(self) -> [f64; MAX_WIDTH] {
        let mut values = [0.0; MAX_WIDTH];
        unsafe { _mm512_storeu_pd(values.as_mut_ptr(), self.0) };
        values
    }

    #[inline(always)]
    fn swapped(self, bit: usize) -> Self {
        Self(unsafe {
            match bit {
                1 => _mm512_permute_pd::<0b0101_0101>(self.0),
                2 => _mm512_permutex_pd::<0b01_00_11_10>(self.0),
                _ => _mm512_shuffle_f64x2::<0b01_00_11_10>(self.0, self.0),
            }
        })
    }
}

impl Batch for Avx512 {
    type Singles = Avx512Singles;
    type Four = Avx2;
    type Eight = Self;

    #[inline(always)]
    fn in_scalars(values: &mut [f64]) -> &mut [Self] {
        unsafe { values.align_to_mut().1 }
    }
}

impl Loadable for Avx512 {
    compiled_by!(read_with_avx512);
    no_origins!();

    #[inline(always)]
    fn transpose<T: Float>(point: impl Fn(usize) -> [T; 4], _: &()) -> [Self; 3] {
        let (p02, p13) = (pair(point(0), point(2)), pair(point(1), point(3)));
        let (p46, p57) = (pair(point(4), point(6)), pair(point(5), point(7)));
        unsafe {
            let (xz_low, y_low) = (_mm512_unpacklo_pd(p02, p13), _mm512_unpackhi_pd(p02, p13));
            let (xz_high, y_high) = (_mm512_unpacklo_pd(p46, p57), _mm512_unpackhi_pd(p46, p57));
            [
                Self(_mm512_shuffle_f64x2::<0b10_00_10_00>(xz_low, xz_high)),
                Self(_mm512_shuffle_f64x2::<0b10_00_10_00>(y_low, y_high)),
                Self(_mm512_shuffle_f64x2::<0b11_01_11_01>(xz_low, xz_high)),
            ]
        }
    }
}
