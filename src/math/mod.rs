//! Arithmetic that knows nothing of elements: scalars and vectors here, and a folder each for SIMD [`lanes`],
//! [`bernstein`] forms with their search, and the [`roots`] of polynomials.

/// An array of three, made with the index as a constant, so that no build leaves a bounds check on it.
macro_rules! each {
    ($index:ident => $item:expr $(,)?) => {
        each!(@ $index, $item, 0 1 2)
    };
    (@ $index:ident, $item:expr, $($n:literal)*) => {
        [$({
            let $index: usize = $n;
            $item
        }),*]
    };
}

mod arena;
mod arithmetic;
pub(crate) mod bernstein;
pub(crate) mod compensated;
pub(crate) mod exact;
pub(crate) mod lanes;
pub(crate) mod least_squares;
mod real;
pub(crate) mod roots;
mod row;
pub(crate) mod scaling;
pub(crate) mod sets;
mod slice;
pub(crate) mod sparse;
pub(crate) mod sum;
pub(crate) mod vector;

pub(crate) use arena::Arena;
pub use arithmetic::Real;
pub(crate) use arithmetic::{Float, Lanes};
pub use lanes::dispatch::Simd;
pub(crate) use lanes::dispatch::prefetch;
pub(crate) use lanes::{Batch, Doubles, HAS_LANES, Loadable, MAX_WIDTH, SimdKernel, outlined};
pub(crate) use row::{List, Row, count, fold_in_fours, trimmed, unroll};
pub(crate) use slice::{Slice, copy};
