//! AVX2 and AVX-512 lanes.
//!
//! The lane types are private and reach other code only through [`run_avx2`] and [`run_avx512`], which ask the
//! processor first. That is what makes every intrinsic here safe to call.
#![allow(unsafe_code)]

mod arithmetic;
mod doubles;
mod singles;

use super::Batch;
use super::dispatch::Task;
use core::arch::x86_64::*;
use core::marker::PhantomData;
use core::sync::atomic::{AtomicU8, Ordering};
use pulp::NullaryFnOnce;
use pulp::x86::{V3, V4};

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
pub fn prefetch(address: *const u8) {
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

/// The most lanes of f64 that can be used, or 0 before the first look.
static WIDEST: AtomicU8 = AtomicU8::new(0);

/// A processor may have registers that the system does not save, and then using them is an illegal instruction.
#[cold]
#[allow(unused_unsafe, reason = "`__cpuid` is safe only in later compilers")]
fn detect() -> u8 {
    const OSXSAVE: u32 = 1 << 27;
    const AVX_STATE: u64 = 0x06;
    const AVX512_STATE: u64 = 0xe6;
    // SAFETY: OSXSAVE says that `xgetbv` can be used.
    let saved = if unsafe { __cpuid(1) }.ecx & OSXSAVE == 0 { 0 } else { unsafe { _xgetbv(0) } };
    let has_avx2 = saved & AVX_STATE == AVX_STATE && V3::is_available();
    let has_avx512 = has_avx2 && saved & AVX512_STATE == AVX512_STATE && V4::is_available();
    let widest = 1 << (2 * u8::from(has_avx2) + u8::from(has_avx512));
    WIDEST.store(widest, Ordering::Relaxed);
    widest
}

#[inline(always)]
fn widest() -> u8 {
    match WIDEST.load(Ordering::Relaxed) {
        0 => detect(),
        widest => widest,
    }
}

#[inline(always)]
pub fn has_avx2() -> bool {
    widest() >= 4
}

#[inline(always)]
pub fn has_avx512() -> bool {
    widest() >= 8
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

#[inline]
pub fn run_avx2<J: Task>(task: &mut J) -> Option<J::Output> {
    has_avx2().then(|| unsafe { V3::new_unchecked() }.vectorize(Run::<J, Avx2>(task, PhantomData)))
}

#[inline]
pub fn run_avx512<J: Task>(task: &mut J) -> Option<J::Output> {
    has_avx512().then(|| unsafe { V4::new_unchecked() }.vectorize(Run::<J, Avx512>(task, PhantomData)))
}
