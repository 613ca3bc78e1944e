//! AVX2 and AVX-512 lanes.
//!
//! The lane types are private and reach other code only through [`run_avx2`] and [`run_avx512`], which ask the
//! processor first. That is what makes every intrinsic here safe to call.
#![allow(unsafe_code)]

mod arithmetic;
mod doubles;
mod singles;

use super::{Batch, Task};
use core::arch::x86_64::*;
use core::marker::PhantomData;
use pulp::NullaryFnOnce;
use pulp::x86::{V3, V4};

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx2(__m256d);

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx512(__m512d);

#[derive(Clone, Copy)]
struct Avx2Singles(__m256);

#[derive(Clone, Copy)]
struct Avx512Singles(__m512);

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

#[inline]
pub fn run_avx2<J: Task>(task: &mut J) -> Option<J::Output> {
    Some(V3::try_new()?.vectorize(Run::<J, Avx2>(task, PhantomData)))
}

#[inline]
pub fn run_avx512<J: Task>(task: &mut J) -> Option<J::Output> {
    Some(V4::try_new()?.vectorize(Run::<J, Avx512>(task, PhantomData)))
}
