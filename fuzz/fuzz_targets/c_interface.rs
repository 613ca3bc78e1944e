//! Drives the C interface with arbitrary coordinates, options and meshes. The calls are in `tests/foreign/drive.c`, which
//! uses the real header and which `make test` also runs on seeded bytes.
#![no_main]

use isopar as _;

unsafe extern "C" {
    fn drive(bytes: *const u8, length: usize);
}

// SAFETY: `drive` reads at most `length` bytes.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| unsafe { drive(bytes.as_ptr(), bytes.len()) });
