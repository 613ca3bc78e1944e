//! AVX2 and AVX-512 lanes.
//!
//! The lane types are private and reach other code only through [`run_avx2`] and [`run_avx512`], which ask the
//! processor first. That is what makes every intrinsic here safe to call.
#![allow(unsafe_code)]

/// Implements `Loadable::compiled`.
macro_rules! compiled_by {
    ($read:ident) => {
        #[inline(always)]
        fn compiled<In, Out, R: super::Routine<In, Out>>() -> unsafe fn(&In, usize, *mut Out) {
            super::$read::<In, Out, R>
        }
    };
}

mod arithmetic;
mod detection;
mod doubles;
mod singles;

pub use detection::{has_avx2, has_avx512};

use super::{Routine, SimdKernel};
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx2(__m256d);

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx512(__m512d);

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx2Singles(__m256);

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx512Singles(__m512);

/// Part of SSE, and it never faults.
#[inline(always)]
pub fn prefetch(address: *const u8, is_near: bool) {
    unsafe {
        if is_near { _mm_prefetch::<_MM_HINT_T0>(address.cast()) } else { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
    }
}

/// Defines the ways into code that is compiled for an instruction set.
macro_rules! entries {
    ($lanes:ident, $features:literal, $is_available:ident, $run:ident, $call:ident, $read:ident) => {
        /// Runs a kernel, unless the processor lacks the instruction set.
        #[inline]
        pub fn $run<Kernel: SimdKernel>(kernel: &mut Kernel) -> Option<Kernel::Output> {
            #[target_feature(enable = $features)]
            fn enter<Kernel: SimdKernel>(kernel: &mut Kernel) -> Kernel::Output {
                kernel.run::<$lanes>()
            }
            // SAFETY: the processor has every feature.
            $is_available().then(|| unsafe { enter(kernel) })
        }

        /// Calls the body as a function of its own. Only code that holds these lanes may.
        #[inline(never)]
        unsafe fn $call(body: &mut impl FnMut()) {
            // The outer function lacks the features, so this one can never be inlined through it.
            #[target_feature(enable = $features)]
            fn enter(body: &mut impl FnMut()) {
                body();
            }
            unsafe { enter(body) }
        }

        /// The same for a gather, which is called through a pointer and cannot afford the outer function.
        #[target_feature(enable = $features)]
        unsafe fn $read<In, Out, R: Routine<In, Out>>(input: &In, index: usize, out: *mut Out) {
            unsafe { R::call(input, index, out) }
        }
    };
}

entries!(Avx2, "avx2,fma,bmi1,bmi2,lzcnt,popcnt", has_avx2, run_avx2, call_with_avx2, read_with_avx2);
entries!(
    Avx512,
    "avx512f,avx512bw,avx512cd,avx512dq,avx512vl,bmi1,bmi2,lzcnt,popcnt",
    has_avx512,
    run_avx512,
    call_with_avx512,
    read_with_avx512
);
