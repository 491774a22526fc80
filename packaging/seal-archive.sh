#!/bin/sh
# seal-archive.sh INPUT OUTPUT SYMBOL...: copies a static library that rustc made, and leaves only
# the given symbols global. CC, OBJCOPY and AR name the tools for the library's target.
#
# rustc's archive also exports Rust's runtime, which clashes with that of any other Rust archive,
# and its own fmod, sqrt and the like, which a program would get in place of the C library's.
set -eu

input=$1
output=$2
shift 2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
object=$scratch/$(basename "$output" .a).o
printf '%s\n' "$@" >"$scratch/symbols"

# A symbol can be local only if all that uses it is in the same object.
# shellcheck disable=SC2046 # One option for each symbol.
${CC:-cc} -r -nostdlib -o "$object" $(printf ' -Wl,-u,%s' "$@") "$input"

# A linker keeps one section group of each name, so it could drop ours for another archive's, which
# our local symbols cannot reach. The bitcode would show the old symbols to a linker's LLVM plugin.
${OBJCOPY:-objcopy} --keep-global-symbols="$scratch/symbols" --remove-section=.group \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$object"

rm -f "$output"
${AR:-ar} rcsD "$output" "$object"
