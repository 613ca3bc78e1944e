//! Asking the processor, once, which instruction sets it can run.

use core::arch::x86_64::{__cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering};

/// The most lanes of f64 that can be used, or 0 before the first look.
static WIDEST: AtomicU8 = AtomicU8::new(0);

/// Every feature that the entries enable must be asked for here. The system must also save the registers: using one
/// that it does not is an illegal instruction.
#[cold]
#[allow(unused_unsafe, reason = "`__cpuid_count` is safe only in later compilers")]
fn detect() -> u8 {
    const BASIC: u32 = 1;
    const STRUCTURED: u32 = 7;
    const EXTENDED: u32 = 0x8000_0001;
    // SSE3, SSSE3, FMA, SSE4.1, SSE4.2, POPCNT, OSXSAVE, AVX and F16C.
    const BASIC_FEATURES: u32 = 1 | 1 << 9 | 1 << 12 | 1 << 19 | 1 << 20 | 1 << 23 | 1 << 27 | 1 << 28 | 1 << 29;
    const BMI_AND_AVX2: u32 = 1 << 3 | 1 << 5 | 1 << 8;
    const LZCNT: u32 = 1 << 5;
    // F, DQ, CD, BW and VL.
    const AVX512: u32 = 1 << 16 | 1 << 17 | 1 << 28 | 1 << 30 | 1 << 31;
    const AVX_REGISTERS: u32 = 0x06;
    const AVX512_REGISTERS: u32 = 0xe6;

    let leaf = |number: u32| unsafe { __cpuid_count(number, 0) };
    let has_all = |found: u32, wanted: u32| found & wanted == wanted;
    let mut widest = 1;
    if leaf(0).eax >= STRUCTURED && has_all(leaf(BASIC).ecx, BASIC_FEATURES) {
        // SAFETY: OSXSAVE says that `xgetbv` can be used.
        let saved = unsafe { _xgetbv(0) } as u32;
        let features = leaf(STRUCTURED).ebx;
        if has_all(saved, AVX_REGISTERS) && has_all(features, BMI_AND_AVX2) && has_all(leaf(EXTENDED).ecx, LZCNT) {
            widest = if has_all(saved, AVX512_REGISTERS) && has_all(features, AVX512) { 8 } else { 4 };
        }
    }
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
