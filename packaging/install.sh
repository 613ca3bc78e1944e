#!/bin/sh
# Lays out an installation: install.sh BUILD_DIRECTORY PREFIX VERSION [mpi]. No file names the prefix, so it can be
# moved. Without `mpi` it has the companion only as source, for whichever MPI its user has.
set -eu
from=$1 prefix=$2 version=$3
lib=$prefix/lib
install -d "$prefix/include" "$lib/pkgconfig" "$lib/cmake/isopar" "$prefix/share/doc/isopar" "$prefix/share/isopar/mpi"
install -m 644 include/* "$prefix/include"
install -m 644 mpi/* "$prefix/share/isopar/mpi"
if [ "${4:-}" = mpi ]; then
    install -m 644 "$from/libisopar_mpi.a" "$lib"
    sed "s/@VERSION@/$version/" packaging/isopar-mpi.pc >"$lib/pkgconfig/isopar-mpi.pc"
fi
for file in libisopar.a isopar.lib libisopar.dll.a libisopar.dylib; do
    [ ! -f "$from/$file" ] || install -m 644 "$from/$file" "$lib"
done
if [ -f "$from/isopar.dll" ]; then
    install -d "$prefix/bin"
    install -m 755 "$from/isopar.dll" "$prefix/bin"
fi
install -m 644 LICENSE-MIT LICENSE-APACHE "$prefix/share/doc/isopar"
if [ -f "$from/libisopar.so.$version" ]; then
    install -m 755 "$from/libisopar.so.$version" "$lib"
    cp -P "$from/libisopar.so.0" "$from/libisopar.so" "$lib"
fi
drop_unused=-Wl,--gc-sections
[ ! -f "$from/libisopar.dylib" ] || drop_unused=-Wl,-dead_strip
[ ! -f "$from/isopar.lib" ] || drop_unused=
sed "s/@VERSION@/$version/; s/@DROP_UNUSED@/$drop_unused/" packaging/isopar.pc >"$lib/pkgconfig/isopar.pc"
for file in isopar-config.cmake isopar-targets.cmake isopar-config-version.cmake; do
    sed "s/@VERSION@/$version/" packaging/$file >"$lib/cmake/isopar/$file"
done
