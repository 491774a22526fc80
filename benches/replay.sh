#!/bin/bash
# Times the command $1 on the recorded capture 300 and 3,000 times over: as it is, gzipped, and as
# a log. tshark reads it too, if that is installed. Needs GNU time.
set -euo pipefail

pwsrx=$1
capture=$(dirname "$0")/../tests/data/etws-and-cmas.pcap
packets=345
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure NAME COMMAND...: the median, least and most CPU time of five runs, and the peak
# resident memory.
measure() {
    local name=$1 TIMEFORMAT='%3U %3S'
    shift
    env time -f %M -o "$scratch/memory" "$@" >/dev/null 2>&1
    for _ in 1 2 3 4 5; do
        { time "$@" >/dev/null 2>&1; } 2>&1
    done | awk '{ print ($1 + $2) * 1000 }' | sort -n |
        awk -v name="$name" -v kib="$(cat "$scratch/memory")" \
            '{ ms[NR] = $1 }
            END { printf "%-36s%7d ms (%d to %d)\t%6.1f MiB\n", name, ms[3], ms[1], ms[5], kib / 1024 }'
}

# The capture's PDUs as srsUE logs them. Each has 16 octets of record header before it, then 34 of
# UDP header and MAC context, of which the 18th is the RNTI type.
as_log() {
    od -An -v -tu1 -w1 -j24 "$capture" | awk '
        { octet[NR] = $1 }
        END {
            for (at = 1; at < NR; at += 50 + size) {
                size = octet[at + 8] + 256 * octet[at + 9] - 34
                label = "[MAC    ] [I] DL-SCH"
                if (octet[at + 33] == 4) label = "[RRC    ] [D] BCCH-DLSCH - Rx systemInformation"
                if (octet[at + 33] == 1) label = "[RRC    ] [D] PCCH - Rx paging"
                printf "2026-01-01T12:00:00.000000 %s (%d B)", label, size
                for (i = 0; i < size; i++) {
                    if (i % 16 == 0) printf "\n    %04x:", i
                    printf " %02x", octet[at + 50 + i]
                }
                print ""
            }
        }'
}

# repeat COUNT FILE
repeat() {
    for ((i = 0; i < $1; i++)); do echo "$2"; done | xargs -d '\n' cat
}

tail -c +25 "$capture" >"$scratch/records"
as_log >"$scratch/entries"
for copies in 300 3000; do
    file=$scratch/$copies
    { head -c 24 "$capture" && repeat $copies "$scratch/records"; } >"$file.pcap"
    gzip -1 -k "$file.pcap"
    repeat $copies "$scratch/entries" >"$file.log"
    size="$((copies * packets)) packets"
    measure "replay, $size" "$pwsrx" replay "$file.pcap"
    # Straight after replay, so that the two meet the same load.
    if [ $copies = 300 ] && command -v tshark >/dev/null; then
        measure "tshark, $size" tshark -n -r "$file.pcap" --enable-heuristic mac_lte_udp \
            -o 'uat:user_dlts:"User 2 (DLT=149)","udp","0","","0",""' \
            -Y lte-rrc.messageIdentifier -T fields -e lte-rrc.messageIdentifier
    fi
    measure "replay of gzip, $size" "$pwsrx" replay "$file.pcap.gz"
    measure "check, $size" "$pwsrx" check "$file.pcap"
    measure "decode of a log, $size" "$pwsrx" decode "$file.log"
done
