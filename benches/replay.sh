#!/bin/bash
# Times the command $1 on the recorded capture 300 and 3,000 times over, beside tshark if that is
# installed. Needs GNU time.
set -euo pipefail

pwsrx=$1
capture=$(dirname "$0")/../tests/data/etws-and-cmas.pcap
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure NAME COMMAND...: the median of five runs, and the peak resident memory.
measure() {
    local name=$1 start
    shift
    for _ in 1 2 3 4 5; do
        start=$(date +%s%N)
        env time -f %M -o "$scratch/memory" "$@" >/dev/null 2>&1
        echo "$((($(date +%s%N) - start) / 1000)) $(cat "$scratch/memory")"
    done | sort -n | awk -v name="$name" \
        'NR == 3 { printf "%-28s%9.1f ms%8.1f MiB\n", name, $1 / 1000, $2 / 1024 }'
}

for copies in 300 3000; do
    {
        head -c 24 "$capture"
        for ((i = 0; i < copies; i++)); do tail -c +25 "$capture"; done
    } >"$scratch/$copies.pcap"
    measure "pwsrx, $((copies * 345)) packets" "$pwsrx" replay "$scratch/$copies.pcap"
done

if command -v tshark >/dev/null; then
    measure "tshark, 103500 packets" tshark -n -r "$scratch/300.pcap" --enable-heuristic mac_lte_udp \
        -o 'uat:user_dlts:"User 2 (DLT=149)","udp","0","","0",""' \
        -Y lte-rrc.messageIdentifier -T fields -e lte-rrc.messageIdentifier
fi
