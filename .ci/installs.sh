#!/bin/bash
# The ABI, and what `make install`, cargo-c and cargo itself install.
set -euo pipefail
source .ci/common.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

functions() {
    grep -hvE '^ *(//|/?\*|static )' include/*.h | grep -o 'pwsrx_[a-z0-9_]*(' | tr -d '(' | sort -u
}

# dynamic LIBRARY TAG
dynamic() {
    readelf -d "$1" | sed -n "s/.*($2).*\[\(.*\)\]/\1/p"
}

check_library() {
    [ "$(dynamic "$1" SONAME)" = libpwsrx.so.1 ] || fail "$1: wrong SONAME"
    if dynamic "$1" NEEDED | grep -Ev '^(libc|libm|libgcc_s|ld-linux.*)\.so'; then
        fail "$1 needs more than the C runtime"
    fi
    diff <(functions) <(nm -D --defined-only --format=just-symbols "$1" | sort) ||
        fail "$1: the exports are not the headers' functions"
    strip -o "$scratch/stripped" "$1"
    echo "$1: $(stat -c %s "$scratch/stripped") octets stripped"
}

# What the two routes have in common: files, links, headers and what pkg-config says. Only
# cargo-c names libgcc_s.
describe() (
    cd "$1/opt/pwsrx"
    find include lib64 -name cmake -prune -o ! -type d -printf '%p %y %m %l\n' | sort
    cksum include/*
    for question in --modversion '--cflags --libs' '--static --libs'; do
        # shellcheck disable=SC2086 # Some questions are two options.
        PKG_CONFIG_PATH=lib64/pkgconfig pkg-config $question pwsrx
    done | sed 's/ -lgcc_s//'
)

# cmake_finds VERSION-OR-RANGE
cmake_finds() {
    local project=$scratch/find
    rm -rf "$project"
    mkdir "$project"
    printf '%s\n' 'cmake_minimum_required(VERSION 3.19)' 'project(find NONE)' \
        "find_package(pwsrx $1 REQUIRED)" >"$project/CMakeLists.txt"
    cmake -S "$project" -B "$project/build" -Dpwsrx_DIR="$prefix/lib/cmake/pwsrx" >/dev/null 2>&1
}

abi/abi.py check
abi/test-guard.sh
abi/released-tests.sh

make install DESTDIR="$scratch/make" PREFIX=/opt/pwsrx LIBDIR=lib64 >/dev/null
cargo cinstall --locked --destdir "$scratch/cargo-c" --prefix /opt/pwsrx --libdir lib64 \
    --target-dir target/cargo-c
diff <(describe "$scratch/make") <(describe "$scratch/cargo-c") || fail "the two routes differ"
for route in make cargo-c; do
    check_library "$scratch/$route/opt/pwsrx/lib64/libpwsrx.so"
done
check_archive "$scratch/make/opt/pwsrx/lib64/libpwsrx.a" include
# cargo-c installs rustc's archive as it is, as docs/packaging.md says. So each check can fail.
.ci/archive.sh "$scratch/cargo-c/opt/pwsrx/lib64/libpwsrx.a" include | diff - <(
    printf '%s\n' 'exports more than pwsrx_*' "replaces the C library's fmod" \
        'clashes with another Rust archive'
) || fail "cargo-c's archive is not as docs/packaging.md describes it"
make uninstall DESTDIR="$scratch/make" PREFIX=/opt/pwsrx LIBDIR=lib64 >/dev/null
diff /dev/null <(find "$scratch/make" ! -type d) || fail "make uninstall left files"

prefix=$scratch/prefix
make install PREFIX="$prefix" >/dev/null
PKG_CONFIG_PATH=$prefix/lib/pkgconfig CMAKE_PREFIX_PATH=$prefix LD_LIBRARY_PATH=$prefix/lib \
    .ci/consume.sh examples-c
.ci/completions.sh "$prefix"
check_notices "$prefix/share/doc/pwsrx/library-notices" crc32fast parking_lot_core
check_notices "$prefix/share/doc/pwsrx/command-notices" crc32fast clap_builder
for function in $(functions); do
    man -M "$prefix/share/man" -w 3 "$function" >/dev/null
done

version=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --modversion pwsrx)
for wanted in '' 1.0 "$version EXACT" "1.0...$version" "$version...<2"; do
    cmake_finds "$wanted" || fail "find_package(pwsrx $wanted) refuses $version"
done
for wanted in 2 '1.0 EXACT' 1.0...1.1 "1.0...<$version" 2...3; do
    ! cmake_finds "$wanted" || fail "find_package(pwsrx $wanted) accepts $version"
done

make install WITH_COMMAND=no PREFIX="$scratch/library" >/dev/null
[[ -e $scratch/library/lib/libpwsrx.so && ! -e $scratch/library/bin ]] ||
    fail "WITH_COMMAND=no does not install the library alone"

cargo package --quiet --locked --allow-dirty
# --debug, because the optimised command was built and run above.
cargo install --quiet --locked --debug --git "file://$PWD" --features cli --root "$scratch/git" \
    --target-dir target pwsrx
"$scratch/git/bin/pwsrx" decode 0020110230000580 | grep -i 'earthquake and tsunami'
