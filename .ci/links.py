#!/usr/bin/env python3
"""Checks that each link in the manual leads to a file, and to a heading if it names one.

It also checks that the README links to every page under docs/.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

README = Path("README.md")
PAGES = sorted(Path("docs").glob("*.md"))


def prose_of(page: Path) -> str:
    """Without the blocks of code, whose lines are left empty."""
    block = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
    return block.sub(lambda code: "\n" * code[0].count("\n"), page.read_text(encoding="utf-8"))


def anchors_of(page: Path) -> set[str]:
    """As GitHub makes them: lower case, no punctuation, and a number for each repetition."""
    anchors = set()
    seen: Counter[str] = Counter()
    for heading in re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE):
        words = re.sub(r"\]\([^)]*\)", "", heading.strip().lower())
        anchor = re.sub(r"[^\w\- ]", "", words).replace(" ", "-")
        anchors.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
        seen[anchor] += 1
    return anchors


def links_of(page: Path) -> Iterator[tuple[int, Path, str]]:
    """The line, file and anchor of each link that stays in the project."""
    for number, line in enumerate(prose_of(page).split("\n"), 1):
        without_code = re.sub(r"`[^`]*`", "", line)
        for target in re.findall(r"\]\(([^)\s]+)\)", without_code):
            if not re.match(r"[a-z]+:", target):
                path, _, anchor = target.partition("#")
                yield number, page.parent / path if path else page, anchor


def faults() -> Iterator[str]:
    for page in [README, *PAGES]:
        for number, file, anchor in links_of(page):
            if not file.exists():
                yield f"{page}:{number}: there is no {file}"
            elif anchor and (file.suffix != ".md" or anchor not in anchors_of(file)):
                yield f"{page}:{number}: {file} has no heading #{anchor}"
    listed = {file for _, file, _ in links_of(README)}
    yield from (f"{README} does not link to {page}" for page in PAGES if page not in listed)


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
