#!/bin/sh
# Builds and runs a consumer outside the checkout by each route. The git routes take the last commit.
. tests/harness.sh
. tests/ranks/launch.sh
top=$(pwd)
build=${BUILD:-build}
cp tests/consumers/* c-examples/probe.f90 "$work"
prefix=$work/staged/opt/isopar

with_cmake() {
    cmake -S "$work" -B "$work/cmake" "$@"
    cmake --build "$work/cmake"
    "$work/cmake/from_c"
    if nm "$work/cmake/from_c" | grep isopar_untangle; then false; fi
    "$work/cmake/from_fortran"
    [ ! -e "$work/cmake/with_shared" ] || "$work/cmake/with_shared"
    if command -v mpirun; then launch 2 "$work/cmake/across_ranks"; fi
    rm -rf "$work/cmake"
}

installs() { make install DESTDIR="$work/staged" PREFIX=/opt/isopar; }

by_pkg_config() {
    export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"
    cd "$work"
    cc consumer.c $(pkg-config --cflags --libs isopar) -o shared
    readelf -d shared | grep -F '[libisopar.so.0]'
    LD_LIBRARY_PATH=$prefix/lib ./shared
    cc -static consumer.c $(pkg-config --static --cflags --libs isopar) -o static
    ./static
    if nm static | grep isopar_untangle; then false; fi
    gfortran "$(pkg-config --variable=fortran_module isopar)" probe.f90 "$(pkg-config --variable=archive isopar)" -o probe
    ./probe
}

mpi_by_pkg_config() {
    mpicc "$work/ranks.c" $(PKG_CONFIG_PATH="$prefix/lib/pkgconfig" pkg-config --cflags --libs isopar-mpi) -o "$work/ranks"
    LD_LIBRARY_PATH=$prefix/lib launch 2 "$work/ranks"
}

by_cmake_package() { with_cmake -DCMAKE_PREFIX_PATH="$prefix"; }

by_fetch_content() { with_cmake -DREPOSITORY="file://$top" -DREVISION="$(git rev-parse HEAD)" -DISOPAR_FEATURES=hexahedron; }

by_tarball() {
    make dist
    mkdir "$work/unpacked"
    tar -xzf "$build"/isopar-*-linux.tar.gz -C "$work/unpacked" --strip-components 1
    PATH=/usr/bin:/bin
    ! command -v cargo || return 1
    with_cmake -DCMAKE_PREFIX_PATH="$work/unpacked"
}

with_cargo() {
    mkdir -p "$work/rust/src"
    cp "$work/consumer.rs" "$work/rust/src/main.rs"
    printf '[package]\nname = "consumer"\nedition = "2024"\n[dependencies]\nisopar = { %s }\n' "$1" >"$work/rust/Cargo.toml"
    cd "$work/rust"
    cargo run --quiet
}

by_cargo_package() {
    cargo package --quiet --no-verify --allow-dirty --target-dir "$work/packaged"
    mkdir "$work/crate"
    tar -xzf "$work"/packaged/package/isopar-*.crate -C "$work/crate" --strip-components 1
    with_cargo "path = \"$work/crate\""
}

by_git_dependency() {
    with_cargo "git = \"file://$top\", rev = \"$(git rev-parse HEAD)\", default-features = false, features = [\"hexahedron\"]"
}

beside_other_rust_and_libm() {
    cd "$work"
    rustc --edition 2024 -O --crate-type staticlib neighbour.rs
    # libm comes before the unsealed neighbour, which would otherwise replace it.
    cc -fno-builtin -I"$prefix/include" host.c "$prefix/lib/libisopar.a" -lm libneighbour.a -o host
    ./host
    for name in sqrt fmod cbrt; do readelf -W --dyn-syms host | grep " UND $name@"; done
}

run installs
run by_pkg_config pkg-config gfortran
run mpi_by_pkg_config pkg-config mpicc
run by_cmake_package cmake gfortran
run by_fetch_content cmake gfortran git
run by_tarball cmake gfortran
run by_cargo_package
run by_git_dependency git
run beside_other_rust_and_libm
finish
