#!/bin/sh
# Turns cargo's static library into one that is safe to link: one object that exports only isopar_*.
# Unsealed, it would leave rust_eh_personality undefined and replace the host's sqrt, fmod and cbrt with Rust's.
#
# usage: seal.sh elf|bare|mingw|apple RAW.a SEALED.a    (CROSS is the prefix of the binutils, LINK_FLAGS flags for ld)
set -eu
format=$1 raw=$2 sealed=$3 cross=${CROSS:-}
ar=${AR:-${cross}ar}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Nothing unwinds, so the personality routine is never called, and a stub will do.
by_partial_link() {
    "${cross}objcopy" -R .llvmbc -R .llvmcmd "$raw" "$work/raw.a"
    roots=$("${cross}readelf" -sW "$work/raw.a" | awk '$5 == "GLOBAL" && $7 != "UND" && $8 ~ /^isopar_/ { print "-u", $8 }')
    stub=
    if [ "$format" = elf ]; then
        stub=$work/stub.o
        printf '.section .note.GNU-stack,"",%%progbits\n.section .rodata.personality,"a"\n%s\n' \
            '.weak rust_eh_personality; rust_eh_personality: .byte 0' | "${cross}as" -o "$stub"
    fi
    # shellcheck disable=SC2086
    "${cross}ld" ${LINK_FLAGS:-} -r --gc-sections --force-group-allocation $roots "$work/raw.a" $stub -o "$work/all.o"
    "${cross}objcopy" --strip-debug -w --keep-global-symbol='isopar_*' "$work/all.o" "$work/kept.o"
    "${cross}objcopy" --strip-unneeded -w --keep-symbol='_*' "$work/kept.o" "$work/isopar.o"
    $ar rcsD "$work/sealed.a" "$work/isopar.o"
}

# After fat LTO the whole crate is one member. Apple's tools cannot hide symbols in it, but on Arm it has no others.
by_taking_the_member() {
    $ar p "$raw" "$($ar t "$raw" | tr -d '\r' | grep '^isopar.*\.o$')" >"$work/isopar.o"
    [ "$format" = apple ] || "${cross}objcopy" -R .llvmbc -R .llvmcmd -w --keep-global-symbol='isopar_*' "$work/isopar.o"
    if ${NM:-${cross}nm} -u "$work/isopar.o" | grep -q rust_eh_personality; then
        echo 'void rust_eh_personality(void) {}' | ${CC:-cc} -c -x c - -o "$work/stub.o"
    fi
    ZERO_AR_DATE=1 $ar rcs "$work/sealed.a" "$work"/*.o
}

case $format in
elf | bare) by_partial_link ;;
*) by_taking_the_member ;;
esac
cmp -s "$work/sealed.a" "$sealed" || cp "$work/sealed.a" "$sealed"
