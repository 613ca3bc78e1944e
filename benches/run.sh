#!/bin/sh
# Builds and runs the benchmarks on one core, beside whichever peers are installed. It installs nothing.
set -eu
build=${BUILD:-build}
flags='' libraries=''
python=$build/python/bin/python

# Each of these scripts is a benchmark, and needs some packages.
in_python() {
    if "$python" -c "import $2" 2>/dev/null; then
        VTK_SMP_MAX_THREADS=1 "$python" "benches/$1.py"
    else
        echo "To run the benchmark $1: make $build/python/ready && $build/python/bin/pip install pyvista"
    fi
}
across_ranks() {
    command -v mpicxx >/dev/null || { echo "No MPI. For the benchmark ranks: apt-get install libopenmpi-dev" && return; }
    make --silent mpi
    mpicxx -std=c++17 -O2 -Wall -Werror -Iinclude benches/mpi/ranks.cpp "$build/libisopar_mpi.a" "$build/libisopar.a" -ldl -o "$build/ranks"
    . tests/ranks/launch.sh
    for ranks in 1 2; do launch $ranks "$build/ranks"; done
}
compiled=''
for name in ${*:-deck growth sample ranks}; do
    case $name in
    deck) in_python deck 'isopar, meshio' ;;
    growth) in_python growth isopar ;;
    sample) if [ -d ../shared/meshes ]; then in_python sample 'isopar, pyvista'; fi ;;
    ranks) across_ranks ;;
    *) compiled=yes ;;
    esac
done
[ $# -eq 0 ] || [ -n "$compiled" ] || exit 0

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
# Our own rivals are built for the processor at hand. GCC 12 warns of its own intrinsics.
for rival in prototype native_loop; do
    compile -std=c++20 -march=native -Wno-uninitialized -Wno-maybe-uninitialized -Wno-unknown-warning-option \
        -isystem ../shared/trials -c benches/$rival.cpp -o "$build/$rival.o"
done
# shellcheck disable=SC2046,SC2086
compile -std=c++17 $flags $(find benches -maxdepth 1 -name '*.cpp' ! -name prototype.cpp ! -name native_loop.cpp | sort) \
    "$build/prototype.o" "$build/native_loop.o" "$build/libisopar.a" $libraries -ldl -o "$build/bench"

cpuinfo() { sed -n "s/^$1[[:space:]]*: //p" /proc/cpuinfo | head -n 1; }
case $(cpuinfo flags) in *avx512f*) lanes=' with AVX-512' ;; *avx2*) lanes=' with AVX2' ;; *) lanes= ;; esac
case $(cpuinfo vendor_id)-$(cpuinfo 'cpu family') in AuthenticAMD-26) core=' (Zen 5)' ;; *) core= ;; esac
echo "processor: $(cpuinfo 'model name')$core$lanes"
OMP_NUM_THREADS=1 taskset -c "$(taskset -cp $$ | sed 's/.*[ ,-]//')" "$build/bench" "$@"
