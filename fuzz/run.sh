#!/bin/sh
# fuzz/run.sh SECONDS [TARGET...]: seeds each target from the test data and runs it. Needs
# cargo-fuzz and Python.
set -eu

cd "$(dirname "$0")"
seconds=$1
shift
# shellcheck disable=SC2046 # One word for each target.
[ $# -gt 0 ] || set -- $(cargo fuzz list)

# Lets a stable compiler use AddressSanitizer.
export RUSTC_BOOTSTRAP=1
python3 seed.py
for target; do
    cargo fuzz run --debug-assertions --codegen-units 16 "$target" -- -max_total_time="$seconds" \
        -max_len=4096 -timeout=10 -verbosity=0 -print_funcs=0 -print_final_stats=1
done
