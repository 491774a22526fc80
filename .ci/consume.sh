#!/bin/bash
# Builds the examples in directory $1 against the installed library, in each way that users do, and
# runs them. The environment says where to find a library that is not in the system's paths.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$1" "$scratch/examples"
check=$PWD/ffi-tests/examples.sh
cd "$scratch"

mkdir -p {shared,static,all-static}/tutorial
read -ra shared < <(pkg-config --cflags --libs pwsrx)
# A linker prefers the shared library, so the archive is asked for by name.
read -ra static < <(pkg-config --static --cflags --libs pwsrx | sed 's/-lpwsrx/-l:libpwsrx.a/')
read -ra all_static < <(pkg-config --static --cflags --libs pwsrx)
shopt -s nullglob
for source in examples/*.c examples/tutorial/*.c; do
    name=${source#examples/}
    name=${name%.c}
    cc -o "shared/$name" "$source" "${shared[@]}"
    cc -o "static/$name" "$source" "${static[@]}"
    cc -static -o "all-static/$name" "$source" "${all_static[@]}"
done
[[ $(readelf -d shared/demo) == *libpwsrx.so.1* && $(readelf -d static/demo) != *libpwsrx* ]]

cmake -S examples -B cmake >/dev/null
cmake --build cmake >/dev/null
meson setup meson examples >/dev/null
meson compile -C meson >/dev/null

for way in shared static all-static cmake meson; do
    echo -n "$way: "
    "$check" "$scratch/$way"
done
