#!/bin/sh
# Prints the header that build.rs generates from src/ffi, put in sections.
set -eu
out=$(cargo check --quiet --no-default-features --features header,triangle --message-format json-render-diagnostics |
    sed -n '/"reason":"build-script-executed".*isopar[@#]/s/.*"out_dir":"\([^"]*\)".*/\1/p')
${PYTHON:-python3} tools/header.py <"$out/isopar.h"
