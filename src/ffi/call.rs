//! What every entry point does first: set up the arithmetic, and turn pointers into references.

use super::environment::Environment;
use super::status::{Fault, ISOPAR_OK};
use crate::element::{FixedKind, Points, load};
use crate::math::Float;
use crate::math::vector::{self, Vector};
use crate::{AnyElement, Error, Kind};
use core::slice;

/// Runs the body in the default floating-point environment, and returns its status. The body reads its input through
/// pointers, which keeps its arithmetic between the two switches.
#[inline(always)]
pub(super) fn call(body: impl FnOnce() -> Result<(), Fault>) -> i32 {
    let _environment = Environment::enter();
    body().map_or_else(|fault| fault.0, |()| ISOPAR_OK)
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
pub(super) unsafe fn nodes_of<K: FixedKind, T: Float>(pointer: *const T) -> Result<Points<K, T>, Fault> {
    Ok(load::<K, T>(unsafe { inputs(pointer, K::NODES * K::DIMENSION) }?, K::DIMENSION))
}

/// # Safety
/// The pointer is null or holds the nodes of one element.
#[inline(always)]
pub(super) unsafe fn element_of<'a>(kind: i32, nodes: *const f64) -> Result<AnyElement<'a>, Fault> {
    let kind = kind_of(kind)?;
    let space = kind.dimension();
    Ok(AnyElement { kind, coordinates: unsafe { inputs(nodes, kind.node_count() * space) }?, space })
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
