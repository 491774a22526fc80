#!/bin/bash
# Prints the ways in which the static library $1 disturbs a program that links it, one to a line.
# The headers are in directory $2.
set -euo pipefail

archive=$(realpath "$1")
include=$(realpath "$2")
seal=$PWD/packaging/seal-archive.sh
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Not nm, which shows nothing of an object whose bitcode is newer than its LLVM plugin.
globals=$(readelf --wide --symbols "$archive" |
    awk '$5 ~ /GLOBAL|WEAK|UNIQUE/ && $(NF - 1) != "UND" { print $NF }')
grep -qx pwsrx_new <<<"$globals"
if grep -qv '^pwsrx_' <<<"$globals"; then
    echo "exports more than pwsrx_*"
fi

cat >fmod.c <<'END'
#include <errno.h>
#include <math.h>
#include <pwsrx.h>

int main(void) {
    volatile double zero = 0;
    pwsrx_free(NULL);
    errno = 0;
    return !(isnan(fmod(1, zero)) && errno == EDOM);
}
END
cc -I"$include" -o fmod fmod.c "$archive" -lm -lpthread -ldl
./fmod || echo "replaces the C library's fmod"

# Another project's Rust library, with its own copy of the runtime. It needs that to catch a panic.
cat >other.rs <<'END'
#[unsafe(no_mangle)]
extern "C" fn other_catches_a_panic() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err()
}
END
cat >both.c <<'END'
#include <pwsrx.h>
#include <stdbool.h>

bool other_catches_a_panic(void);

int main(void) {
    pwsrx_free(NULL);
    return !other_catches_a_panic();
}
END
rustc --edition 2024 --crate-type staticlib -C lto -o libother.a other.rs
runs_with() {
    cc -I"$include" -o both both.c "$@" -lm -lpthread -ldl 2>/dev/null && ./both
}
if ! runs_with "$archive" libother.a || ! runs_with libother.a "$archive"; then
    echo "clashes with another Rust archive"
fi

# No input makes pwsrx panic, so the other library shows that a sealed one can still unwind.
"$seal" libother.a libsealed.a other_catches_a_panic
runs_with "$archive" libsealed.a || echo "a sealed archive cannot catch a panic"
