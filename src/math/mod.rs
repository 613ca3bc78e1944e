//! Arithmetic that knows nothing of elements.

pub(crate) mod ball;
pub(crate) mod bernstein;
mod descartes;
mod dispatch;
pub(crate) mod elimination;
pub(crate) mod exact;
mod halves;
mod lanes;
pub(crate) mod least_squares;
pub(crate) mod polynomial;
mod real;
pub(crate) mod roots;
mod row;
pub(crate) mod scaling;
pub(crate) mod search;
pub(crate) mod triples;
pub(crate) mod vector;
pub(crate) mod wide;
#[cfg(x86_lanes)]
mod x86;

pub use dispatch::Simd;
pub(crate) use dispatch::Task;
pub(crate) use lanes::{Batch, Doubles, Lanes, MAX_WIDTH, Singles, kernel, prefetch};
pub(crate) use real::Float;
pub use real::Real;
pub(crate) use row::{List, Row, entry, unroll};
