#!/bin/sh
# Counts the instructions that checking a mesh of hex8 takes on 64-bit Arm, under qemu, where times mean nothing:
# instructions.sh MESH.txt, after `make lib TARGET=aarch64-unknown-linux-gnu`.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The mesh is compiled in, so that reading it is not traced.
awk 'NR == 1 { nodes = $2; print "enum { NODES = " $2 ", ELEMENTS = " $3 " };\nstatic const double coords[] = {"; next }
    NR == nodes + 2 { print "};\nstatic const int32_t numbers[] = {" } { gsub(/ +/, ","); print $0 "," } END { print "};" }' "$1" >"$work/mesh.h"
cat >"$work/count.c" <<'END'
#include "isopar.h"
#include "mesh.h"
int main(int argc, char **argv) {
    const isopar_mesh mesh = {.node_count = NODES, .element_count = ELEMENTS, .kind = ISOPAR_HEX8, .coords = coords, .connectivity = numbers};
    const isopar_options options = {.simd = argc > 1 ? argv[1][0] - '0' : 0};
    isopar_summary summary;
    return isopar_check_mesh(&mesh, 0, argc > 1 ? ELEMENTS : 0, &options, NULL, &summary);
}
END
aarch64-linux-gnu-gcc -O1 -static -Wall -Wextra -Werror -Iinclude "$work/count.c" "${BUILD:-build}/aarch64-unknown-linux-gnu/libisopar.a" -o "$work/count"
count() { qemu-aarch64 -singlestep -d exec,nochain "$work/count" "$@" 2>&1 | grep -c '^Trace'; }
echo "$(count) $(count 1) $(count 4) $(head -n 1 "$1")" | awk '{ printf "instructions an element: portable %.0f, NEON %.0f: %.2f of it (target 0.6)\n",
    ($2 - $1) / $6, ($3 - $1) / $6, ($3 - $1) / ($2 - $1) }'
