# Sourced by the test scripts. `run NAME [TOOL...]` runs the shell function NAME, or skips it for want of a tool.
# With NO_SKIPS set, a skip is a failure.
passed=0 failed=0 skipped=0
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

run() {
    name=$1
    shift
    for tool in "$@"; do
        if ! command -v "$tool" >/dev/null && [ ! -e "$tool" ]; then
            echo "skipped $name: needs $tool"
            skipped=$((skipped + 1))
            return
        fi
    done
    # Not in a condition, where the shell would ignore -e.
    (set -e; "$name") >"$work/log" 2>&1
    status=$?
    if [ $status -eq 0 ]; then
        echo "ok $name"
        passed=$((passed + 1))
        grep '^figure: ' "$work/log" | sed 's/^figure:/  /'
    else
        echo "FAILED $name"
        tail -n 40 "$work/log"
        failed=$((failed + 1))
    fi
}

# Marks lines that are shown even when the test passes.
figures() { sed 's/^/figure: /'; }

finish() {
    echo "$passed passed, $failed failed, $skipped skipped"
    [ $failed -eq 0 ] && { [ $skipped -eq 0 ] || [ -z "${NO_SKIPS:-}" ]; }
}
