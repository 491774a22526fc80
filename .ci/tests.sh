#!/bin/bash
# What the README tells a new user to run, then the tests that need other programs.
set -euo pipefail
source .ci/common.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

make demo
make -j"$(nproc)" --output-sync test
make test-ofono
ffi-tests/place_patch.py

# Debian 12's ModemManager has no cell broadcast, so Debian 13's is unpacked. It runs as nobody.
chmod 755 "$scratch"
quietly "$scratch/log" mmdebstrap --variant=extract --include=modemmanager trixie "$scratch/root"
make test-modemmanager MODEMMANAGER_ROOT="$scratch/root"
