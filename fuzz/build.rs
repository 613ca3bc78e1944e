fn main() {
    println!("cargo::rerun-if-changed=../tests/foreign/drive.c");
    cc::Build::new().file("../tests/foreign/drive.c").include("../include").compile("drive");
}
