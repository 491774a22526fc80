#!/bin/bash
# What the README tells a new user to run, the pages against oFono, and the placing of patches.
set -euo pipefail

make demo
make -j"$(nproc)" --output-sync test
make test-ofono
ffi-tests/place_patch.py
