//! The C and Fortran 77 entry points: they check pointers, call Rust, and do nothing else.
//!
//! Each `# Safety` section is the contract of the C function. Throughout, a pointer that may be null says so, and any
//! other null pointer is an error rather than undefined behaviour.
#![allow(unsafe_code, non_camel_case_types)]

mod call;
mod classical;
mod constants;
mod element;
mod environment;
mod fields;
mod fortran77;
mod inverse;
mod joins;
mod layout;
mod locator;
mod mesh;
mod options;
mod parts;
mod shape;
mod status;
#[cfg(feature = "tetrahedron")]
mod tetrahedron;
mod untangle;
mod validity;
mod version;

/// No panic is reachable, so the linker drops this. CI shows it by linking the archive with no `abort` to be had.
#[cfg(all(feature = "standalone", not(test)))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
