#!/bin/bash
# Leaks, data races, interleavings and a short run of each fuzz target.
set -euo pipefail

valgrind='valgrind --quiet --fair-sched=yes --error-exitcode=1 --leak-check=full'
valgrind+=' --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect'
make -j"$(nproc)" --output-sync test-c TEST_RUNNER="$valgrind"

# ThreadSanitizer cannot start with addresses as random as newer kernels make them, hence setarch.
g++ -std=c++14 -O1 -g -fsanitize=thread -pthread -Iinclude -o target/c/srsue-threads-tsan \
    ffi-tests/srsue_threads.cpp -Ltarget/stage/lib -lpwsrx -Wl,-rpath,"$PWD/target/stage/lib"
TSAN_OPTIONS=halt_on_error=1 setarch -R target/c/srsue-threads-tsan

# The flag makes cargo build every crate again, and the models are small enough to run unoptimised.
export CARGO_TARGET_DIR=target/loom RUSTFLAGS='--cfg pwsrx_loom' CARGO_PROFILE_TEST_OPT_LEVEL=0
cargo clippy --locked --lib --profile test -- -D warnings
cargo test --locked --lib
unset CARGO_TARGET_DIR RUSTFLAGS CARGO_PROFILE_TEST_OPT_LEVEL

fuzz/run.sh 10
