//! Entry points for Fortran 77: subroutines with flat arguments, all by reference, and the status last.
//!
//! Their names end in the underscore that gfortran, ifort and flang append, so they need no interface. Each is written
//! once, for an integer type `I`, and exported twice: for 4-byte integers, and with `_64` for 8-byte ones. Reals are
//! DOUBLE PRECISION. Nodes and elements are numbered from 1. `tools/header.py` reads the declarations.

use super::call::{call, fill, input, outputs};
use super::constants::{ISOPAR_INT32, ISOPAR_INT64};
use super::status::{Fault, ISOPAR_OK};
use crate::{Error, Integers};

/// Declares subroutines. A body returns `Result<(), Fault>`, which goes to a last argument, the status.
macro_rules! subroutines {
    ($($(#[$meta:meta])* fn $name:ident($($argument:ident: $type:ty),* $(,)?) $body:block)*) => {$(
        $(#[$meta])*
        const _: () = {
            #[allow(clippy::too_many_arguments, clippy::extra_unused_type_parameters)]
            unsafe fn body<I: Integer>($($argument: $type),*) -> Result<(), Fault> {
                unsafe { $body }
            }

            subroutines!(@export $name "_" i32, $($argument: $type),*);
            subroutines!(@export $name "_64_" i64, $($argument: $type),*);
        };
    )*};
    (@export $name:ident $suffix:literal $integer:ty, $($argument:ident: $type:ty),*) => {
        const _: () = {
            type I = $integer;

            #[unsafe(export_name = concat!(stringify!($name), $suffix))]
            unsafe extern "C" fn export($($argument: $type,)* status: *mut I) {
                unsafe { super::finish(status, &mut move || body::<I>($($argument),*)) }
            }
        };
    };
}

mod element;
#[macro_use]
mod layout;
mod fields;
mod joins;
mod locator;
mod mesh;
mod untangle;

trait Integer: Copy + Into<i64> + From<i8> + TryFrom<i64> + 'static {
    const TYPE: i32;

    fn wrapping(value: i64) -> Self;
    fn integers(values: &[Self]) -> Integers<'_>;
}

macro_rules! integers {
    ($($integer:ident $type:ident),*) => {$(
        impl Integer for $integer {
            const TYPE: i32 = $type;

            fn wrapping(value: i64) -> Self {
                value as Self
            }

            fn integers(values: &[Self]) -> Integers<'_> {
                values.into()
            }
        }
    )*};
}

integers!(i32 ISOPAR_INT32, i64 ISOPAR_INT64);

/// # Safety
/// `status` is null or has room for one value.
#[inline(never)]
unsafe fn finish<I: Integer>(status: *mut I, body: &mut dyn FnMut() -> Result<(), Fault>) {
    let code = call(body);
    match status.is_null() {
        true => {}
        // It may be the narrower kind.
        false if code == Fault::INTEGER_WIDTH.0 => unsafe { *status.cast() = code },
        false => unsafe { *status = I::wrapping(code.into()) },
    }
}

fn checked(status: i32) -> Result<(), Fault> {
    if status == ISOPAR_OK { Ok(()) } else { Err(Fault(status)) }
}

/// A kind or another constant. One that does not fit is a narrow integer and its neighbour, read as a wide one.
///
/// # Safety
/// The pointer is null or holds a value.
unsafe fn small<I: Integer>(pointer: *const I) -> Result<i32, Fault> {
    unsafe { input(pointer) }?.into().try_into().map_err(|_| Fault::INTEGER_WIDTH)
}

/// # Safety
/// The pointer is null or holds a value.
unsafe fn count<I: Integer>(pointer: *const I) -> Result<usize, Fault> {
    super::call::size(unsafe { input(pointer) }?.into(), Error::BadArgument)
}

/// # Safety
/// The pointer is null or has room for the values.
unsafe fn write<V, const N: usize>(pointer: *mut V, values: [V; N]) -> Result<(), Fault> {
    fill(unsafe { outputs(pointer, N) }?, values);
    Ok(())
}

/// # Safety
/// The pointer is null or has room for the values.
unsafe fn write_integers<I: Integer, const N: usize>(pointer: *mut I, values: [i64; N]) -> Result<(), Fault> {
    values.iter().try_for_each(|&value| I::try_from(value).map(drop).map_err(|_| Error::Overflow))?;
    unsafe { write(pointer, values.map(I::wrapping)) }
}

/// Writes how many DOUBLE PRECISION values hold some bytes.
///
/// # Safety
/// The pointer is null or has room for a value.
unsafe fn write_length<I: Integer>(pointer: *mut I, bytes: usize) -> Result<(), Fault> {
    unsafe { write_integers(pointer, [bytes.div_ceil(size_of::<f64>()) as i64]) }
}
