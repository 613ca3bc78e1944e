#!/bin/sh
# Builds and runs the benchmarks on one core, beside whichever peers are installed. It installs nothing.
set -eu
build=${BUILD:-build}
flags='' libraries=''

if [ "${*:-deck}" = deck ]; then
    if [ -f "$build/python/ready" ]; then
        "$build/python/bin/python" benches/deck.py
    else
        echo "No Python package. To time the reading of a deck: make $build/python/ready"
    fi
    [ $# -eq 0 ] || exit 0
fi

vtk=/usr/include/vtk-9.1
if [ -d $vtk ]; then
    flags="-DHAVE_VTK -isystem $vtk"
    libraries="-lvtkFiltersGeneral-9.1 -lvtkCommonDataModel-9.1 -lvtkCommonCore-9.1 -lvtksys-9.1 -l:libvtkverdict-9.1.so.1"
else
    echo "No VTK or Verdict. To compare with them: apt-get install libvtk9-dev"
fi

gmsh=${GMSH:-$build/gmsh}
if [ -f "$gmsh/include/gmshc.h" ]; then
    flags="$flags -DHAVE_GMSH -isystem $gmsh/include"
    libraries="$libraries $(ls "$gmsh"/lib/libgmsh.so* | head -n 1) -Wl,-rpath,$(cd "$gmsh/lib" && pwd)"
else
    echo "No Gmsh in $gmsh. To compare with it: python3 -m venv $gmsh && $gmsh/bin/pip install gmsh"
    echo "  and: apt-get install libglu1-mesa libxcursor1 libxinerama1 libxft2"
fi

export ISOPAR_RELEASE="${ISOPAR_RELEASE:-$build/release/libisopar.so}"
[ -f "$ISOPAR_RELEASE" ] || echo "No earlier release. To compare with it: make $build/release/libisopar.so"

compile() { ${CXX:-c++} -O3 -Wall -Wextra -Werror -Iinclude "$@"; }
# GCC 12 warns of its own intrinsics.
compile -std=c++20 -march=native -Wno-uninitialized -Wno-maybe-uninitialized -Wno-unknown-warning-option \
    -isystem ../shared/trials -c benches/prototype.cpp -o "$build/prototype.o"
# shellcheck disable=SC2046,SC2086
compile -std=c++17 $flags $(find benches -name '*.cpp' ! -name prototype.cpp | sort) "$build/prototype.o" \
    "$build/libisopar.a" $libraries -ldl -o "$build/bench"

cpuinfo() { sed -n "s/^$1[[:space:]]*: //p" /proc/cpuinfo | head -n 1; }
case $(cpuinfo flags) in *avx512f*) lanes=' with AVX-512' ;; *avx2*) lanes=' with AVX2' ;; *) lanes= ;; esac
case $(cpuinfo vendor_id)-$(cpuinfo 'cpu family') in AuthenticAMD-26) core=' (Zen 5)' ;; *) core= ;; esac
echo "processor: $(cpuinfo 'model name')$core$lanes"
OMP_NUM_THREADS=1 taskset -c "$(taskset -cp $$ | sed 's/.*[ ,-]//')" "$build/bench" "$@"
