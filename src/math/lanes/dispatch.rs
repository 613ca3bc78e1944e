//! Choosing the lanes at run time.

use super::Batch;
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

/// Work that can be done at any width.
pub trait Task {
    type Output;
    /// Whether eight lanes keep within the library's limit on the stack, and are worth their code.
    #[cfg_attr(not(x86_lanes), allow(dead_code))]
    const FITS_EIGHT_LANES: bool = true;

    fn run<V: Batch>(&mut self) -> Self::Output;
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
    pub(crate) fn run<J: Task>(self, mut task: J) -> J::Output {
        #[cfg(x86_lanes)]
        if self != Self::Portable {
            if const { J::FITS_EIGHT_LANES }
                && self != Self::Avx2
                && let Some(output) = x86::run_avx512(&mut task)
            {
                return output;
            }
            if let Some(output) = x86::run_avx2(&mut task) {
                return output;
            }
        }
        #[cfg(neon_lanes)]
        if self != Self::Portable {
            return neon::run(&mut task);
        }
        run_portable(&mut task)
    }
}

/// Out of line like the others, so that no two frames add up.
#[inline(never)]
fn run_portable<J: Task>(task: &mut J) -> J::Output {
    task.run::<f64>()
}
