//! The implementations of [`Lanes`] for each instruction set, and what SIMD registers can do beyond arithmetic.

#[macro_use]
mod macros;

pub(crate) mod connectivity;
pub(crate) mod dispatch;
pub(crate) mod gather;
pub(crate) mod halves;
pub(crate) mod indices;
#[cfg(neon_lanes)]
mod neon;
pub(crate) mod points;
mod scalar;
pub(crate) mod shorts;
pub(crate) mod unfused;
#[cfg(x86_lanes)]
mod x86;

use super::{Float, Lanes};

/// The most lanes of f64.
pub const MAX_WIDTH: usize = 8;
/// Whether this target has any instruction set but the portable one.
pub const HAS_LANES: bool = cfg!(any(x86_lanes, neon_lanes));

/// Runs the body. One lane always calls a single shared copy of it. SIMD lanes do if it is `large`, which also keeps its
/// temporaries out of the caller's frame.
#[inline(always)]
pub fn outlined<V: Lanes>(large: bool, mut body: impl FnMut()) {
    if V::IS_SCALAR || large { V::out_of_line(&mut body) } else { body() }
}

/// Lanes of f64 whose values can be moved about.
pub trait Doubles: Lanes<Scalar = f64> {
    fn load(values: &[f64; MAX_WIDTH]) -> Self;
    fn store(self) -> [f64; MAX_WIDTH];
    /// Lane l gets the value of lane l ^ bit, for a power of two below the width.
    fn swapped(self, bit: usize) -> Self;

    /// From an array of the lanes' own width, which needs no alignment.
    #[inline(always)]
    fn from_array<const WIDTH: usize>(values: &[f64; WIDTH]) -> Self {
        let mut all = [0.0; MAX_WIDTH];
        super::copy(&mut all, values);
        Self::load(&all)
    }

    #[inline(always)]
    fn to_array<const WIDTH: usize>(self) -> [f64; WIDTH] {
        let mut values = [0.0; WIDTH];
        super::copy(&mut values, &self.store());
        values
    }
}

/// Lanes that can be filled with a point each.
pub trait Loadable: Lanes {
    /// The lanes of f64 on the same instruction set, with which it shares code that does not depend on the width.
    type Doubles: Lanes;
    /// A point for each lane, in the form in which rough lanes subtract it.
    type Origins;

    fn origins<T: Float>(point: impl Fn(usize) -> [T; 4]) -> Self::Origins;
    /// The first three of each lane's four values. Rough lanes subtract that lane's origin, and then round.
    fn transpose<T: Float>(point: impl Fn(usize) -> [T; 4], origins: &Self::Origins) -> [Self; 3];

    /// A function of its own, for the instruction set of these lanes.
    #[inline(always)]
    fn compiled<In, Out, R: Routine<In, Out>>() -> unsafe fn(&In, usize, *mut Out) {
        R::call
    }
}

/// The body of a function for [`Loadable::compiled`].
#[allow(unsafe_code)]
pub trait Routine<In, Out> {
    unsafe fn call(input: &In, index: usize, out: *mut Out);
}

#[inline(always)]
fn widened<T: Float>([x, y, z, w]: [T; 4]) -> [f64; 4] {
    [x.widen(), y.widen(), z.widen(), w.widen()]
}

/// One register of f64, and the other lanes that its instruction set offers.
pub trait Batch: Doubles + Loadable {
    type Singles: Loadable<Scalar = f32>;
    type Four: Doubles;
    type Eight: Doubles;

    /// As many whole registers as lie in the values.
    fn in_scalars(values: &mut [f64]) -> &mut [Self];
}

/// A computation that can run at any width. [`Simd::run`](dispatch::Simd::run) picks the width.
pub trait SimdKernel {
    type Output;
    /// Whether eight lanes keep within the library's limit on the stack, and are worth their code.
    #[cfg_attr(not(x86_lanes), allow(dead_code))]
    const FITS_EIGHT_LANES: bool = true;

    fn run<V: Batch>(&mut self) -> Self::Output;
}
