//! What acts on each lane alone.

use super::{Avx2, Avx2Singles, Avx512, Avx512Singles};
use crate::math::Lanes;
use core::arch::x86_64::*;
use core::ops::{Add, Div, Mul, Neg, Sub};
use pulp::NullaryFnOnce;
use pulp::x86::{V3, V4};

struct Call<'a, F>(&'a mut F);

impl<F: FnMut()> NullaryFnOnce for Call<'_, F> {
    type Output = ();

    #[inline(always)]
    fn call(self) {
        (self.0)();
    }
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
operators!(Avx2Singles: Add add _mm256_add_ps, Sub sub _mm256_sub_ps, Mul mul _mm256_mul_ps, Div div _mm256_div_ps);
operators!(Avx512Singles: Add add _mm512_add_ps, Sub sub _mm512_sub_ps, Mul mul _mm512_mul_ps, Div div _mm512_div_ps);

/// Half the bits of an f32, plus this, follow the tangents to its root at the powers of 4. The 1 rounds up.
const ROOT_BIAS: i32 = (1f32.to_bits() / 2 + 1) as i32;

macro_rules! lanes {
    ($lanes:ident $scalar:ident $token:ident: $splat:ident $first:ident $fma:ident $andnot:ident $min:ident $max:ident $sqrt:ident, |$a:ident, $b:ident| $below:expr $(, |$x:ident| $root_bound:expr)?) => {
        impl Lanes for $lanes {
            type Scalar = $scalar;
            const WIDTH: usize = size_of::<Self>() / size_of::<$scalar>();

            #[inline(always)]
            fn splat(value: $scalar) -> Self {
                Self(unsafe { $splat(value) })
            }

            #[inline(never)]
            fn out_of_line(body: &mut impl FnMut()) {
                unsafe { $token::new_unchecked() }.vectorize(Call(body));
            }

            #[inline(always)]
            fn first(self) -> $scalar {
                unsafe { $first(self.0) }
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

            $(#[inline(always)]
            fn generous_root(self) -> Self {
                let $x = self.0;
                Self(unsafe { $root_bound })
            })?

            #[inline(always)]
            fn below(self, other: Self) -> u32 {
                let ($a, $b) = (self.0, other.0);
                unsafe { $below as u32 }
            }
        }
    };
}

lanes!(Avx2 f64 V3: _mm256_set1_pd _mm256_cvtsd_f64 _mm256_fmadd_pd _mm256_andnot_pd
    _mm256_min_pd _mm256_max_pd _mm256_sqrt_pd, |a, b| _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, b)));
lanes!(Avx512 f64 V4: _mm512_set1_pd _mm512_cvtsd_f64 _mm512_fmadd_pd _mm512_andnot_pd
    _mm512_min_pd _mm512_max_pd _mm512_sqrt_pd, |a, b| _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b));
lanes!(Avx2Singles f32 V3: _mm256_set1_ps _mm256_cvtss_f32 _mm256_fmadd_ps _mm256_andnot_ps
    _mm256_min_ps _mm256_max_ps _mm256_sqrt_ps, |a, b| _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(a, b)),
    |x| _mm256_castsi256_ps(_mm256_add_epi32(_mm256_srli_epi32::<1>(_mm256_castps_si256(x)), _mm256_set1_epi32(ROOT_BIAS))));
lanes!(Avx512Singles f32 V4: _mm512_set1_ps _mm512_cvtss_f32 _mm512_fmadd_ps _mm512_andnot_ps
    _mm512_min_ps _mm512_max_ps _mm512_sqrt_ps, |a, b| _mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b),
    |x| _mm512_castsi512_ps(_mm512_add_epi32(_mm512_srli_epi32::<1>(_mm512_castps_si512(x)), _mm512_set1_epi32(ROOT_BIAS))));
