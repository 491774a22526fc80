#!/bin/bash
# Builds the C and C++ tests of each release with that release's headers, and runs them on today's
# library. The last release's are built with today's headers too, since pwsrx.hpp holds code. The
# assertions that fail must be exactly those in released-failures.txt.
#
#     abi/released-tests.sh [DIRECTORY]    the one with libpwsrx.so; by default `make stage` makes it
set -euo pipefail

releases=(1.0.0:ce06ba9 1.1.0:7814d16)
root=$(cd "$(dirname "$0")/.." && pwd)

for release in "${releases[@]}"; do
    if ! git -C "$root" cat-file -e "${release#*:}^{commit}" 2>/dev/null; then
        echo "released tests: skipped, since the git history of ${release%:*} is not here"
        exit 0
    fi
done

if [ $# = 0 ]; then
    make -s -C "$root" stage
    set -- "$(cd "$root" && cd "${CARGO_TARGET_DIR:-target}" && pwd)/stage/lib"
fi
library=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Prints each assertion that fails, and each program that does not end well.
run_tests() {
    local source compiler
    for source in ffi-tests/*.c ffi-tests/*.cpp; do
        case $source in
        *.c) compiler=("${CC:-cc}" -std=c11) ;;
        *) compiler=("${CXX:-c++}" -std=c++14) ;;
        esac
        "${compiler[@]}" -pthread -Iinclude -o program "$source" \
            -L"$library" -lpwsrx -Wl,-rpath,"$library"
        ./program >output 2>&1 || echo "$source: ended with status $?"
        grep -a ': failed: ' output || true
    done
}

for release in "${releases[@]}"; do
    version=${release%:*}
    mkdir "$scratch/$version"
    cd "$scratch/$version"
    git -C "$root" archive "${release#*:}" | tar -x
    # The one edit: a failed check goes on, so that it hides none of those after it.
    sed -i '/abort();/d' ffi-tests/check.h
    run_tests | sed "s/^/$version /" | sort -u >>"$scratch/failures"
done
cp "$root"/include/* include/
run_tests | sed "s/^/$version /" >>"$scratch/failures"
sort -u -o "$scratch/failures" "$scratch/failures"

if ! diff <(grep '^[0-9]' "$root/abi/released-failures.txt" | sort) <(sort "$scratch/failures"); then
    echo "released tests: '>' failed unexpectedly, and '<' was expected to fail" >&2
    exit 1
fi
echo "released tests: ok, but for the $(wc -l <"$scratch/failures") assertions in released-failures.txt"
