//! AVX2 and AVX-512 lanes.
//!
//! The lane types are private and reach other code only through [`run_avx2`] and [`run_avx512`], which ask the
//! processor first. That is what makes every intrinsic here safe to call.
#![allow(unsafe_code)]

use super::{Batch, Lanes, MAX_WIDTH, Task};
use core::arch::x86_64::*;
use core::marker::PhantomData;
use core::ops::{Add, Div, Mul, Neg, Sub};
use core::slice;
use pulp::NullaryFnOnce;
use pulp::x86::{V3, V4};

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx2(__m256d);

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx512(__m512d);

/// Part of SSE, and it never faults.
#[inline(always)]
pub fn prefetch(address: *const u8) {
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

pub fn has_avx2() -> bool {
    V3::is_available()
}

pub fn has_avx512() -> bool {
    V4::is_available()
}

/// Not a closure, since a closure's shim is not inlined and would be compiled without the instruction set.
struct Run<'a, J, V>(&'a mut J, PhantomData<V>);

impl<J: Task, V: Batch> NullaryFnOnce for Run<'_, J, V> {
    type Output = J::Output;

    #[inline(always)]
    fn call(self) -> J::Output {
        self.0.run::<V>()
    }
}

struct Call<'a, F>(&'a mut F);

impl<F: FnMut()> NullaryFnOnce for Call<'_, F> {
    type Output = ();

    #[inline(always)]
    fn call(self) {
        (self.0)();
    }
}

#[inline]
pub fn run_avx2<J: Task>(task: &mut J) -> Option<J::Output> {
    Some(V3::try_new()?.vectorize(Run::<J, Avx2>(task, PhantomData)))
}

#[inline]
pub fn run_avx512<J: Task>(task: &mut J) -> Option<J::Output> {
    Some(V4::try_new()?.vectorize(Run::<J, Avx512>(task, PhantomData)))
}

macro_rules! operators {
    ($lanes:ident: $($operator:ident $method:ident $intrinsic:ident),*) => {
        $(impl $operator for $lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        })*

        impl Neg for $lanes {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                Self::splat(-0.0) - self
            }
        }
    };
}

operators!(Avx2: Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);
operators!(Avx512: Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd, Div div _mm512_div_pd);

macro_rules! lanes {
    ($lanes:ident $token:ident: $splat:ident $fma:ident $andnot:ident $min:ident $max:ident $sqrt:ident, |$a:ident, $b:ident| $below:expr) => {
        impl Lanes for $lanes {
            type Scalar = f64;
            const IS_SCALAR: bool = false;

            #[inline(always)]
            fn splat(value: f64) -> Self {
                Self(unsafe { $splat(value) })
            }

            #[inline(never)]
            fn out_of_line(body: &mut impl FnMut()) {
                unsafe { $token::new_unchecked() }.vectorize(Call(body));
            }

            #[inline(always)]
            fn first(self) -> f64 {
                self.store()[0]
            }

            #[inline(always)]
            fn times_plus(self, factor: Self, addend: Self) -> Self {
                Self(unsafe { $fma(self.0, factor.0, addend.0) })
            }

            #[inline(always)]
            fn magnitude(self) -> Self {
                Self(unsafe { $andnot($splat(-0.0), self.0) })
            }

            #[inline(always)]
            fn lesser(self, other: Self) -> Self {
                Self(unsafe { $min(self.0, other.0) })
            }

            #[inline(always)]
            fn greater(self, other: Self) -> Self {
                Self(unsafe { $max(self.0, other.0) })
            }

            #[inline(always)]
            fn root(self) -> Self {
                Self(unsafe { $sqrt(self.0) })
            }

            #[inline(always)]
            fn below(self, other: Self) -> u32 {
                let ($a, $b) = (self.0, other.0);
                unsafe { $below as u32 }
            }
        }
    };
}

lanes!(Avx2 V3: _mm256_set1_pd _mm256_fmadd_pd _mm256_andnot_pd _mm256_min_pd _mm256_max_pd _mm256_sqrt_pd,
    |a, b| _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, b)));
lanes!(Avx512 V4: _mm512_set1_pd _mm512_fmadd_pd _mm512_andnot_pd _mm512_min_pd _mm512_max_pd _mm512_sqrt_pd,
    |a, b| _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b));

impl Batch for Avx2 {
    const WIDTH: usize = 4;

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
    fn as_scalars(values: &mut [Self]) -> &mut [f64] {
        unsafe { slice::from_raw_parts_mut(values.as_mut_ptr().cast(), Self::WIDTH * values.len()) }
    }

    #[inline(always)]
    fn transpose<'a>(point: impl Fn(usize) -> &'a [f64; 4]) -> [Self; 3] {
        let (p0, p1, p2, p3) = (point(0).as_ptr(), point(1).as_ptr(), point(2).as_ptr(), point(3).as_ptr());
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
fn pair(low: &[f64; 4], high: &[f64; 4]) -> __m512d {
    let (low, high) = unsafe { (_mm256_loadu_pd(low.as_ptr()), _mm256_loadu_pd(high.as_ptr())) };
    unsafe { _mm512_insertf64x4::<1>(_mm512_castpd256_pd512(low), high) }
}

impl Batch for Avx512 {
    const WIDTH: usize = 8;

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
    fn as_scalars(values: &mut [Self]) -> &mut [f64] {
        unsafe { slice::from_raw_parts_mut(values.as_mut_ptr().cast(), Self::WIDTH * values.len()) }
    }

    #[inline(always)]
    fn transpose<'a>(point: impl Fn(usize) -> &'a [f64; 4]) -> [Self; 3] {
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
