//! Choosing the lanes at run time.

use super::SimdKernel;
#[cfg(neon_lanes)]
use super::neon;
#[cfg(x86_lanes)]
use super::x86;

/// An instruction set for the calls that take many elements or points, or one hex8. All give the same verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Simd {
    /// The widest that the processor has.
    Widest,
    /// One lane, on any processor.
    Portable,
    /// Four lanes of f64.
    Avx2,
    /// Eight lanes of f64.
    Avx512,
    /// Two lanes of f64, on 64-bit Arm.
    Neon,
}

impl Simd {
    /// Whether this processor can run it.
    pub fn is_available(self) -> bool {
        match self {
            #[cfg(x86_lanes)]
            Self::Avx2 => x86::has_avx2(),
            #[cfg(x86_lanes)]
            Self::Avx512 => x86::has_avx512(),
            Self::Neon => cfg!(neon_lanes),
            _ => matches!(self, Self::Widest | Self::Portable),
        }
    }

    #[inline]
    pub(crate) fn run<Kernel: SimdKernel>(self, mut kernel: Kernel) -> Kernel::Output {
        #[cfg(x86_lanes)]
        if self != Self::Portable {
            if const { Kernel::FITS_EIGHT_LANES }
                && self != Self::Avx2
                && let Some(output) = x86::run_avx512(&mut kernel)
            {
                return output;
            }
            if let Some(output) = x86::run_avx2(&mut kernel) {
                return output;
            }
        }
        #[cfg(neon_lanes)]
        if self != Self::Portable {
            return neon::run(&mut kernel);
        }
        run_portable(&mut kernel)
    }
}

/// Out of line like the others, so that no two frames add up.
#[inline(never)]
fn run_portable<Kernel: SimdKernel>(kernel: &mut Kernel) -> Kernel::Output {
    kernel.run::<f64>()
}

/// A hint that `count` values from `start` on, which need not exist, will soon be read.
#[inline(always)]
pub fn prefetch<V>(values: &[V], start: usize, count: usize) {
    for line in 0..(count * size_of::<V>()).div_ceil(64) {
        prefetch_at(values.as_ptr().wrapping_add(start).wrapping_byte_add(64 * line), true);
    }
}

/// The same for one value. `_is_near` chooses the first cache over the second.
#[inline(always)]
pub fn prefetch_at<V>(_address: *const V, _is_near: bool) {
    #[cfg(x86_lanes)]
    x86::prefetch(_address.cast(), _is_near);
}
