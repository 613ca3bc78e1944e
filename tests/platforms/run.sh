#!/bin/sh
# Cross-builds for 64-bit Arm, Windows and macOS, and runs what an emulator can. Run it after `make lib`. It needs the
# targets (rustup target add), or CROSS_ENV as for tests/embedded/run.sh.
. tests/harness.sh
[ -z "${CROSS_ENV:-}" ] || . "$CROSS_ENV"
build=${BUILD:-build}
here=tests/platforms
foreign=tests/foreign
warnings='-Wall -Wextra -Werror'
export CARGO_DIR="$(pwd)/$build/platforms" WINEPREFIX="$work/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
arm=aarch64-unknown-linux-gnu

# packed TARGET: builds the tarball, and unpacks it as $prefix.
packed() {
    make dist TARGET="$1"
    prefix=$work/$1
    mkdir "$prefix"
    tar -xzf "$build"/isopar-*-"$1".tar.gz -C "$prefix" --strip-components 1
}

# The C and Fortran tests, by $cc and $fc with $libraries, under $emulator.
c() { $cc -std=c99 -O1 $warnings -Iinclude "$@" $libraries -lm -o "$work/program.exe"; }
fortran() { $fc -J "$work" -Iinclude "$@" $libraries -o "$work/program.exe"; }
program() { $emulator "$work/program.exe" "$@"; }
prints() { program >"$work/output" && grep -F "$1" "$work/output"; }

c_tests() {
    c $foreign/cases.c
    program tests/cases/validity.txt tests/cases/inverse.txt
    program --legacy tests/cases/validity.txt tests/cases/inverse.txt
    c $foreign/interface.c
    program
    c $foreign/filters.c
    program >"$work/theirs"
    cc -std=c99 -O1 -Iinclude $foreign/filters.c "$build/libisopar.a" -lm -o "$work/host"
    "$work/host" | diff --strip-trailing-cr - "$work/theirs"
}

fortran_tests() {
    $fc -J "$work" -c include/isopar.f90 -o "$work/isopar.o"
    for source in $foreign/module.f90 $foreign/specfem.f90; do
        fortran $source "$work/isopar.o"
        program
    done
    while read -r source line; do
        fortran "c-examples/$source" "$work/isopar.o"
        prints "$line"
    done <<END
check_mesh.f90 really a wedge
probe.f90 temperature 121.0000000000
load_steps.f90 step 4: 2 valid, 1 tangled, 2 skipped
other_solvers.f90 Code_Aster: 2 valid, 1 skipped
spectral.f90 4 valid; in element 2
check_mesh77.f 1 tangled, first bad 1
calculix_deck.f 4 valid, 2 skipped
END
}

# with_cmake TARGET OPTION...: add_subdirectory, with Ninja and a make that fails.
with_cmake() {
    target=$1
    shift
    mkdir -p "$work/bin"
    for name in make gmake; do ln -sf /bin/false "$work/bin/$name"; done
    PATH=$work/bin:$PATH
    cmake -G Ninja -S $here -B "$work/cmake-$target" -DISOPAR_TARGET="$target" -DISOPAR_CARGO_DIR="$CARGO_DIR" \
        -DISOPAR_FEATURES="${FEATURES:-}" -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY "$@"
    cmake --build "$work/cmake-$target"
    cd "$work/cmake-$target"
}

arm_linux() {
    packed $arm
    cc=aarch64-linux-gnu-gcc fc="aarch64-linux-gnu-gfortran $warnings -Wno-unused-parameter" libraries=$prefix/lib/libisopar.a
    emulator='qemu-aarch64 -L /usr/aarch64-linux-gnu'
    c_tests
    fortran_tests
    c $foreign/drive.c $foreign/drive_seeded.c
    program 3000
    c $foreign/stack.c -Wl,-z,now
    program >"$work/output" || { cat "$work/output" && false; }
    paste -sd ' ' "$work/output" | figures
    with_cmake $arm -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER=$cc
    for name in static shared; do $emulator ./with_$name; done
}

windows_with_mingw() {
    packed x86_64-pc-windows-gnu
    cc=x86_64-w64-mingw32-gcc fc="x86_64-w64-mingw32-gfortran -static $warnings -Wno-unused-parameter" emulator=wine
    x86_64-w64-mingw32-nm -g --defined-only "$prefix/lib/libisopar.a" | awk '$2 == "T" { print $3 }' | LC_ALL=C sort | diff - tests/abi/symbols.txt
    trap 'wineserver -k' EXIT
    mkdir -p "$WINEPREFIX" && wineserver -p
    libraries=$prefix/lib/libisopar.a
    c_tests
    fortran_tests
    cp "$prefix/bin/isopar.dll" "$work"
    libraries=$prefix/lib/libisopar.dll.a
    c_tests
    fortran c-examples/probe.f90 "$work/isopar.o"
    prints 'temperature 121.0000000000'
    with_cmake x86_64-pc-windows-gnu -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=$cc
    cp isopar/*/isopar.dll .
    for name in static shared; do wine with_$name.exe; done
}

# Microsoft's runtime is not here, so the program has none, and takes memcpy and its like from the system's DLLs.
windows_with_msvc() {
    export FEATURES=tetrahedron
    packed x86_64-pc-windows-msvc
    printf 'LIBRARY ntdll.dll\nEXPORTS\nmemcpy\nmemmove\nmemset\nmemcmp\n__chkstk\nRtlExitUserProcess\n' >"$work/ntdll.def"
    printf 'LIBRARY msvcrt.dll\nEXPORTS\nabort\n__CxxFrameHandler3\n' >"$work/msvcrt.def"
    for name in ntdll msvcrt; do llvm-dlltool-19 -m i386:x86-64 -d "$work/$name.def" -l "$work/$name.lib"; done
    ln -s "$(command -v clang-19)" "$work/clang-cl"
    cmp "$prefix/lib/isopar.lib" "$CARGO_DIR/x86_64-pc-windows-msvc/whole/isopar.lib"
    with_cmake x86_64-pc-windows-msvc -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER="$work/clang-cl" \
        -DCMAKE_C_FLAGS='/GS- /Zl' -DCMAKE_BUILD_TYPE=Release -DCMAKE_LINKER=lld-link-19 -DCMAKE_AR=/usr/bin/llvm-lib-19 \
        -DCMAKE_RC_COMPILER=llvm-rc-19 -DCMAKE_EXE_LINKER_FLAGS='/nodefaultlib /entry:start /manifest:no' \
        -DCMAKE_C_STANDARD_LIBRARIES="$work/ntdll.lib $work/msvcrt.lib"
    trap 'wineserver -k || true' EXIT
    wine with_static.exe
}

# Nothing here can run it. The stub of libSystem lists all that the library may ask of the system.
macos_links() {
    export FEATURES=tetrahedron AR=llvm-ar-19 NM=llvm-nm-19
    flags="--target=arm64-apple-macos11 -fuse-ld=lld -isysroot $work/sdk"
    export CC="clang-19 $flags"
    mkdir -p "$work/sdk/usr/lib"
    cp $here/libSystem.tbd "$work/sdk/usr/lib"
    packed aarch64-apple-darwin
    for library in libisopar.a libisopar.dylib; do
        $NM -g --defined-only "$prefix/lib/$library" | sed -n 's/.* [A-Z] _//p' >"$work/exported"
        grep -x isopar_check_mesh "$work/exported"
        if grep -vxFf tests/abi/symbols.txt "$work/exported"; then false; fi
    done
    with_cmake aarch64-apple-darwin -DCMAKE_SYSTEM_NAME=Darwin -DCMAKE_OSX_SYSROOT="$work/sdk" \
        -DCMAKE_INSTALL_NAME_TOOL=/usr/bin/llvm-install-name-tool-19
    $NM with_static | grep ' T _isopar_check_mesh$'
    if $NM with_static | grep _isopar_locate; then false; fi
    $NM with_shared | grep ' U _isopar_check_mesh$'
}

with_flang() {
    fc='flang-new-19 -Werror' libraries="$build/libisopar.a -L/usr/lib/llvm-19/lib" emulator=
    fortran_tests
}

tests=${*:-with_flang arm_linux windows_with_mingw windows_with_msvc macos_links}
for test in $tests; do
    case $test in
    with_flang) run $test flang-new-19 ;;
    arm_linux) run $test aarch64-linux-gnu-gfortran qemu-aarch64 cmake ninja ;;
    windows_with_mingw) run $test x86_64-w64-mingw32-gfortran wine cmake ninja ;;
    *) run "$test" clang-19 lld-link-19 llvm-nm-19 wine cmake ninja ;;
    esac
done
finish
