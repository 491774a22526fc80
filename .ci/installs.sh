#!/bin/bash
# The ABI, and what `make install`, cargo-c and cargo itself install.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "$*" >&2
    exit 1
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
    diff <(grep -hv '^ *//' include/*.h | grep -o 'pwsrx_[a-z0-9_]*(' | tr -d '(' | sort) \
        <(nm -D --defined-only --format=just-symbols "$1" | sort) ||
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

abi/abi.py check
abi/test-guard.sh

make install DESTDIR="$scratch/make" PREFIX=/opt/pwsrx LIBDIR=lib64 >/dev/null
cargo cinstall --locked --destdir "$scratch/cargo-c" --prefix /opt/pwsrx --libdir lib64 \
    --target-dir target/cargo-c
diff <(describe "$scratch/make") <(describe "$scratch/cargo-c") || fail "the two routes differ"
for route in make cargo-c; do
    check_library "$scratch/$route/opt/pwsrx/lib64/libpwsrx.so"
done
make uninstall DESTDIR="$scratch/make" PREFIX=/opt/pwsrx LIBDIR=lib64 >/dev/null
diff /dev/null <(find "$scratch/make" ! -type d) || fail "make uninstall left files"

prefix=$scratch/prefix
make install PREFIX="$prefix" >/dev/null
PKG_CONFIG_PATH=$prefix/lib/pkgconfig CMAKE_PREFIX_PATH=$prefix LD_LIBRARY_PATH=$prefix/lib \
    .ci/consume.sh examples-c

cargo package --quiet --locked --allow-dirty
cargo install --quiet --locked --git "file://$PWD" --features cli --root "$scratch/git" \
    --target-dir target pwsrx
"$scratch/git/bin/pwsrx" decode 0020110230000580 | grep -i 'earthquake and tsunami'
