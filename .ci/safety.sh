#!/bin/bash
# Leaks, interleavings and a short run of each fuzz target.
set -euo pipefail

valgrind='valgrind --quiet --fair-sched=yes --error-exitcode=1 --leak-check=full'
valgrind+=' --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect'
make -j"$(nproc)" --output-sync test-c TEST_RUNNER="$valgrind"

export CARGO_TARGET_DIR=target/loom RUSTFLAGS='--cfg pwsrx_loom'
cargo clippy --locked --lib --profile test -- -D warnings
cargo test --locked --lib
unset CARGO_TARGET_DIR RUSTFLAGS

fuzz/run.sh 10
