#!/bin/bash
# From the vendored archive of the latest commit, with no network: the Debian packages, built in two
# folders to the same octets, then installed and used.
set -euo pipefail
source .ci/common.sh

scratch=$(mktemp -d)
packages=(libpwsrx1 libpwsrx-dev pwsrx-tools)
trap 'wait; rm -rf "$scratch"' EXIT

# build FOLDER
build() (
    mkdir -p "$1"
    tar -xf target/dist/pwsrx-*-vendored.tar.gz -C "$1"
    cd "$1"/pwsrx-*/
    # The linker's default has no .hash section, so that section shows that LDFLAGS reached it.
    export DEB_LDFLAGS_APPEND=-Wl,--hash-style=both
    # -d, because this Rust need not be Debian's. The stage `debian` runs the tests from an archive.
    DEB_BUILD_OPTIONS=nocheck quietly ../log dpkg-buildpackage -b -d --no-sign -Ppkg.pwsrx.vendored
)

make dist
first=$scratch/first
second=$scratch/a/longer/path
build "$second" &
build "$first"
wait $!

# With no cache of crates, the tests too find all of theirs in the archive.
(
    cd "$first"/pwsrx-*/
    CARGO_HOME=$scratch/cargo-home cargo check --quiet --frozen --all-targets --features cli
) &
for package in "$first"/*.deb; do
    cmp "$package" "$second/${package##*/}" || fail "two builds of ${package##*/} differ"
done
check_no_build_path "$first" "$first"/*.deb
lintian --allow-root --fail-on error "$first"/*.changes
wait $!

trap 'dpkg --purge "${packages[@]}" >/dev/null; rm -rf "$scratch"' EXIT
for package in "${packages[@]}"; do
    dpkg --install "$first/$package"_*.deb >/dev/null
done
libdir=$(pkg-config --variable=libdir pwsrx)
for binary in "$libdir/libpwsrx.so" /usr/bin/pwsrx; do
    [[ $(readelf -d "$binary") == *'(HASH)'* ]] || fail "$binary was linked without LDFLAGS"
done
check_archive "$libdir/libpwsrx.a" /usr/include
/usr/bin/pwsrx replay tests/data/etws-and-cmas.pcap 2>&1 | grep '3 warnings'

# Some containers tell dpkg to install nothing under /usr/share/doc.
for package in "${packages[@]}"; do
    dpkg-deb --extract "$first/$package"_*.deb "$scratch/files"
done
doc=$scratch/files/usr/share/doc
check_notices "$doc/libpwsrx1/library-notices" crc32fast parking_lot_core
check_notices "$doc/pwsrx-tools/command-notices" crc32fast clap_builder
.ci/consume.sh "$doc/libpwsrx-dev/examples"
