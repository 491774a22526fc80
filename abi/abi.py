#!/usr/bin/env python3
"""Guards the C ABI, as clang sees the headers on 64-bit and 32-bit targets.

    abi.py check [HEADER]    fails if a program built against baseline.txt could break
    abi.py record            passes that check, then adds what is new to baseline.txt

The header is read, not the library's debug information, which has no macros and has one target.
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

BASELINE = Path(__file__).with_name("baseline.txt")
# It includes pwsrx.h, from its own directory.
HEADER = Path(__file__).parent.parent / "include" / "pwsrx_sender.h"
# i386 aligns 64-bit fields to 4 octets, and 32-bit ARM to 8.
TARGETS = ["x86_64-linux-gnu", "i386-linux-gnu", "arm-linux-gnueabihf"]
LEGEND = "# Sizes and offsets are for " + ", ".join(TARGETS) + ". Written by abi.py."
RESERVED = re.compile(r"\w+\.reserved\d*")

# From "function pwsrx_tick" or "field pwsrx_cell.tac" to what must not change about it.
Abi = dict[str, str]


def clang(header: Path, *options: str, source: str = "") -> str:
    command = [os.environ.get("CLANG", "clang"), "-ffreestanding", "-include", str(header)]
    command += [f"-I{header.parent}", *options, "-x", "c", "-"]
    return subprocess.run(
        command, input=source, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def evaluate(header: Path, expressions: list[str]) -> dict[str, list[str]]:
    """The value of each constant expression on each target. Nothing is linked or run."""
    source = "".join(f"long long v{n} = {text};\n" for n, text in enumerate(expressions))
    values: dict[str, list[str]] = {text: [] for text in expressions}
    for target in TARGETS:
        listing = clang(header, f"--target={target}", "-S", "-emit-llvm", "-o-", source=source)
        for number, value in re.findall(r"^@v(\d+) = .*? i64 (-?\d+)", listing, re.MULTILINE):
            values[expressions[int(number)]].append(value)
    return values


def declarations(header: Path) -> Iterator[dict[str, Any]]:
    tree = json.loads(clang(header, "-fsyntax-only", "-Xclang", "-ast-dump=json"))
    return (node for node in tree["inner"] if node.get("name", "").startswith("pwsrx_"))


def read_header(header: Path) -> Abi:
    # Each item's name, type and the expression to evaluate for it, if any.
    items: list[tuple[str, str, str]] = []
    for node in declarations(header):
        name = node["name"]
        if node["kind"] in ("FunctionDecl", "TypedefDecl"):
            kind = "function" if node["kind"] == "FunctionDecl" else "typedef"
            items.append((f"{kind} {name}", node["type"]["qualType"], ""))
        elif node.get("completeDefinition"):
            items.append((f"struct {name}", "size", f"sizeof({name})"))
            for field in (inner for inner in node["inner"] if inner["kind"] == "FieldDecl"):
                offset = f"offsetof({name}, {field['name']})"
                at = field["type"]["qualType"] + " at"
                items.append((f"field {name}.{field['name']}", at, offset))
    macros = re.findall(r"#define (PWSRX_(?!VERSION_)\w+) \S", clang(header, "-E", "-dM"))
    items += [(f"macro {name}", "value", name) for name in macros]

    values = evaluate(header, [expression for _, _, expression in items if expression])
    return {name: " ".join([text, *values.get(expression, [])]) for name, text, expression in items}


def numbers(description: str) -> list[int]:
    return [int(word) for word in description.split()[-len(TARGETS) :]]


def breaks(old: Abi, new: Abi) -> Iterator[str]:
    for name, was in old.items():
        kind, identifier = name.split()
        # A struct that opens with its size can grow. Any other is an array element.
        may_grow = kind == "struct" and f"field {identifier}.size" in old
        if name not in new:
            yield f"{name} is gone"
        elif new[name] != was and not may_grow:
            yield f"{name} was `{was}` and is `{new[name]}`"
    for name in sorted(new.keys() - old.keys()):
        kind, identifier = name.split()
        struct = "struct " + identifier.split(".")[0]
        # An old program's `size` covers its padding, which holds anything. Only a field that is
        # never read may lie there. It keeps its name for good, as every field does.
        if kind == "field" and struct in old and not RESERVED.fullmatch(identifier):
            pairs = zip(numbers(new[name]), numbers(old[struct]), strict=True)
            if any(offset < size for offset, size in pairs):
                yield f"{name} lies within the released size of its struct"


def main(arguments: list[str]) -> int:
    match arguments:
        case ["check"] | ["record"]:
            new = read_header(HEADER)
        case ["check", header]:
            new = read_header(Path(header))
        case _:
            print(__doc__, file=sys.stderr)
            return 2
    lines = [line for line in BASELINE.read_text().splitlines() if not line.startswith("#")]
    old = dict(line.split(": ", 1) for line in lines)
    found = list(breaks(old, new))
    for text in found:
        print(f"ABI break: {text}", file=sys.stderr)
    if found:
        return 1
    if arguments == ["record"]:
        BASELINE.write_text(f"{LEGEND}\n" + "".join(f"{k}: {v}\n" for k, v in new.items()))
    print(f"ABI: {len(old)} items kept, {len(new) - len(old)} added")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
