#!/bin/sh
# Builds the library for make, CMake and pip: build.sh archive | shared | all
# `all` leaves out the shared library where the target has none, or no C compiler is there to link it.
# The Makefile describes the variables that it reads.
set -eu
goal=$1 target=${TARGET:-}
system=${target:-$("${RUSTC:-rustc}" -vV | sed -n 's/^host: //p')}
out=${BUILD:-build}${target:+/$target}
cargo_dir=${CARGO_DIR:-${BUILD:-build}/cargo}
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)

case $system in
*-windows-msvc) format=msvc profile=whole cross= ;;
*-windows-gnu*) format=mingw profile=whole cross=${system%%-*}-w64-mingw32- ;;
*-apple-*) format=apple profile=whole cross= ;;
thumb*) format=bare profile=firmware cross=arm-none-eabi- ;;
riscv*-none*) format=bare profile=firmware cross=riscv64-unknown-elf- ;;
*-none*) format=bare profile=firmware cross=${system%%-*}-linux-gnu- ;;
*) format=elf profile=archive cross=${system%%-*}-linux-gnu- ;;
esac
case $system in riscv32*) export LINK_FLAGS="${LINK_FLAGS:--m elf32lriscv}" ;; esac
profile=${PROFILE:-$profile} cross=${CROSS-${target:+$cross}}
cc=${CC:-cc}
[ -z "$cross" ] || cc=${cross}gcc
archive=$out/libisopar.a raw=$cargo_dir/$target/$profile/libisopar.a

# LLVM spends a quarter of the build copying facts about aliasing into inlined code, which runs no faster for them.
unaliased=enable-noalias-to-md-conversion quicker=
if [ "$profile" != firmware ] && "${RUSTC:-rustc}" -C llvm-args=--help-hidden 2>/dev/null | grep -q $unaliased; then
    quicker=-Cllvm-args=-$unaliased=false
fi

# The arguments are in a file because CMake needs them for MSVC, which comes with no shell to run this.
# They choose the newer mangling of symbols, with which the build takes a fifth less time.
# shellcheck disable=SC2046,SC2086
${CARGO:-cargo} rustc --profile "$profile" --target-dir "$cargo_dir" ${CARGO_FLAGS:-} \
    ${target:+--target "$target"} ${FEATURES:+--no-default-features --features "$FEATURES"} \
    $(tr -d '\r' <tools/cargo-arguments) $quicker
mkdir -p "$out"
if [ $format = msvc ]; then
    cp "${raw%/*}/isopar.lib" "$out/isopar.lib"
    exit
fi
CROSS=$cross CC=$cc sh tools/seal.sh $format "$raw" "$archive"

if [ "$goal" = archive ] || [ $format = bare ]; then exit; fi
if [ "$goal" = all ] && [ -n "$target" ] && ! command -v "${cc%% *}" >/dev/null; then exit; fi
# shellcheck disable=SC2086
case $format in
elf)
    $cc -shared -s ${LDFLAGS:-} -Wl,-soname,libisopar.so.0,-z,defs -o "$out/libisopar.so.$version" \
        -Wl,--whole-archive "$archive" -Wl,--no-whole-archive
    ln -sf "libisopar.so.$version" "$out/libisopar.so.0"
    ln -sf libisopar.so.0 "$out/libisopar.so"
    ;;
mingw)
    { echo EXPORTS && "${cross}nm" -g --defined-only "$archive" | sed -n 's/.* T \(isopar_\)/\1/p'; } >"$out/isopar.def"
    $cc -shared -s -static-libgcc ${LDFLAGS:-} -o "$out/isopar.dll" "$out/isopar.def" "$archive" \
        -Wl,--out-implib,"$out/libisopar.dll.a"
    ;;
apple)
    $cc -dynamiclib ${LDFLAGS:-} -o "$out/libisopar.dylib" -Wl,-install_name,@rpath/libisopar.dylib \
        -Wl,-force_load,"$archive" '-Wl,-exported_symbol,_isopar_*' -Wl,-dead_strip
    ;;
esac
