//! Names the targets that have SIMD lanes, and with the `header` feature writes `isopar.h` to `OUT_DIR`.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(x86_lanes, neon_lanes)");
    let is = |key: &str, value: &str| env::var(key).is_ok_and(|found| found == value);
    let soft_float = is("CARGO_CFG_TARGET_OS", "none") || is("CARGO_CFG_TARGET_OS", "uefi");
    if is("CARGO_CFG_TARGET_ARCH", "x86_64") && !soft_float {
        println!("cargo::rustc-cfg=x86_lanes");
    }
    if is("CARGO_CFG_TARGET_ARCH", "aarch64") && !soft_float {
        println!("cargo::rustc-cfg=neon_lanes");
    }
    #[cfg(feature = "header")]
    write_header();
}

#[cfg(feature = "header")]
fn write_header() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is readable");
    let bindings = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate();
    let out = std::path::PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    bindings.expect("src/ffi parses").write_to_file(out.join("isopar.h"));
}
