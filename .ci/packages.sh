#!/bin/bash
# From the source archive of the latest commit, with no network: the tests, then the Debian packages.
set -euo pipefail

scratch=$(mktemp -d)
packages=(libpwsrx1 libpwsrx-dev pwsrx-tools)
trap 'rm -rf "$scratch"' EXIT

make dist
tar -xf target/dist/pwsrx-*.tar.gz -C "$scratch"
(
    cd "$scratch"/pwsrx-*/
    # With no cache of crates, only the vendored ones are there. The public vectors are not.
    export CARGO_HOME=$scratch/cargo-home CARGO_NET_OFFLINE=true CI=
    make test >"$scratch/log" 2>&1 || { tail -n 50 "$scratch/log" && false; }
    # -d, because this Rust need not be Debian's.
    dpkg-buildpackage -b -d --no-sign >"$scratch/log" 2>&1 || { tail -n 50 "$scratch/log" && false; }
)
lintian --allow-root --fail-on error "$scratch"/*.changes

trap 'dpkg --purge "${packages[@]}" >/dev/null; rm -rf "$scratch"' EXIT
for package in "${packages[@]}"; do
    dpkg --install "$scratch/$package"_*.deb >/dev/null
done
.ci/consume.sh "$(dirname "$(dpkg -L libpwsrx-dev | grep /demo.c)")"
/usr/bin/pwsrx replay tests/data/etws-and-cmas.pcap 2>&1 | grep '3 warnings'
