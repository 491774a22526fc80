#!/usr/bin/env python3
"""Tests examples-c/place-patch.py on a small tree. Only the tree that makes the patch has git."""

import subprocess
import tempfile
import unittest
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples-c"

# The two functions end alike, so the nearest lines do not tell one place from the other.
RADIO = """\
#include "radio.h"

void receive(void)
{
    tune_down();
    lock();
    work();
    unlock();
    count();
}

void transmit(void)
{
    tune_up();
    lock();
    work();
    unlock();
    count();
}
"""
ORIGINAL = {"main.c": "int started;\nint stopped;", "radio.c": RADIO}
PATCHED = {
    "main.c": "int first;\nint started;\nint second;\nint stopped;",
    "radio.c": RADIO.replace("work();\n", "work();\n    added();\n", 1) + "int last;\n",
}


def tool(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    command = [EXAMPLES / "place-patch.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def write(tree: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        (tree / name).write_text(text)


def read(tree: Path) -> dict[str, str]:
    return {file.name: file.read_text() for file in tree.iterdir()}


class PlacePatch(unittest.TestCase):
    def directory(self) -> Path:
        return Path(self.enterContext(tempfile.TemporaryDirectory()))

    def tree(self, files: dict[str, str]) -> Path:
        tree = self.directory()
        write(tree, files)
        return tree

    def make(self, old: dict[str, str], new: dict[str, str]) -> Path:
        tree = self.tree(old)
        subprocess.run(["git", "-C", tree, "init", "--quiet"], check=True)
        subprocess.run(["git", "-C", tree, "add", "."], check=True)
        write(tree, new)
        patch = self.directory() / "test.patch"
        patch.write_text(tool("make", tree).stdout)
        return patch

    def assert_gives(
        self, command: str, old: dict[str, str], new: dict[str, str], *patches: Path
    ) -> None:
        tree = self.tree(old)
        result = tool(command, tree, *patches)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(read(tree), new)

    def assert_refused(self, command: str, files: dict[str, str], patch: Path, why: str) -> None:
        tree = self.tree(files)
        result = tool(command, tree, patch)
        self.assertEqual(result.returncode, 1)
        self.assertIn(why, result.stderr)
        self.assertEqual(read(tree), files)

    def setUp(self) -> None:
        self.patch = self.make(ORIGINAL, PATCHED)

    def test_patch_is_applied_and_removed(self) -> None:
        self.assert_gives("apply", ORIGINAL, PATCHED, self.patch)
        self.assert_gives("remove", PATCHED, ORIGINAL, self.patch)

    def test_patch_quotes_nothing(self) -> None:
        for word in ("started", "stopped", "receive", "tune", "lock", "work", "count"):
            self.assertNotIn(word, self.patch.read_text())

    def test_hunks_follow_lines_that_have_moved(self) -> None:
        def moved(files: dict[str, str]) -> dict[str, str]:
            return files | {"radio.c": "// A new heading.\n\n" + files["radio.c"]}

        self.assert_gives("apply", moved(ORIGINAL), moved(PATCHED), self.patch)

    def test_indentation_may_change(self) -> None:
        def tabbed(files: dict[str, str]) -> dict[str, str]:
            return files | {"radio.c": files["radio.c"].replace("    lock", "\tlock")}

        self.assert_gives("apply", tabbed(ORIGINAL), tabbed(PATCHED), self.patch)

    def test_changed_neighbour_is_refused_and_no_other_file_changes(self) -> None:
        changed = ORIGINAL | {"radio.c": RADIO.replace("work();", "rest();", 1)}
        self.assert_refused("apply", changed, self.patch, "are not in radio.c")

    def test_place_that_is_there_twice_is_refused(self) -> None:
        doubled = ORIGINAL | {"radio.c": RADIO + RADIO}
        self.assert_refused("apply", doubled, self.patch, "fits 2 places in radio.c")

    def test_missing_file_is_refused(self) -> None:
        self.assert_refused("apply", {"main.c": ORIGINAL["main.c"]}, self.patch, "radio.c")

    def test_second_application_is_refused(self) -> None:
        self.assert_refused("apply", PATCHED, self.patch, "main.c")
        # A hunk at the start of a file leaves its neighbours together.
        headed = ORIGINAL | {"radio.c": "int first;\n" + RADIO}
        self.assert_refused("apply", headed, self.make(ORIGINAL, headed), "in radio.c already")

    def test_edited_hunk_is_not_removed(self) -> None:
        edited = PATCHED | {"radio.c": PATCHED["radio.c"].replace("added", "mine")}
        self.assert_refused("remove", edited, self.patch, "0 times")

    def test_second_patch_builds_on_the_first(self) -> None:
        twice = PATCHED | {"radio.c": PATCHED["radio.c"].replace("added();", "added();\nmore();")}
        second = self.make(PATCHED, twice)
        self.assert_gives("apply", ORIGINAL, twice, self.patch, second)
        self.assert_gives("remove", twice, ORIGINAL, self.patch, second)
        self.assert_refused("apply", ORIGINAL, second, "are not in radio.c")

    def test_lines_are_replaced_and_deleted_without_being_quoted(self) -> None:
        radio = RADIO.replace("tune_down", "retune").replace("    tune_up();\n", "")
        replaced = ORIGINAL | {"radio.c": radio}
        patch = self.make(ORIGINAL, replaced)
        self.assertNotIn("tune_", patch.read_text())
        self.assert_gives("apply", ORIGINAL, replaced, patch)
        self.assert_refused("remove", replaced, patch, "restore radio.c")

    def test_file_that_is_no_such_patch_is_refused(self) -> None:
        for text, why in [
            ("--- a/main.c\n+++ b/main.c\n@@ -1,0 +2 @@\n+int x;\n", "test.patch:1: not a line"),
            ("", "no hunk"),
            ("file ../main.c\n", "outside the tree"),
        ]:
            self.patch.write_text(text)
            self.assert_refused("apply", ORIGINAL, self.patch, why)

    def test_git_apply_does_not_take_it(self) -> None:
        tree = self.tree(ORIGINAL)
        command = ["git", "-C", str(tree), "apply", "--unidiff-zero", str(self.patch)]
        self.assertNotEqual(subprocess.run(command, capture_output=True, check=False).returncode, 0)
        self.assertEqual(read(tree), ORIGINAL)


if __name__ == "__main__":
    unittest.main()
