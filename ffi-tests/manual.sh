#!/bin/sh
# Keeps the manual true to the examples that were built in directory $1.
#
# - A block of C under the line `<!-- from FILE -->` must be a run of whole lines of that file. In
#   the tutorial, every block of C must have such a line.
# - In the README and the tutorial, the `$ ` lines of the `console` blocks are run, and must print
#   the lines that follow them.
set -eu

programs=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

check_excerpts() {
    awk '
        function text_of(file,    line, text) {
            text = "\n"
            while ((getline line <file) > 0) text = text line "\n"
            close(file)
            return text
        }
        function fail(why) {
            print FILENAME ":" start ": " why
            failed = 1
        }
        /^```c$/ {
            start = FNR
            excerpt = "\n"
            source = (previous ~ /^<!-- from .* -->$/) ? substr(previous, 11, length(previous) - 14) : ""
            next
        }
        /^```$/ && start {
            if (source == "" && FILENAME == "docs/tutorial.md") fail("this block names no source")
            if (source != "" && !index(text_of(source), excerpt)) fail("this block is not in " source)
            start = 0
        }
        start { excerpt = excerpt $0 "\n" }
        { previous = $0 }
        END { exit failed }
    ' "$1"
}

# Prints the commands of $1 again, each with what it prints now.
replay() {
    sed -n 's/^\$ //p' "$1" | while read -r command; do
        echo "\$ $command"
        if [ "$command" = 'make -s demo' ]; then
            command='./demo etws-and-cmas.hex'
        fi
        (cd "$scratch" && sh -c "$command" 2>&1 </dev/null) || echo "(exit status $?)"
    done
}

check_output() {
    awk '/^```/ { inside = /^```console$/; next } inside' "$1" >"$scratch/shown"
    test -s "$scratch/shown"
    replay "$scratch/shown" | diff -u --label "$1" --label 'printed now' "$scratch/shown" -
}

ln -s "$programs"/* "$PWD/examples-c/etws-and-cmas.hex" "$scratch"
for page in README.md docs/*.md; do
    check_excerpts "$page"
done
check_output README.md
check_output docs/tutorial.md
