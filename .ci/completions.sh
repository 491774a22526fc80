#!/bin/bash
# Has bash, zsh and fish load the completions installed under prefix $1, and checks what each offers
# against the help of the command there.
set -euo pipefail

share=$1/share
export PATH=$1/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/files"
cd "$scratch/files"
touch capture.pcap

# Each of these functions prints what its shell offers for the last word of the line $1.

offered_by_bash() (
    # shellcheck source=/dev/null
    source "$share/bash-completion/completions/pwsrx"
    read -ra COMP_WORDS <<<"$1"
    if [[ $1 == *' ' ]]; then COMP_WORDS+=(''); fi
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    # The real one works only in a terminal.
    # shellcheck disable=SC2317 # _pwsrx calls it.
    compopt() { compgen -f -- "${COMP_WORDS[-1]}"; }
    _pwsrx pwsrx "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    printf '%s\n' "${COMPREPLY[@]}"
)

offered_by_fish() {
    HOME=$scratch fish --no-config -c "set -a fish_complete_path $share/fish/vendor_completions.d
        complete -C '$1'" | cut -f 1
}

# Zsh completes only in a terminal. There, each match passes through compadd.
cat >"$scratch/.zshrc" <<END
fpath=($share/zsh/site-functions \$fpath)
autoload -U compinit && compinit -u -D
compadd() {
    local -a matches
    if ((\${@[(I)-[ADO]]} == 0)); then builtin compadd -O matches "\$@"; fi
    print -rl -- \$matches >>$scratch/offered
    builtin compadd "\$@"
}
finish() { exit; }
comppostfuncs=(finish)
END

offered_by_zsh() {
    : >"$scratch/offered"
    # shellcheck disable=SC2016 # Zsh expands it.
    ZDOTDIR=$scratch timeout 60 zsh -fc 'zmodload zsh/zpty; zpty shell zsh -di
        zpty -r shell line "*[#%] *"; zpty -wn shell "$1$2"; zpty -r shell >/dev/null' zsh "$1" $'\t'
    cat "$scratch/offered"
}

# expect LINE <WORDS
expect() {
    local expected shell
    expected=$(sort)
    for shell in bash zsh fish; do
        diff <(grep . <<<"$expected") <("offered_by_$shell" "$1" | grep . | sort -u) ||
            { echo "$shell completes '$1' wrongly: run make completions" >&2 && false; }
    done
}

commands=$(pwsrx -h | sed -n '/^Commands:/,/^$/s/^  \([a-z]\+\) .*/\1/p' | grep -vx help)
for command in $commands; do
    expect "pwsrx ${command:0:2}" <<<"$command"
    pwsrx "$command" -h | sed -En 's/^  (-., |    )(--[a-z0-9-]+).*/\2/p' | expect "pwsrx $command --"
done
printf '%s\n' last-one last-two last-two-refresh | expect 'pwsrx replay --profile la'
printf '%s\n' hex scenario pcap | expect 'pwsrx encode --format '
expect 'pwsrx replay --json cap' <<<capture.pcap
expect 'pwsrx replay --state cap' <<<capture.pcap
expect 'pwsrx replay --recheck-ms cap' </dev/null
echo "completions: ok"
