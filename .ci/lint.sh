#!/bin/bash
# Linters and type checkers. The Makefile compiles all C and C++ with warnings as errors.
set -euo pipefail

files() {
    git ls-files --cached --others --exclude-standard "$@"
}

cargo fmt --check
cargo fmt --check --manifest-path fuzz/Cargo.toml
cargo clippy --locked --all-targets --features cli -- -D warnings
cargo clippy --locked --no-default-features -- -D warnings
cargo clippy --locked --manifest-path fuzz/Cargo.toml --target-dir target -- -D warnings
.ci/layers.py
tests/simulation/undo_fixes.py --check
RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps

files '*.c' '*.cpp' '*.hpp' '*.h' ':!include/*.h' | xargs clang-format --dry-run -Werror
make target/c/benches/calls

# Each header by itself, in every language that is promised.
warnings=(-Wall -Wextra -Wpedantic -Werror -fsyntax-only -Iinclude)
for compiler in gcc clang; do
    for standard in c99 c11; do
        for header in pwsrx.h pwsrx_sender.h; do
            $compiler -x c -std=$standard "${warnings[@]}" - <<<"#include <$header>"
        done
    done
    for standard in c++14 c++20; do
        for header in include/* examples-c/srsue/*.hpp; do
            $compiler -x c++ -std=$standard "${warnings[@]}" -I. - <<<"#include <$header>"
        done
        $compiler -x c++ -std=$standard -fno-exceptions "${warnings[@]}" - <<<'#include <pwsrx.hpp>'
    done
done

files '*.sh' '*.bash' .ci/run | xargs shellcheck --external-sources
ruff check
ruff format --check
files '*.py' | xargs mypy

.ci/links.py
man/pages.py check
for page in man/*.[13]; do
    [ ! -L "$page" ] || continue
    diff /dev/null <(LC_ALL=C.UTF-8 man --warnings -l "$page" 2>&1 >/dev/null)
done

# The table from clause to test names only tests that exist.
sed -n '/^| Clause/,$p' docs/profiles.md | grep -Eo '\b[a-z0-9]+(_[a-z0-9]+){3,}' | while read -r name; do
    grep -rqw "$name" tests/receiver || { echo "docs/profiles.md: no test $name" >&2 && false; }
done
