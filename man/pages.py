#!/usr/bin/env python3
"""Makes the manual pages of the C functions from the comments in the headers.

    pages.py check    fails unless every function has its page or a link to it, as the headers say
    pages.py write    rewrites the pages and the links

pwsrx.3, the overview, is not made here. It must name every function.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

MAN = Path(__file__).parent
HEADERS = ["pwsrx.h", "pwsrx_sender.h"]
OVERVIEW = "pwsrx.3"


@dataclass
class Page:
    """Each list has names without their prefix, and the first function names the page."""

    summary: str
    functions: str
    structs: str = ""
    # How the names of its constants begin.
    constants: str = ""


PAGES = [
    Page(
        "make and free a receiver of public warnings",
        "new free recommended_config",
        structs="config warning shape point discard",
        constants="PROFILE OPTION KIND SCOPE FAULT SHAPE",
    ),
    Page(
        "give a receiver what arrives on the broadcast and paging channels",
        "on_lte_bcch on_lte_pcch on_nr_bcch on_nr_dedicated_si on_nr_short_message",
    ),
    Page(
        "give a receiver what the host has decoded",
        "on_sib1 on_sib10 on_sib11 on_sib12 on_paging",
        structs="sib1 sib10 segment",
        constants="MASK",
    ),
    Page("tell a receiver of a new serving cell", "on_cell_change", "cell", constants="RAT"),
    Page("run a receiver's timers", "tick next_deadline"),
    Page(
        "ask a receiver when to listen",
        "next_si_window next_nr_si_window",
        structs="si_window nr_si_window",
        constants="MASK",
    ),
    Page("compare a place with a warning's area", "on_position area_contains"),
    Page("keep a receiver's history across a restart", "save restore", constants="SAVE"),
    Page(
        "convert a warning for a log or a phone stack",
        "warning_describe warning_pages warning_pdu",
        constants="PAGE WARNING",
    ),
    Page("read a receiver's counters", "get_stats", structs="stats"),
    Page("say why a call failed", "last_error strerror", constants="OK ERR"),
    Page(
        "name a category or a discard", "category_name discard_name", constants="CATEGORY DISCARD"
    ),
    Page("give the library's release", "version", constants="VERSION"),
    Page(
        "make and free a cell for tests",
        "sender_new sender_free",
        structs="sender_config",
        constants="SENDER",
    ),
    Page(
        "change the warnings that a cell for tests sends",
        "sender_start sender_replace sender_end sender_page",
        structs="message pair",
    ),
    Page(
        "hear a cell for tests",
        "sender_run sender_on_air",
        structs="transmission",
        constants="CHANNEL",
    ),
]


@dataclass
class Item:
    header: str
    comment: str
    code: str


Items = dict[str, Item]

COMMENT = r"^(?P<comment>(?://.*\n)*)"
FUNCTION = COMMENT + r"(?P<code>\w[\w *]*?\b(?P<name>pwsrx_\w+)\([^;{]*\))(?:;|\n\{)"
STRUCT = COMMENT + r"(?P<code>typedef struct (?P<name>\w+) \{\n(?:    .*\n)+\} \w+;)"
CONSTANT = COMMENT + r"#define (?P<name>PWSRX_\w+) (?P<code>.+)"


def find(pattern: str) -> Items:
    return {
        match["name"]: Item(header, match["comment"], match["code"])
        for header in HEADERS
        for match in re.finditer(
            pattern, (MAN.parent / "include" / header).read_text(), re.MULTILINE
        )
    }


def prefixed(names: str) -> list[str]:
    return [f"pwsrx_{name}" for name in names.split()]


def escaped(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-")
    # A line that starts with one of these would be a request.
    return re.sub(r"(?m)^(?=[.'])", r"\\&", text)


def prose(comment: str) -> list[str]:
    lines = [escaped(line.removeprefix("//").strip()) for line in comment.splitlines()]
    return [re.sub(r"`(.*?)`", r"\\fI\1\\fP", line) or ".IP" for line in lines]


def prototype(code: str) -> list[str]:
    """With its parameters wrapped to fit a terminal of 80 columns."""
    first, *others = " ".join(code.replace("struct ", "").split()).split(", ")
    lines = [first]
    for parameter in others:
        lines[-1] += ","
        if len(lines[-1]) + len(parameter) < 70:
            lines[-1] += " " + parameter
        else:
            lines.append(" " * 8 + parameter)
    lines[-1] += ";"
    return lines


def fields(code: str) -> Iterator[str]:
    for comment, field in re.findall(r"((?:    //.*\n)*)    (\w.*);\n", code):
        yield from [".TP", f'.B "{field.replace("struct ", "")}"']
        yield from prose(re.sub(r"(?m)^ +", "", comment))


def text_of(page: Page, title_line: str) -> Iterator[str]:
    functions, structs, constants = find(FUNCTION), find(STRUCT), find(CONSTANT)
    names = prefixed(page.functions)
    yield r".\" Made by pages.py from the headers. Do not edit: run `make header`."
    yield title_line.replace("PWSRX", names[0].upper(), 1)
    yield from [".nh", ".ad l", ".SH NAME", f"{', '.join(names)} \\- {page.summary}"]
    yield from [".SH SYNOPSIS", ".nf", f".B #include <{functions[names[0]].header}>", ".PP"]
    for name in names:
        yield from (f'.B "{line}"' for line in prototype(functions[name].code))
    yield from [
        ".fi",
        ".PP",
        r"Build with the flags of \fBpkg\-config \-\-cflags \-\-libs pwsrx\fP.",
    ]

    yield ".SH DESCRIPTION"
    for name in names:
        yield from [".TP", f".BR {name} ()", *prose(functions[name].comment)]
    for name in prefixed(page.structs):
        yield from [f".SS struct {name}", *prose(structs[name].comment)]
        yield from fields(structs[name].code)
    if page.constants:
        yield ".SS Constants"
    for group in page.constants.split():
        for name, item in constants.items():
            if f"{name}_".startswith(f"PWSRX_{group}_"):
                yield from [".TP", f".B {name}", *prose(item.comment)]

    if any(functions[name].code.startswith("int ") for name in names):
        yield ".SH RETURN VALUE"
        yield r"An \fIint\fP result is \fBPWSRX_OK\fP, which is 0, or a negative code."
        yield r"\fBpwsrx_last_error\fP(3) lists the codes, and says what was wrong."
    yield ".SH SEE ALSO"
    yield r"\fBpwsrx\fP(3) has the rules for time, structs, pointers, threads and callbacks."


def expected_files() -> dict[str, str | Path]:
    """From each file's name to its text, or for a link to its target."""
    title_line = (MAN / OVERVIEW).read_text().splitlines()[0]
    files: dict[str, str | Path] = {}
    for page in PAGES:
        first, *others = prefixed(page.functions)
        files[f"{first}.3"] = "\n".join(text_of(page, title_line)) + "\n"
        files |= {f"{name}.3": Path(f"{first}.3") for name in others}
    return files


def present_files() -> dict[str, str | Path]:
    paths = MAN.glob("pwsrx_*.3")
    return {path.name: path.readlink() if path.is_symlink() else path.read_text() for path in paths}


def omissions() -> Iterator[str]:
    # Not with FUNCTION, so that a declaration which that pattern misses is noticed.
    code = "".join((MAN.parent / "include" / header).read_text() for header in HEADERS)
    declared = set(re.findall(r"\b(pwsrx_\w+)\(", re.sub("//.*", "", code)))
    covered = {name for page in PAGES for name in prefixed(page.functions)}
    for name in sorted(declared ^ covered):
        yield f"{name} is in only one of the headers and PAGES"
    covered = {name for page in PAGES for name in prefixed(page.structs)}
    for name in sorted(find(STRUCT).keys() - covered):
        yield f"struct {name} is on no page"
    groups = {group for page in PAGES for group in page.constants.split()}
    for name in find(CONSTANT):
        if name.split("_")[1] not in groups:
            yield f"{name} is on no page"
    for name in sorted(declared - set(re.findall(r"pwsrx_\w+", (MAN / OVERVIEW).read_text()))):
        yield f"{OVERVIEW} does not name {name}"


def write() -> None:
    files = expected_files()
    for name in present_files():
        (MAN / name).unlink()
    for name, content in files.items():
        if isinstance(content, Path):
            (MAN / name).symlink_to(content)
        else:
            (MAN / name).write_text(content)


def main(arguments: list[str]) -> str | None:
    if arguments not in (["check"], ["write"]):
        return __doc__
    if omitted := list(omissions()):
        return "\n".join(omitted)
    if arguments == ["write"]:
        write()
    expected, present = expected_files(), present_files()
    stale = [name for name in expected | present if expected.get(name) != present.get(name)]
    return f"out of date, so run `make header`: {' '.join(stale)}" if stale else None


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
