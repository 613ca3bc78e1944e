#!/bin/sh
# Prints the header that build.rs generates from src/ffi.
set -eu
out=$(cargo check --quiet --no-default-features --features header,triangle --message-format json-render-diagnostics |
    sed -n '/"reason":"build-script-executed".*isopar[@#]/s/.*"out_dir":"\([^"]*\)".*/\1/p')
cat "$out/isopar.h"
