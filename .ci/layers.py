#!/usr/bin/env python3
"""Checks the import rule of docs/architecture.md.

A folder imports only from the rows below it, and no files import each other in a circle.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]

LIBRARY = Path("src/lib.rs")
COMMAND = Path("src/bin/pwsrx/main.rs")
# The folders of each crate, lowest row first.
ROWS = {
    LIBRARY: [
        {"value"},
        {"rrc", "cbs"},
        {"receiver", "sender"},
        {"closed_loop", "describe"},
        {"ffi"},
    ],
    COMMAND: [{"error"}, {"readers"}, {"output", "args"}, {"receivers"}, {"commands"}],
}
# Stages that know nothing of each other.
APART = {("receiver", "reception"), ("receiver", "delivery")}


def files_of(root: Path) -> dict[Module, Path]:
    """The modules of the crate whose root file is `root`."""
    files: dict[Module, Path] = {(): root}
    for file in root.parent.rglob("*.rs"):
        parts = file.relative_to(root.parent).with_suffix("").parts
        if file != root and parts[0] != "bin" and parts[-1] != "tests":
            files[parts[:-1] if parts[-1] == "mod" else parts] = file
    return files


def code_of(file: Path) -> str:
    """Without comments and unit tests, and with each pair of braces in a path multiplied out."""
    code = re.sub(r"//.*", "", file.read_text())
    code = re.sub(r"(?ms)^#\[cfg\((all\()?test\b[^\n]*\nmod \w+ \{.*?^\}", "", code)

    def expand(match: re.Match[str]) -> str:
        return ", ".join(match[1] + name.strip() for name in match[2].split(",") if name.strip())

    while (flat := re.sub(r"((?:\w+::)+)\{([^{}]*)\}", expand, code)) != code:
        code = flat
    return code


def imports(module: Module, files: dict[Module, Path]) -> Iterator[Module]:
    for path in re.findall(r"(?<![\w:])\w+(?:::\w+)+", code_of(files[module])):
        first, *_ = names = path.split("::")
        if first not in ("crate", "super", "self") and (*module, first) not in files:
            continue
        target = module
        for name in names:
            if name in ("crate", "super"):
                target = () if name == "crate" else target[:-1]
            elif (*target, name) in files:
                target = (*target, name)
            elif name != "self":
                break
        if target != module:
            yield target


def may_import(module: Module, target: Module, row_of: dict[str, int]) -> bool:
    if not module or not target:
        # The C interface uses the Rust one, whose names lib.rs gathers.
        return not module or module[0] == "ffi"
    if module[0] == target[0]:
        return {module[:2], target[:2]} != APART
    return row_of[module[0]] > row_of[target[0]]


def faults(root: Path) -> Iterator[str]:
    files = files_of(root)
    row_of = {name: row for row, names in enumerate(ROWS[root]) for name in names}
    if unplaced := {module[0] for module in files if module} - row_of.keys():
        yield f"{root.parent}: ROWS in {__file__} has no place for {', '.join(sorted(unplaced))}"
        return
    graph = {module: set(imports(module, files)) for module in files}
    for module, targets in graph.items():
        for target in sorted(targets):
            if not may_import(module, target, row_of):
                yield f"{files[module]} may not import {files[target]}"
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        yield "a circle: " + " <- ".join(str(files[module]) for module in error.args[1])


if __name__ == "__main__":
    found = [fault for root in ROWS for fault in faults(root)]
    sys.exit("\n".join(found) or None)
