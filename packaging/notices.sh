#!/bin/sh
# notices.sh MESSAGES DIRECTORY CARGO-OPTION...: fills DIRECTORY with the licence notices of what a
# build linked in. MESSAGES is that build's output under --message-format=json, which says where
# each crate's source is, and the options are those that chose its target and features.
set -eu
export LC_ALL=C

messages=$1
directory=$2
shift 2
rm -rf "$directory"
mkdir -p "$directory"

# Procedural macros and build scripts run in the compiler, and are not linked in.
crates=$(${CARGO:-cargo} tree "$@" --edges normal,no-proc-macro --prefix none --no-dedupe \
    --format '{p} {l}')
echo "$crates" | sed 1d | sort -u | while read -r name version licence; do
    source=$(grep -F "#$name@${version#v}\"" "$messages" |
        sed -n '1s|.*"manifest_path":"\([^"]*\)/Cargo.toml".*|\1|p')
    if [ ! -d "$source" ]; then
        echo "$0: $messages does not say where $name $version is" >&2
        exit 1
    fi
    printf '======== %s %s: %s\n\n' "$name" "$version" "$licence"
    files=$(find -L "$source" -maxdepth 1 -type f \( -iname '*licen[cs]e*' -o -iname 'copy*' \
        -o -iname 'notice*' \) | sort)
    # Where a crate has no such file, Debian's package of it still has the notice.
    packaged=/usr/share/doc/librust-$(echo "$name" | tr _ -)-dev/copyright
    if [ -z "$files" ] && [ -f "$packaged" ]; then
        files=$packaged
    elif [ -z "$files" ]; then
        echo "$0: warning: $name $version has no licence file" >&2
        continue
    fi
    echo "$files" | while read -r file; do
        printf -- '-------- %s\n\n%s\n\n' "${file##*/}" "$(cat "$file")"
    done
done >"$directory/crates.txt"

# The notice of Rust's standard library comes with the compiler. Debian has it under one package name
# for each of its compilers.
sysroot=$(${RUSTC:-rustc} --print sysroot)
for notice in "$sysroot"/share/doc/rust/COPYRIGHT-library.html \
    "$sysroot"/share/doc/libstd-rust*-dev/copyright; do
    [ -f "$notice" ] || continue
    case $notice in
    *.html) cp "$notice" "$directory/rust.html" ;;
    *) cp "$notice" "$directory/rust.txt" ;;
    esac
    exit
done
echo "$0: warning: found no notice of Rust's standard library under $sysroot" >&2
