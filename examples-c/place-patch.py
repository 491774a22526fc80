#!/usr/bin/env python3
# SPDX-License-Identifier: MIT OR Apache-2.0
"""Applies patches that quote nothing from the program that they change.

    place-patch.py apply TREE PATCH...    Add the patches to TREE, in this order.
    place-patch.py remove TREE PATCH...   Take them out again. Name them in the same order.
    place-patch.py make TREE [PATH...]    Print a patch of what `git diff` shows in TREE.

A hunk names its place by a hash of the lines around it, not by a line number. If those lines are
not in the file exactly once, no file is changed and the exit status is 1. Only `make` needs git.

    # A comment.
    file src/main.c
    @@ above 3, replaces 0, below 3, hash 0123456789abcdef
    +a line to add

The hash is the start of the SHA-256 of the lines above, the replaced lines and the lines below,
with each run of white space reduced to one space. Each hunk sees the hunks before it applied.
"""

import hashlib
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

# A hunk is held by at least this many lines on each side, not counting blank lines and brackets.
ANCHOR_LINES = 2
HUNK = re.compile(r"@@ above (\d+), replaces (\d+), below (\d+), hash ([0-9a-f]{16})")
GIT_HUNK = re.compile(r"^@@ -\d+(?:,(\d+))? \+(\d+)(?:,(\d+))? @@", re.MULTILINE)


class Refusal(Exception):
    """The reason why nothing was changed."""


@dataclass
class Hunk:
    path: str
    above: int
    replaces: int
    below: int
    digest: str
    added: list[str] = field(default_factory=list)
    # The patch file and line, for messages.
    origin: str = ""


def decode(octets: bytes) -> list[str]:
    """Splits a file into lines from which `encode` makes the very same octets."""
    return octets.decode(errors="surrogateescape").split("\n")


def encode(lines: list[str]) -> bytes:
    return "\n".join(lines).encode(errors="surrogateescape")


def normalised(lines: list[str]) -> list[str]:
    return [" ".join(line.split()) for line in lines]


def digest(lines: list[str]) -> str:
    return hashlib.sha256(encode(normalised(lines))).hexdigest()[:16]


def places_to_apply(hunk: Hunk, lines: list[str]) -> list[int]:
    """Every index in `lines` at which the hunk's own lines could start."""
    return [
        at
        for at in range(hunk.above, len(lines) - hunk.replaces - hunk.below + 1)
        if digest(lines[at - hunk.above : at + hunk.replaces + hunk.below]) == hunk.digest
    ]


def places_to_remove(hunk: Hunk, lines: list[str]) -> list[int]:
    """Every index in `lines` at which the hunk's own lines stand between their neighbours."""
    places = []
    for at in range(hunk.above, len(lines) - len(hunk.added) - hunk.below + 1):
        end = at + len(hunk.added)
        neighbours = lines[at - hunk.above : at] + lines[end : end + hunk.below]
        if digest(neighbours) == hunk.digest and normalised(lines[at:end]) == normalised(
            hunk.added
        ):
            places.append(at)
    return places


def apply(hunk: Hunk, lines: list[str]) -> None:
    if hunk.added and places_to_remove(hunk, lines):
        raise Refusal(f"{hunk.origin}: the hunk is in {hunk.path} already")
    places = places_to_apply(hunk, lines)
    if len(places) > 1:
        raise Refusal(f"{hunk.origin}: the hunk fits {len(places)} places in {hunk.path}")
    if not places:
        raise Refusal(f"{hunk.origin}: the lines around the hunk are not in {hunk.path}")
    lines[places[0] : places[0] + hunk.replaces] = hunk.added


def remove(hunk: Hunk, lines: list[str]) -> None:
    if hunk.replaces:
        raise Refusal(
            f"{hunk.origin}: the hunk replaced lines; restore {hunk.path} from its source"
        )
    places = places_to_remove(hunk, lines)
    if len(places) != 1:
        raise Refusal(f"{hunk.origin}: the hunk is in {hunk.path} {len(places)} times, not once")
    del lines[places[0] : places[0] + len(hunk.added)]


def read_patch(patch: str) -> list[Hunk]:
    hunks: list[Hunk] = []
    path = ""
    hunk = None
    for number, line in enumerate(decode(Path(patch).read_bytes()), start=1):
        origin = f"{patch}:{number}"
        if not line or line.startswith("#"):
            continue
        if line.startswith("file "):
            path = line.removeprefix("file ")
            hunk = None
            if Path(path).is_absolute() or ".." in Path(path).parts:
                raise Refusal(f"{origin}: {path} is outside the tree")
        elif path and (header := HUNK.fullmatch(line)):
            above, replaces, below = (int(count) for count in header.groups()[:3])
            hunk = Hunk(path, above, replaces, below, header[4], origin=origin)
            hunks.append(hunk)
        elif hunk and line.startswith("+"):
            hunk.added.append(line[1:])
        else:
            raise Refusal(f"{origin}: not a line of a patch that place-patch.py made")
    if not hunks:
        raise Refusal(f"{patch}: no hunk in it")
    return hunks


def change(tree: Path, patches: list[str], removing: bool) -> None:
    hunks = [hunk for patch in patches for hunk in read_patch(patch)]
    originals = {hunk.path: (tree / hunk.path).read_bytes() for hunk in hunks}
    files = {path: decode(octets) for path, octets in originals.items()}
    if removing:
        for hunk in reversed(hunks):
            remove(hunk, files[hunk.path])
    else:
        for hunk in hunks:
            apply(hunk, files[hunk.path])

    # Every hunk has its place. If a file cannot be written now, the others are put back.
    opened = []
    try:
        for path, lines in files.items():
            with open(tree / path, "wb") as file:
                opened.append(path)
                file.write(encode(lines))
    except OSError:
        for path in opened:
            (tree / path).write_bytes(originals[path])
        raise
    print(f"{'Removed' if removing else 'Placed'} {len(hunks)} hunks in {len(files)} files.")


def reach(lines: list[str], wanted: int) -> int:
    """How many of `lines`, from the first, it takes to include `wanted` that have a word."""
    with_words = [count for count, line in enumerate(lines, start=1) if re.search(r"\w", line)]
    return with_words[wanted - 1] if len(with_words) >= wanted else len(lines)


def anchor(path: str, lines: list[str], at: int, replaces: int, added: list[str]) -> Hunk:
    """Makes a hunk, with more and more neighbours until only one place fits."""
    wanted = ANCHOR_LINES
    while True:
        above = reach(lines[:at][::-1], wanted)
        below = reach(lines[at + replaces :], wanted)
        neighbourhood = lines[at - above : at + replaces + below]
        hunk = Hunk(path, above, replaces, below, digest(neighbourhood), added)
        if places_to_apply(hunk, lines) == [at] and not (added and places_to_remove(hunk, lines)):
            return hunk
        wanted += 1


def make(tree: Path, paths: list[str]) -> None:
    def git(*arguments: str) -> bytes:
        command = ["git", "-C", str(tree), *arguments]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout

    diff = ["diff", "--relative", "--no-color", "--no-ext-diff", "--inter-hunk-context=0", "-U0"]
    output = ["# Apply this with examples-c/place-patch.py."]
    for path in git(*diff, "--name-only", "-z", "--", *paths).decode().split("\0")[:-1]:
        lines = decode(git("show", f":./{path}"))
        new_lines = decode((tree / path).read_bytes())
        output += ["", f"file {path}"]
        for header in GIT_HUNK.finditer(git(*diff, "--", path).decode(errors="replace")):
            replaces = int(header[1] or 1)
            count = int(header[3] or 1)
            # Git numbers the first added line, or the line before a plain deletion.
            at = int(header[2]) - 1 if count else int(header[2])
            hunk = anchor(path, lines, at, replaces, new_lines[at : at + count])
            apply(hunk, lines)
            output.append(
                f"@@ above {hunk.above}, replaces {replaces}, below {hunk.below}, hash {hunk.digest}"
            )
            output += [f"+{line}" for line in hunk.added]
    sys.stdout.buffer.write(encode([*output, ""]))


def main(arguments: list[str]) -> int:
    try:
        if len(arguments) >= 2 and arguments[0] == "make":
            make(Path(arguments[1]), arguments[2:])
        elif len(arguments) >= 3 and arguments[0] in ("apply", "remove"):
            change(Path(arguments[1]), arguments[2:], removing=arguments[0] == "remove")
        else:
            print(__doc__, file=sys.stderr)
            return 2
    except (Refusal, OSError, subprocess.CalledProcessError) as cause:
        print(f"place-patch.py: {cause}\nNothing was changed.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
