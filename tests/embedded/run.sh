#!/bin/sh
# Cross-builds, and runs firmware under QEMU. It needs the targets (rustup target add), or CROSS_ENV naming a file that
# sets up another compiler, as .ci/tools.sh makes. The last firmware is compared with the host's `make lib`.
. tests/harness.sh
[ -z "${CROSS_ENV:-}" ] || . "$CROSS_ENV"
build=${BUILD:-build}
here=tests/embedded
m4=thumbv7em-none-eabihf
m0=thumbv6m-none-eabi
warnings='-Wall -Wextra -Werror'

# cross TARGET [FEATURES]. Only the panic handler calls abort, so it also shows that no panic is reachable.
cross() {
    target=$1
    archive=$work/$1/libisopar.a
    make lib TARGET="$1" FEATURES="${2:-}" BUILD="$work" CARGO_DIR="$build/cross" CARGO_FLAGS="${CARGO_FLAGS:-}"
    ! readelf -sW "$archive" | grep ' UND abort$'
}

firmware() {
    cpu='-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16' board=mps2-an386
    [ "$target" = $m4 ] || cpu='-mcpu=cortex-m0' board=mps2-an385
    arm-none-eabi-gcc $cpu -mthumb -Os $warnings -DON_BOARD -Iinclude -nostartfiles --specs=nano.specs -T $here/board.ld \
        -Wl,--gc-sections,-z,noexecstack "$@" $here/board.c "$archive" -o "$work/firmware.elf"
}

emulate() {
    timeout 900 qemu-system-arm -M $board -display none -serial none -monitor none -chardev "file,id=log,path=$work/output" \
        -semihosting-config enable=on,chardev=log -kernel "$work/firmware.elf" "$@" || { cat "$work/output" && false; }
}

flash() { arm-none-eabi-size "$work/firmware.elf" | awk 'NR == 2 { print $1 + $2 }'; }
uses_doubles() { arm-none-eabi-nm "$work/firmware.elf" | grep -E '__aeabi_(d|[a-z]+2d)|df[23]$'; }

cortex_m4_gets_the_hosts_answers() {
    cross $m4
    for precision in -DDOUBLE -DSINGLE; do
        cc $precision $warnings -Iinclude $here/answers.c "$build/libisopar.a" -o "$work/host"
        firmware $precision $here/answers.c
        emulate
        "$work/host" | diff - "$work/output"
        if uses_doubles; then [ $precision = -DDOUBLE ]; else [ $precision = -DSINGLE ]; fi
    done
    firmware tests/foreign/stack.c
    emulate
    paste -sd ' ' "$work/output" | figures
    firmware -DSTACK_TOP=0x20080000 $here/environment.c
    board=mps3-an547
    emulate -icount shift=0
}

checking_hex8_is_small() {
    for each in $m4 $m0; do
        cross $each hexahedron
        for precision in SINGLE DOUBLE; do
            firmware -D$precision $here/check_only.c
            emulate
            echo "$each $precision: flash $(flash), $(cat "$work/output")" | figures
            [ "$(flash)" -le 24576 ]
        done
    done
}

cortex_m0_keeps_the_stack_limit_and_gains_from_micromath() {
    cross $m0 "default micromath"
    firmware tests/foreign/stack.c
    emulate
    paste -sd ' ' "$work/output" | figures
    for way in f32 approximate; do
        firmware -DTET=isopar_tet_shape_$way -DHEX=isopar_scaled_jacobian_$way $here/measures.c
        emulate -icount shift=0
        echo "$way: flash $(flash), $(cat "$work/output")" | tee -a "$work/ways" | figures
    done
    awk 'NR == 1 { split($0, libm) } NR == 2 { exit !($3 + 0 < libm[3] + 0 && $5 < libm[5] && $6 < libm[6]) }' "$work/ways"
}

other_targets_build() {
    cross riscv32imac-unknown-none-elf 'hexahedron quadrilateral'
    readelf -hsW "$archive" | grep -c 'RISC-V\|GLOBAL .* isopar_check$' | grep -x 2
    for each in 'aarch64-unknown-none wedge' 'aarch64-unknown-none-softfloat tetrahedron'; do
        cross $each
        readelf -hsW "$archive" | grep -c 'AArch64\|GLOBAL .* isopar_check$' | grep -x 2
    done
}

defmt_log_is_decoded() {
    out=$(mkdir -p "$build/cross" && cd "$build/cross" && pwd)
    # Clippy stands in for the compiler, since this program builds for no other target.
    export RUSTC_WORKSPACE_WRAPPER="${CLIPPY_DRIVER:-clippy-driver}" CLIPPY_ARGS=-Dwarnings
    (cd examples/firmware && cargo build --release --target-dir "$out" ${CARGO_FLAGS:-})
    cp "$out/$m4/release/isopar-firmware" "$work/firmware.elf"
    timeout 60 qemu-system-arm -M mps2-an386 -display none -serial none -monitor none -semihosting -kernel "$work/firmware.elf" >"$work/frames"
    defmt-print -e "$work/firmware.elf" --log-format '{s}' <"$work/frames" | diff - examples/firmware/log.txt
}

for test in checking_hex8_is_small cortex_m0_keeps_the_stack_limit_and_gains_from_micromath cortex_m4_gets_the_hosts_answers; do
    run $test arm-none-eabi-gcc qemu-system-arm
done
run other_targets_build riscv64-unknown-elf-ld aarch64-linux-gnu-ld
run defmt_log_is_decoded qemu-system-arm defmt-print
finish
