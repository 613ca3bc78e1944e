//! The version, of the header and of the library.
#![allow(dead_code, reason = "the constants are here for the header")]

use super::call::{call, output};

/// Version of this header: the major number.
pub const ISOPAR_VERSION_MAJOR: i32 = 0;
/// Version of this header: the minor number.
pub const ISOPAR_VERSION_MINOR: i32 = 2;
/// Version of this header: the patch number.
pub const ISOPAR_VERSION_PATCH: i32 = 0;

/// Gives the version of the linked library. Any that is not older than the header will serve.
///
/// # Safety
/// `major`, `minor` and `patch` each have room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_version(major: *mut i32, minor: *mut i32, patch: *mut i32) -> i32 {
    call(|| unsafe {
        for (out, number) in [major, minor, patch].into_iter().zip(crate::version()) {
            *output(out)? = number as i32;
        }
        Ok(())
    })
}
