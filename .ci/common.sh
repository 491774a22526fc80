# shellcheck shell=bash
# What the stages share.

fail() {
    echo "$*" >&2
    exit 1
}

# quietly LOG COMMAND...: shows only the tests' results and what they skipped, unless it fails.
quietly() {
    local log=$1
    shift
    if ! "$@" >"$log" 2>&1; then
        tail -n 80 "$log" >&2
        fail "failed: $*"
    fi
    grep -Eo '(test result:|SKIPPED ).*' "$log" || true
}

# check_archive ARCHIVE INCLUDE-DIRECTORY
check_archive() {
    local faults
    faults=$(.ci/archive.sh "$@")
    [ -z "$faults" ] || fail "$1: $faults"
}

# check_notices DIRECTORY CRATE...: each crate is named there, with the text of a licence.
check_notices() {
    local directory=$1 crate
    shift
    for crate; do
        [[ $(grep -A 2 "^======== $crate v" "$directory/crates.txt") == *'-------- '* ]] ||
            fail "$directory has no notice of $crate"
    done
    grep -q hashbrown "$directory"/rust.* || fail "$directory has no notice of Rust's own library"
}

# check_no_build_path FOLDER PACKAGE...
check_no_build_path() {
    local folder=$1 package
    shift
    for package; do
        [ "$(dpkg-deb --fsys-tarfile "$package" | grep -caF "$folder")" = 0 ] ||
            fail "$package holds the folder that it was built in"
    done
}
