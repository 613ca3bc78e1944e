#!/bin/sh
# Lays out an installation: install.sh BUILD_DIRECTORY PREFIX VERSION. No file names the prefix, so it can be moved.
set -eu
from=$1 prefix=$2 version=$3
lib=$prefix/lib
install -d "$prefix/include" "$lib/pkgconfig" "$lib/cmake/isopar" "$prefix/share/doc/isopar"
install -m 644 include/isopar.h include/isopar.f90 include/isopar.inc "$prefix/include"
install -m 644 "$from/libisopar.a" "$lib"
install -m 644 LICENSE-MIT LICENSE-APACHE "$prefix/share/doc/isopar"
if [ -f "$from/libisopar.so.$version" ]; then
    install -m 755 "$from/libisopar.so.$version" "$lib"
    cp -P "$from/libisopar.so.0" "$from/libisopar.so" "$lib"
fi
sed "s/@VERSION@/$version/" packaging/isopar.pc >"$lib/pkgconfig/isopar.pc"
for file in isopar-config.cmake isopar-config-version.cmake; do
    sed "s/@VERSION@/$version/" packaging/$file >"$lib/cmake/isopar/$file"
done
