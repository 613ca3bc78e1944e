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

# shellcheck disable=SC2086
${CXX:-c++} -std=c++17 -O3 -Wall -Wextra -Werror $flags -Iinclude benches/*.cpp "$build/libisopar.a" $libraries -o "$build/bench"
sed -n 's/^model name[^:]*: //p' /proc/cpuinfo | head -n 1
OMP_NUM_THREADS=1 taskset -c "$(taskset -cp $$ | sed 's/.*[ ,-]//')" "$build/bench" "$@"
