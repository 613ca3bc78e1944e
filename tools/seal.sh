#!/bin/sh
# Turns cargo's static library into one that is safe to link: one object that exports only isopar_*.
# Unsealed, it would leave rust_eh_personality undefined and replace the host's sqrt, fmod and cbrt with Rust's.
#
# usage: seal.sh RAW.a SEALED.a    (CROSS is the prefix of the binutils, LINK_FLAGS any flags for their ld)
set -eu
raw=$1 sealed=$2 cross=${CROSS:-}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"${cross}objcopy" -R .llvmbc -R .llvmcmd "$raw" "$work/raw.a"
roots=$("${cross}readelf" -sW "$work/raw.a" | awk '$5 == "GLOBAL" && $7 != "UND" && $8 ~ /^isopar_/ { print "-u", $8 }')
# Nothing unwinds, so the personality routine is never called.
printf '.section .note.GNU-stack,"",%%progbits\n.section .rodata.personality,"a"\n%s\n' \
    '.weak rust_eh_personality; rust_eh_personality: .byte 0' >"$work/stub.s"
stub=
if [ -z "$cross" ]; then
    as "$work/stub.s" -o "$work/stub.o"
    stub=$work/stub.o
fi
# shellcheck disable=SC2086
"${cross}ld" ${LINK_FLAGS:-} -r --gc-sections --force-group-allocation $roots "$work/raw.a" $stub -o "$work/all.o"
"${cross}objcopy" --strip-debug -w --keep-global-symbol='isopar_*' "$work/all.o" "$work/kept.o"
"${cross}objcopy" --strip-unneeded -w --keep-symbol='_*' "$work/kept.o" "$work/isopar.o"
"${cross}ar" rcsD "$work/sealed.a" "$work/isopar.o"
cmp -s "$work/sealed.a" "$sealed" || cp "$work/sealed.a" "$sealed"
