#!/bin/bash
# Installs what the other stages need beyond Rust, a C and C++ compiler, make and pkg-config.
set -euo pipefail

packages=(clang clang-format cmake dbus debhelper fish libssl-dev lintian man-db meson mmdebstrap
    ofono shellcheck tshark valgrind zsh)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${packages[@]}" >/dev/null
fi

[ -x target/tools/python/bin/pip ] || python3 -m venv target/tools/python
target/tools/python/bin/pip install --quiet ruff==0.17.8 mypy==2.5.0 pycrate==0.8.1

# Unoptimised, which builds in a third of the time.
for tool in cargo-c@0.10.24:cargo-cinstall cargo-fuzz@0.13.2:cargo-fuzz; do
    command -v "${tool#*:}" >/dev/null ||
        cargo install --quiet --locked --debug --config profile.dev.debug=false --root target/tools \
            --bin "${tool#*:}" "${tool%:*}"
done
