//! What every entry point does first: set up the arithmetic, and turn pointers into references.

use super::status::{Fault, ISOPAR_OK};
use crate::element::{Blueprint, Points, load};
use crate::math::Float;
use crate::math::vector::{self, Vector};
use crate::{Error, Kind};
use core::slice;

/// Runs the body and returns its status.
///
/// On x86-64 a caller's traps, flushing and rounding mode are set aside meanwhile, so that even NaN or huge input
/// cannot trap. The body reads its input through pointers, which keeps its arithmetic between the two switches.
#[inline(always)]
pub(super) fn call(body: impl FnOnce() -> Result<(), Fault>) -> i32 {
    #[cfg(x86_lanes)]
    let _environment = DefaultEnvironment::enter();
    body().map_or_else(|fault| fault.0, |()| ISOPAR_OK)
}

/// `call` for a body that works partly in f32, where ordinary doubles may underflow. It also puts back the exception
/// flags, which Fortran programs report when they stop.
#[inline(always)]
pub(super) fn call_keeping_flags(body: impl FnOnce() -> Result<(), Fault>) -> i32 {
    #[cfg(x86_lanes)]
    let saved = read_mxcsr();
    let status = call(body);
    #[cfg(x86_lanes)]
    write_mxcsr(saved);
    status
}

#[cfg(x86_lanes)]
#[inline(always)]
fn read_mxcsr() -> u32 {
    let mut value = 0u32;
    // SAFETY: it writes four bytes to a u32.
    unsafe { core::arch::asm!("stmxcsr [{}]", in(reg) &mut value, options(nostack)) };
    value
}

#[cfg(x86_lanes)]
#[inline(always)]
fn write_mxcsr(value: u32) {
    // SAFETY: the value is the default or one that the processor held before.
    unsafe { core::arch::asm!("ldmxcsr [{}]", in(reg) &value, options(nostack)) };
}

/// Holds the caller's MXCSR.
#[cfg(x86_lanes)]
struct DefaultEnvironment(u32);

#[cfg(x86_lanes)]
impl DefaultEnvironment {
    const DEFAULT: u32 = 0x1f80;
    const FLAGS: u32 = 0x3f;

    #[inline(always)]
    fn switch(&self, to: u32) {
        if self.0 & !Self::FLAGS != Self::DEFAULT {
            write_mxcsr(to);
        }
    }

    #[inline(always)]
    fn enter() -> Self {
        let saved = Self(read_mxcsr());
        saved.switch(Self::DEFAULT);
        saved
    }
}

#[cfg(x86_lanes)]
impl Drop for DefaultEnvironment {
    #[inline(always)]
    fn drop(&mut self) {
        self.switch(self.0);
    }
}

#[inline(always)]
pub(super) fn kind_of(number: i32) -> Result<Kind, Fault> {
    Ok(Kind::try_from(i64::from(number))?)
}

/// A count from C, or `otherwise` if it is negative.
#[inline]
pub(super) fn size(count: i64, otherwise: Error) -> Result<usize, Fault> {
    Ok(usize::try_from(count).map_err(|_| otherwise)?)
}

#[inline]
pub(super) fn product(a: usize, b: usize) -> Result<usize, Fault> {
    Ok(a.checked_mul(b).ok_or(Error::Overflow)?)
}

#[inline(always)]
fn span<V>(pointer: *const V, len: usize) -> Result<*mut V, Fault> {
    match len {
        0 => Ok(core::ptr::dangling_mut()),
        _ if pointer.is_null() => Err(Fault::NULL_POINTER),
        _ if len > isize::MAX as usize / size_of::<V>() => Err(Error::Overflow.into()),
        _ => Ok(pointer.cast_mut()),
    }
}

/// # Safety
/// The pointer is null or holds `len` values.
#[inline(always)]
pub(super) unsafe fn inputs<'a, V>(pointer: *const V, len: usize) -> Result<&'a [V], Fault> {
    Ok(unsafe { slice::from_raw_parts(span(pointer, len)?, len) })
}

/// # Safety
/// The pointer is null or has room for `len` values that nothing else refers to.
#[inline(always)]
pub(super) unsafe fn outputs<'a, V>(pointer: *mut V, len: usize) -> Result<&'a mut [V], Fault> {
    Ok(unsafe { slice::from_raw_parts_mut(span(pointer, len)?, len) })
}

/// Like `outputs`, but a null pointer gives an empty slice.
///
/// # Safety
/// As for `outputs`.
#[inline(always)]
pub(super) unsafe fn optional_outputs<'a, V>(pointer: *mut V, len: usize) -> Result<&'a mut [V], Fault> {
    unsafe { outputs(pointer, if pointer.is_null() { 0 } else { len }) }
}

/// # Safety
/// The pointer is null or holds a value.
#[inline(always)]
pub(super) unsafe fn input<V: Copy>(pointer: *const V) -> Result<V, Fault> {
    unsafe { pointer.as_ref() }.copied().ok_or(Fault::NULL_POINTER)
}

/// # Safety
/// The pointer is null or has room for a value that nothing else refers to.
#[inline(always)]
pub(super) unsafe fn output<'a, V>(pointer: *mut V) -> Result<&'a mut V, Fault> {
    unsafe { pointer.as_mut() }.ok_or(Fault::NULL_POINTER)
}

/// # Safety
/// The pointer is null or holds the nodes of one element.
#[inline(always)]
pub(super) unsafe fn nodes_of<K: Blueprint, T: Float>(pointer: *const T) -> Result<Points<K, T>, Fault> {
    Ok(load::<K, T>(unsafe { inputs(pointer, K::NODES * K::DIMENSION) }?, K::DIMENSION))
}

/// # Safety
/// The pointer is null or holds `dimension` values.
#[inline(always)]
pub(super) unsafe fn point_of<T: Float>(pointer: *const T, dimension: usize) -> Result<Vector<T>, Fault> {
    Ok(vector::padded(unsafe { inputs(pointer, dimension) }?))
}

#[inline(always)]
pub(super) fn fill<V>(out: &mut [V], values: impl IntoIterator<Item = V>) {
    out.iter_mut().zip(values).for_each(|(out, value)| *out = value);
}

/// A number from 0, or -1 for none.
pub(super) fn numbered(index: Option<usize>) -> i64 {
    index.map_or(-1, |index| index as i64)
}
