#!/bin/sh
# Runs the examples built in directory $1, and checks what they print against what was sent.
# With `readme` as $2, the README's examples are there too, and the manual is checked against them.
set -eu

programs=$1
root=$(dirname "$0")/..
broadcast=$root/examples-c/etws-and-cmas.hex
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# run PROGRAM ARGUMENT...
run() {
    program=$1
    shift
    # shellcheck disable=SC2086 # TEST_RUNNER is a command with its options.
    ${TEST_RUNNER:-} "$programs/$program" "$@" >"$scratch/printed" 2>"$scratch/said" </dev/null || {
        cat "$scratch/printed" "$scratch/said" >&2
        return 1
    }
}

# expect PROGRAM ARGUMENT... <EXPECTED
# Times are left out of the comparison. The program must report no error.
expect() {
    run "$@"
    sed 's/^ *[0-9]* ms  //' "$scratch/printed" >"$scratch/untimed"
    diff -u - "$scratch/untimed"
    if grep '^pwsrx: ' "$scratch/said"; then
        return 1
    fi
}

sent_text() {
    sed -n 's/^ *"text": "\(.*\)"$/\1/p' "$root/tests/data/etws-and-cmas.sent.json" | sed -n "$1p"
}

cat >"$scratch/recorded" <<END
PUBLIC WARNING: earthquake-and-tsunami (ETWS primary, id 4354, serial 0x3000)
PUBLIC WARNING: earthquake-and-tsunami (ETWS secondary, id 4354, serial 0x3000)
  $(sent_text 1)
PUBLIC WARNING: extreme (CMAS, id 4371, serial 0x4010)
  $(sent_text 2)
END

expect demo "$broadcast" <<END
$(cat "$scratch/recorded")
339 SIBs in, 3 warnings out
END

# A bad line and a bad PDU are each reported, and what follows them is received.
printf '%s\n' '0 00xx' '0 00201102' '0 0020110230000580' >"$scratch/faulty"
run demo "$scratch/faulty"
grep -q 'skipped a line' "$scratch/said"
grep -q 'ends inside' "$scratch/said"
grep -q '1 warnings out' "$scratch/printed"

# The header of each page. ofono.py checks their contents.
run cbm "$broadcast"
grep -q 'id 4354: .* primary' "$scratch/said"
tr -d '\r\n' <"$scratch/printed" | sed -E 's/\+CBM: 88(.{12})[0-9A-F]{164}/\1 /g' >"$scratch/headers"
printf '%s ' 300011024812 300011024822 401011130113 401011130123 401011130133 |
    diff -u - "$scratch/headers"

expect minimal <<END
PUBLIC WARNING: tsunami (ETWS primary, id 4353, serial 0x3000)
PUBLIC WARNING: tsunami (ETWS secondary, id 4353, serial 0x3000)
  Run
END

expect restart "$broadcast" "$scratch/history" <"$scratch/recorded"
expect restart "$broadcast" "$scratch/history" </dev/null

# This alarm is for one cell, and comes before the SIB1 that names the cell. Only what is saved at
# shutdown can tell that the next run is in the same one.
sib1=$(head -n 1 "$broadcast")
printf '%s\n' '0 0020110230000580' "$sib1" >"$scratch/alarm-first"
printf '%s\n' "$sib1" '0 0020110230000580' >"$scratch/sib1-first"
head -n 1 "$scratch/recorded" | expect restart "$scratch/alarm-first" "$scratch/alarm-history"
expect restart "$scratch/sib1-first" "$scratch/alarm-history" </dev/null

echo 'Warning: earthquake-and-tsunami' | expect tutorial/receive

for radio in lte nr; do
    run tutorial/listen $radio
    grep -q 'start SIB12' "$scratch/printed"
    [ "$(grep -cx '  Drill: leave the valley by the north road.' "$scratch/printed")" = 1 ]
done

expect tutorial/change_cell <<END
In the LTE cell:
PUBLIC WARNING: exercise, test (CMAS, id 4381, serial 0x4010)
  Drill: a storm is coming.
PUBLIC WARNING: exercise, test (CMAS, id 4381, serial 0xc020)
  Drill: this area may flood.
In the NR cell:
PUBLIC WARNING: exercise, test (CMAS, id 4381, serial 0xc020)
  Drill: this area may flood.
Back in the LTE cell:
END

run tutorial/test_host

if [ "${2:-}" = readme ]; then
    echo 'Warning: earthquake-and-tsunami' | expect readme-1
    expect readme-2 <<END
Drill: go to high ground (shapes: 0)
Drill: stay inside (shapes: 1)
END
    "$root/ffi-tests/manual.sh" "$programs"
fi

echo "examples: ok"
