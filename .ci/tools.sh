#!/bin/bash
# Installs what .ci/run needs on Debian, as root and with micromamba: .ci/tools.sh DIRECTORY. What is there is kept.
set -euo pipefail
tools=$1
mkdir -p "$tools"
packages=(build-essential gfortran cmake pkg-config valgrind git python3-venv mpich libmpich-dev libopenmpi-dev
    openmpi-bin qemu-system-arm gcc-arm-none-eabi libnewlib-arm-none-eabi binutils-riscv64-unknown-elf qemu-user ninja-build
    gcc-aarch64-linux-gnu gfortran-aarch64-linux-gnu libc6-dev-arm64-cross gcc-mingw-w64-x86-64-win32
    gfortran-mingw-w64-x86-64-win32 wine wine64 llvm-19 lld-19 clang-19 flang-19)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1 || [ ! -f "$tools/cross.env" ]; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
fi

# Debian's compiler comes with the source of core, so it can build for any target. It conflicts with rustup if it is
# installed, so it is only unpacked.
if [ ! -f "$tools/cross.env" ] || [ ! -x "$tools/rust/usr/bin/clippy-driver" ]; then
    downloads=$(mktemp -d)
    depends() { apt-cache depends "$1" | awk -v wanted="^$2" '$1 == "Depends:" && $2 ~ wanted { print $2 }'; }
    std=$(depends libstd-rust-web-dev libstd-rust-web-)
    # shellcheck disable=SC2046
    (cd "$downloads" && apt-get download -qq rustc-web rust-web-clippy rust-web-src libstd-rust-web-dev "$std" $(depends "$std" libllvm) 2>/dev/null)
    for package in "$downloads"/*.deb; do dpkg -x "$package" "$tools/rust"; done
    llvm=$(depends "$std" libllvm)
    # shellcheck disable=SC2046
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(depends "$llvm" lib) >/dev/null
    rm -rf "$downloads"
    cat >"$tools/cross.env" <<END
export RUSTC="$tools/rust/usr/bin/rustc" RUSTC_BOOTSTRAP=1 CARGO_FLAGS=-Zbuild-std=core
export CLIPPY_DRIVER="$tools/rust/usr/bin/clippy-driver"
export LD_LIBRARY_PATH="$tools/rust/usr/lib:$tools/rust/usr/lib/$(cc -dumpmachine)"
END
fi

# Only unpacked, since a slim system would drop what a package puts under doc.
if [ ! -d "$tools/calculix" ]; then
    downloads=$(mktemp -d)
    (cd "$downloads" && { apt-get download -qq calculix-ccx-test || { apt-get update -qq && apt-get download -qq calculix-ccx-test; }; } 2>/dev/null)
    dpkg -x "$downloads"/*.deb "$tools/calculix"
    rm -rf "$downloads"
fi

if [ ! -x "$tools/python/bin/mypy" ]; then
    python3 -m venv "$tools/python"
    "$tools/python/bin/pip" install --quiet 'ruff==0.17.*' 'mypy==2.5.*' numpy
fi

# The oldest Rust and Python that Cargo.toml and pyproject.toml allow.
rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
python=$(sed -n 's/^requires-python = ">=\(.*\)"/\1/p' pyproject.toml)
if ! "$tools/oldest/bin/rustc" -V 2>/dev/null | grep -qF "rustc $rust." || [ ! -x "$tools/oldest/bin/python$python" ]; then
    rm -rf "$tools/oldest"
    micromamba create --quiet --yes --prefix "$tools/oldest" --channel conda-forge "rust=$rust" "python=$python" pip
fi

# Unoptimised, it builds in a third of the time.
[ -x "$tools/bin/defmt-print" ] || CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --locked --debug --root "$tools" defmt-print
