#!/bin/bash
# As a distribution's build daemon would: builds and tests the plain archive of the latest commit in
# a new Debian 13, which has only the Build-Depends, with no network and no ../shared. Its compiler
# is Rust 1.85, the oldest that is supported, and its crates are the oldest that are tested.
set -euo pipefail
source .ci/common.sh

if ! unshare --mount --net true 2>/dev/null; then
    echo "SKIPPED the build in Debian 13: this system does not allow new namespaces" >&2
    exit
fi

scratch=$(mktemp -d)
root=$scratch/root
trap 'rm -rf --one-file-system "$scratch"' EXIT

make dist
source=$(basename target/dist/pwsrx-*-vendored.tar.gz -vendored.tar.gz)
# Left to itself, apt takes the newer compiler that Debian ships for its web browsers.
printf '%s\n' 'Package: src:rustc-web' 'Pin: version *' 'Pin-Priority: -1' >"$scratch/preferences"
quietly "$scratch/log" mmdebstrap --variant=apt --dpkgopt=force-unsafe-io \
    --customize-hook="cp $scratch/preferences $root/etc/apt/preferences" \
    --customize-hook="mkdir $root/build && tar -xf target/dist/$source.tar.gz -C $root/build" \
    --customize-hook="chroot $root apt-get build-dep --yes --no-install-recommends /build/$source" \
    trixie "$root"
[[ $(chroot "$root" dpkg-query -Wf "\${Version}" rustc) == 1.85.* ]] || fail "its Rust is not 1.85"

quietly "$scratch/log" unshare --net --mount --pid --fork --root="$root" --wd="/build/$source" \
    --mount-proc env -i PATH=/usr/bin HOME=/nonexistent CI=true CARGO_PROFILE_TEST_DEBUG=false \
    CARGO_INCREMENTAL=0 dpkg-buildpackage -b --no-sign
grep -q '^test result: ok' "$scratch/log" || fail "the package's build ran no tests"
grep -q 'SKIPPED .*no folder' "$scratch/log" || fail "the tests did not say what they skipped"

check_no_build_path "/build/$source" "$root"/build/*.deb
for package in "$root"/build/*.deb; do
    dpkg-deb --extract "$package" "$scratch/files"
done
check_archive "$scratch"/files/usr/lib/*/libpwsrx.a include
check_notices "$scratch/files/usr/share/doc/libpwsrx1/library-notices" crc32fast parking_lot_core
check_notices "$scratch/files/usr/share/doc/pwsrx-tools/command-notices" clap_builder number_prefix
built_using=$(dpkg-deb --field "$root"/build/pwsrx-tools_*.deb Static-Built-Using)
[[ $built_using == *rust-clap* && $built_using == *'rustc (= '* ]] ||
    fail "pwsrx-tools does not name the compiler and the crates that it was built from"
