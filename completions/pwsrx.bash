# shellcheck shell=bash
# Written by `make completions`. Do not edit.

_pwsrx() {
    local current=$2 previous=$3 words='' files=false
    # Bash splits --option=value at the equals sign.
    if [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi
    case "${COMP_WORDS[1]} $previous" in
    'replay --profile') words='standard passthrough last-one last-two last-two-refresh' ;;
    'replay --geojson') files=true ;;
    'replay --state') files=true ;;
    'replay --position-max-age-ms') words='' ;;
    'replay --position-wait-ms') words='' ;;
    'replay --recheck-ms') words='' ;;
    'replay --rest-after-ms') words='' ;;
    'replay --duplicate-window-ms') words='' ;;
    'replay --only') words='etws cmas' ;;
    'decode --profile') words='standard passthrough last-one last-two last-two-refresh' ;;
    'decode --geojson') files=true ;;
    'check --country') words='' ;;
    'check --allow') words='no-sib1 not-listed no-page incomplete cut-differently no-dcs serial-reused not-cb-data no-text zero-padding bad-area wrong-sib hidden-by-default unknown-id cell-immediate text-changed' ;;
    'encode --text') words='' ;;
    'encode --id') words='' ;;
    'encode --serial') words='' ;;
    'encode --language') words='' ;;
    'encode --dcs') words='' ;;
    'encode --warning-type') words='' ;;
    'encode --circle') words='' ;;
    'encode --polygon') words='' ;;
    'encode --max-wait-s') words='' ;;
    'encode --trigger') words='' ;;
    'encode --plmn') words='' ;;
    'encode --segment-octets') words='' ;;
    'encode --format') words='hex scenario pcap' ;;
    'replay '*) if [[ $current == -* ]]; then words='--profile --json --events --geojson --ignore-crc --state --geofence --position-max-age-ms --position-wait-ms --recheck-ms --rest-after-ms --duplicate-window-ms --ignore-scope --compare-content --only --help'; else files=true; fi ;;
    'decode '*) if [[ $current == -* ]]; then words='--profile --json --events --geojson --ignore-crc --lte --nr --help'; else files=true; fi ;;
    'check '*) if [[ $current == -* ]]; then words='--country --json --allow --ignore-crc --lte --nr --help'; else files=true; fi ;;
    'encode '*) words='--text --id --serial --language --dcs --warning-type --circle --polygon --max-wait-s --trigger --shared-area --lte --nr --plmn --segment-octets --format --help' ;;
    esac
    if ((COMP_CWORD == 1)); then words='replay decode check encode --help --version' files=false; fi
    # With no reply, this option has bash complete the name of a file.
    if $files; then compopt -o default; fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _pwsrx pwsrx
