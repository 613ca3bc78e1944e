//! What acts on each lane alone.

use super::{Avx2, Avx2Singles, Avx512, Avx512Singles, call_with_avx2, call_with_avx512};
use crate::math::Lanes;
use core::arch::x86_64::*;

/// Half the bits of an f32, plus this, follow the tangents to its root at the powers of 4. The 1 rounds up.
const ROOT_BIAS: i32 = (1f32.to_bits() / 2 + 1) as i32;

register_lanes!(Avx2 of f64, |a, b, c| {
    out_of_line: call_with_avx2,
    splat: _mm256_set1_pd,
    first: _mm256_cvtsd_f64,
    operators: [_mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_div_pd],
    neg: _mm256_sub_pd(_mm256_set1_pd(-0.0), a),
    times_plus: _mm256_fmadd_pd(a, b, c),
    magnitude: _mm256_andnot_pd(_mm256_set1_pd(-0.0), a),
    lesser: _mm256_min_pd,
    greater: _mm256_max_pd,
    root: _mm256_sqrt_pd,
    below: _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, b)),
});

register_lanes!(Avx512 of f64, |a, b, c| {
    out_of_line: call_with_avx512,
    splat: _mm512_set1_pd,
    first: _mm512_cvtsd_f64,
    operators: [_mm512_add_pd, _mm512_sub_pd, _mm512_mul_pd, _mm512_div_pd],
    neg: _mm512_sub_pd(_mm512_set1_pd(-0.0), a),
    times_plus: _mm512_fmadd_pd(a, b, c),
    magnitude: _mm512_andnot_pd(_mm512_set1_pd(-0.0), a),
    lesser: _mm512_min_pd,
    greater: _mm512_max_pd,
    root: _mm512_sqrt_pd,
    below: _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b),
});

register_lanes!(Avx2Singles of f32, |a, b, c| {
    out_of_line: call_with_avx2,
    splat: _mm256_set1_ps,
    first: _mm256_cvtss_f32,
    operators: [_mm256_add_ps, _mm256_sub_ps, _mm256_mul_ps, _mm256_div_ps],
    neg: _mm256_sub_ps(_mm256_set1_ps(-0.0), a),
    times_plus: _mm256_fmadd_ps(a, b, c),
    magnitude: _mm256_andnot_ps(_mm256_set1_ps(-0.0), a),
    lesser: _mm256_min_ps,
    greater: _mm256_max_ps,
    root: _mm256_sqrt_ps,
    below: _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(a, b)),
    generous_root: _mm256_castsi256_ps(
        _mm256_add_epi32(_mm256_srli_epi32::<1>(_mm256_castps_si256(a)), _mm256_set1_epi32(ROOT_BIAS))
    ),
});

register_lanes!(Avx512Singles of f32, |a, b, c| {
    out_of_line: call_with_avx512,
    splat: _mm512_set1_ps,
    first: _mm512_cvtss_f32,
    operators: [_mm512_add_ps, _mm512_sub_ps, _mm512_mul_ps, _mm512_div_ps],
    neg: _mm512_sub_ps(_mm512_set1_ps(-0.0), a),
    times_plus: _mm512_fmadd_ps(a, b, c),
    magnitude: _mm512_andnot_ps(_mm512_set1_ps(-0.0), a),
    lesser: _mm512_min_ps,
    greater: _mm512_max_ps,
    root: _mm512_sqrt_ps,
    below: _mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b),
    generous_root: _mm512_castsi512_ps(
        _mm512_add_epi32(_mm512_srli_epi32::<1>(_mm512_castps_si512(a)), _mm512_set1_epi32(ROOT_BIAS))
    ),
});
