//! The programs that were written against each release.

#[path = "../released/9d7ade5/program.rs"]
mod first;
#[path = "../released/84db63c/program.rs"]
mod second;

#[test]
fn released_programs_still_work() {
    assert_eq!([first::main(), second::main()], [Ok(()); 2]);
}

#[test]
fn the_version_is_the_packages() {
    assert_eq!(isopar::version().map(|part| part.to_string()).join("."), env!("CARGO_PKG_VERSION"));
}
