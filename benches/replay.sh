#!/bin/bash
# Times the command $1 on the recorded capture 300 and 3,000 times over: as it is, gzipped, and as
# a log. tshark reads it too, if that is installed. Needs GNU time.
set -euo pipefail

pwsrx=$1
capture=$(dirname "$0")/../tests/data/etws-and-cmas.pcap
packets=345
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# cpu_ms RUNS COMMAND...: the mean CPU time of that many runs.
cpu_ms() {
    local runs=$1 TIMEFORMAT='%3U %3S'
    shift
    { time for _ in $(seq "$runs"); do "$@" >/dev/null 2>&1; done; } 2>&1 |
        awk -v runs="$runs" '{ print ($1 + $2) * 1000 / runs }'
}

# measure NAME COMMAND...: the median, least and most CPU time of five runs, and the peak
# resident memory.
measure() {
    local name=$1
    shift
    env time -f %M -o "$scratch/memory" "$@" >/dev/null 2>&1
    for _ in 1 2 3 4 5; do
        cpu_ms 1 "$@"
    done | sort -n |
        awk -v name="$name" -v kib="$(cat "$scratch/memory")" \
            '{ ms[NR] = $1 }
            END { printf "%-36s%7d ms (%d to %d)\t%6.1f MiB\n", name, ms[3], ms[1], ms[5], kib / 1024 }'
}

# compare_with_tshark FILE: the two take turns, so that a slow spell of the machine falls on both.
compare_with_tshark() {
    local tshark=(tshark -n -r "$1" --enable-heuristic mac_lte_udp
        -o 'uat:user_dlts:"User 2 (DLT=149)","udp","0","","0",""'
        -Y lte-rrc.messageIdentifier -T fields -e lte-rrc.messageIdentifier)
    measure "tshark, $((300 * packets)) packets" "${tshark[@]}"
    for _ in $(seq 11); do
        echo "$(cpu_ms 1 "${tshark[@]}") $(cpu_ms 20 "$pwsrx" replay "$1")"
    done | awk '{ print $1 / $2 }' | sort -n |
        awk '{ ratio[NR] = $1 }
            END { printf "replay is %d times as fast (%d to %d)\n", ratio[6], ratio[1], ratio[11] }'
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
    measure "replay of gzip, $size" "$pwsrx" replay "$file.pcap.gz"
    measure "check, $size" "$pwsrx" check "$file.pcap"
    measure "decode of a log, $size" "$pwsrx" decode "$file.log"
done
if command -v tshark >/dev/null; then
    compare_with_tshark "$scratch/300.pcap"
fi
