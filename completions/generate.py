#!/usr/bin/env python3
"""Writes the completions for bash, zsh and fish from what the command's -h prints.

    generate.py PWSRX [DIRECTORY]

The results are committed, because a cross build cannot run the command.
"""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

NOTICE = "# Written by `make completions`. Do not edit."


@dataclass
class Option:
    name: str
    summary: str
    # The placeholder of its value, such as FILE. It is empty if the option takes none.
    value: str
    choices: list[str]


@dataclass
class Command:
    name: str
    summary: str
    options: list[Option]
    takes_files: bool


def entries(help_text: str, heading: str) -> list[tuple[str, str]]:
    """The term and the description of each entry under the headings that match."""
    found = []
    for section in re.findall(rf"(?m)^{heading}:\n((?: .*\n)+)", help_text):
        # A long term has its description on the next line.
        for line in re.sub(r"\n {8,}", "  ", section).splitlines():
            term, _, description = line.strip().partition("  ")
            found.append((term, description.strip()))
    return found


def summary_of(description: str) -> str:
    return re.split(r"\. | \[| \(see ", description)[0]


def read_command(pwsrx: str, name: str, summary: str) -> Command:
    help_text = subprocess.check_output([pwsrx, *name.split(), "-h"], text=True)
    options = []
    for term, description in entries(help_text, r"\w[\w ]*"):
        if option := re.search(r"(--[\w-]+)(?: <(.*?)>)?", term):
            listed = re.search(r"\[possible values: (.*?)\]", description)
            choices = listed[1].split(", ") if listed else []
            options.append(Option(option[1], summary_of(description), option[2] or "", choices))
    takes_files = any("FILE" in term for term, _ in entries(help_text, "Arguments"))
    return Command(name, summary, options, takes_files)


def read_commands(pwsrx: str) -> list[Command]:
    help_text = subprocess.check_output([pwsrx, "-h"], text=True)
    listed = entries(help_text, "Commands")
    return [read_command(pwsrx, name, summary) for name, summary in listed if name != "help"]


def bash(top: Command, commands: list[Command]) -> list[str]:
    first_words = [command.name for command in commands] + [option.name for option in top.options]
    lines = [
        "# shellcheck shell=bash",
        NOTICE,
        "",
        "_pwsrx() {",
        "    local current=$2 previous=$3 words='' files=false",
        "    # Bash splits --option=value at the equals sign.",
        "    if [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi",
        '    case "${COMP_WORDS[1]} $previous" in',
    ]
    for command in commands:
        for option in command.options:
            if option.value:
                choices = " ".join(option.choices)
                action = "files=true" if option.value == "FILE" else f"words='{choices}'"
                lines.append(f"    '{command.name} {option.name}') {action} ;;")
    for command in commands:
        action = "words='" + " ".join(option.name for option in command.options) + "'"
        if command.takes_files:
            action = f"if [[ $current == -* ]]; then {action}; else files=true; fi"
        lines.append(f"    '{command.name} '*) {action} ;;")
    return [
        *lines,
        "    esac",
        f"    if ((COMP_CWORD == 1)); then words='{' '.join(first_words)}' files=false; fi",
        "    # With no reply, this option has bash complete the name of a file.",
        "    if $files; then compopt -o default; fi",
        '    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")',
        "}",
        "",
        "complete -F _pwsrx pwsrx",
    ]


def zsh_quote(text: str) -> str:
    return "'" + text.replace("'", "'\\''") + "'"


def zsh_option(option: Option) -> str:
    summary = re.sub(r"[][:]", r"\\\g<0>", option.summary)
    if not option.value:
        return zsh_quote(f"{option.name}[{summary}]")
    action = "_files" if option.value == "FILE" else " "
    if option.choices:
        action = "(" + " ".join(option.choices) + ")"
    # The star lets an option come again, as --circle and --allow may.
    return zsh_quote(f"*{option.name}=[{summary}]:{option.value}:{action}")


def zsh(top: Command, commands: list[Command]) -> list[str]:
    lines = ["#compdef pwsrx", NOTICE, "", "local -a commands=("]
    lines += ["    " + zsh_quote(f"{command.name}:{command.summary}") for command in commands]
    lines += [")", "", "if ((CURRENT == 2)); then", "    _arguments \\"]
    lines += [f"        {zsh_option(option)} \\" for option in top.options]
    lines += ["        '1: :{_describe command commands}'", "    return", "fi", ""]
    lines += ["shift words", "((CURRENT--))", "case $words[1] in"]
    for command in commands:
        specs = [zsh_option(option) for option in command.options]
        if command.takes_files:
            specs.append("'*:file:_files'")
        lines += [f"{command.name})", " \\\n        ".join(["    _arguments", *specs]), "    ;;"]
    return [*lines, "esac"]


def fish_quote(text: str) -> str:
    return "'" + re.sub(r"['\\]", r"\\\g<0>", text) + "'"


def fish_option(option: Option) -> str:
    words = ["-l", option.name.removeprefix("--"), "-d", fish_quote(option.summary)]
    if option.value:
        words.append("-r -F" if option.value == "FILE" else "-x")
    if option.choices:
        words += ["-a", fish_quote(" ".join(option.choices))]
    return " ".join(words)


def fish(top: Command, commands: list[Command]) -> list[str]:
    before = "complete -c pwsrx -n __fish_use_subcommand"
    lines = [NOTICE, ""]
    lines += [f"{before} {fish_option(option)}" for option in top.options]
    lines += [f"{before} -f -a {each.name} -d {fish_quote(each.summary)}" for each in commands]
    for command in commands:
        after = f"complete -c pwsrx -n '__fish_seen_subcommand_from {command.name}'"
        lines += ["", *(f"{after} {fish_option(option)}" for option in command.options)]
        if not command.takes_files:
            lines.append(f"{after} -f")
    return lines


def main(pwsrx: str, directory: Path) -> None:
    top, commands = read_command(pwsrx, "", ""), read_commands(pwsrx)
    for name, shell in [("pwsrx.bash", bash), ("_pwsrx", zsh), ("pwsrx.fish", fish)]:
        (directory / name).write_text("\n".join(shell(top, commands)) + "\n")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]) if len(sys.argv) == 3 else Path(__file__).parent)
