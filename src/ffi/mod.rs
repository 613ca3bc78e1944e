//! The C and Fortran 77 entry points: they check pointers, call Rust, and do nothing else.
//!
//! Each `# Safety` section is the contract of the C function. Throughout, a pointer that may be null says so, and any
//! other null pointer is an error rather than undefined behaviour.
#![allow(unsafe_code, non_camel_case_types)]

mod call;
mod classical;
mod constants;
mod element;
mod fortran77;
mod inverse;
mod layout;
mod locator;
mod mesh;
mod options;
mod shape;
mod status;
#[cfg(feature = "tetrahedron")]
mod tetrahedron;
mod validity;

/// No panic is reachable. `--cfg prove_no_panic` shows it: the link then fails if this handler is kept.
#[cfg(all(feature = "standalone", not(test)))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        #[cfg_attr(prove_no_panic, link_name = "a_panic_is_reachable")]
        safe fn abort() -> !;
    }
    abort()
}
