#!/usr/bin/env python3
"""Takes one rule at a time out of a copy of the receiver, and expects the simulation to fail.

The copy is built once, with each rule behind a switch that an environment variable turns off.
Arguments choose rules by name. With --check, it only sees that each edit still applies.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "target/undo-fixes"

SWITCH = """
fn undone(rule: &str) -> bool {
    static RULE: std::sync::LazyLock<String> =
        std::sync::LazyLock::new(|| std::env::var("PWSRX_UNDO").unwrap_or_default());
    *RULE == rule
}
"""


class Edit(NamedTuple):
    """An expression in a file under src/, and the value that it has without the rule."""

    rule: str
    file: str
    expression: str
    without: str
    # What follows the expression, where it is in the file more than once.
    then: str = ""


ACQUISITION = "receiver/reception/acquisition.rs"
ASSEMBLY = "receiver/reception/assembly.rs"
DELIVERY = "receiver/delivery/mod.rs"
FILTER = "receiver/delivery/filter.rs"
GEOFENCE = "receiver/delivery/geofence.rs"
REASSEMBLY = "receiver/reception/reassembly.rs"
RECHECK = "receiver/reception/recheck.rs"
ROOM = "receiver/reception/room.rs"
SERVING = "receiver/reception/serving.rs"
WATCH = "receiver/reception/watch.rs"

EDITS = [
    # Listening.
    Edit("rest-after", WATCH, "rest_at.max(self.paged_until)", "self.paged_until"),
    Edit("awake-for-segments", WATCH, "self.attention(heard.news, rest_after)", "0", then=";"),
    Edit("early-paging", ACQUISITION, "watch.was_just_paged(now)", "false"),
    Edit("second-etws", ACQUISITION, "policy.listen_past_duplicates", "false"),
    Edit("recheck", ACQUISITION, "self.listed.contains(watch.sib)", "false", then=") {"),
    Edit("varied-samples", RECHECK, "self.random.up_to(self.interval_ms / MOST_EARLY)", "0"),
    Edit("varied-samples", RECHECK, "self.random.one_time_in(LONG_SAMPLES)", "false"),
    Edit("varied-samples", RECHECK, "lateness.min(LONGEST_TICK)", "0"),
    Edit("long-samples", RECHECK, "LONGEST_TICK", "0", then=" } else"),
    Edit("long-samples", RECHECK, "lateness.min(LONGEST_TICK)", "0"),
    Edit("slow-message", WATCH, "taken > patience", "false"),
    Edit("rest", ACQUISITION, "rest_after.into()", "NEVER"),
    Edit("withdrawn-sib12", ACQUISITION, "self.mode == Mode::PastDuplicates", "false"),
    # Joining segments.
    Edit("withdrawn-text", ASSEMBLY, "silence >= LONG_SILENCE", "false"),
    # Either of these two would prevent the splice by itself.
    Edit("stale-partial", ASSEMBLY, "silence >= max_silence", "false"),
    Edit("stale-partial", FILTER, "now - joining.since >= detection_time", "false"),
    Edit(
        "confirmation",
        DELIVERY,
        "self.filter.may_be_two_texts(now, place, message, joining)",
        "false",
    ),
    Edit("leftovers", REASSEMBLY, "!self.keeps_complete", "true"),
    Edit("sent-once", REASSEMBLY, "self.lull.ends_at()", "NEVER"),
    Edit("shared-segments", ASSEMBLY, "self.is_back && self.repeated != 0", "false"),
    Edit(
        "others-turns",
        "receiver/reception/lull.rs",
        "self.heard.contains(&(identity, number))",
        "true",
    ),
    Edit("room", ROOM, "4 * largest", "largest"),
    Edit("shelter", ROOM, "largest / 2", "0"),
    # Duplicates.
    Edit("update-wraps", FILTER, "(1..=MAX_AHEAD).contains(&lead)", "false"),
    Edit("primary-wraps", FILTER, "(1..MAX_AHEAD).contains(&lead)", "false"),
    Edit("newest-moves-forward", FILTER, "ahead(next, newest) <= MAX_AHEAD", "true"),
    Edit("wrong-timestamp", "receiver/clock.rs", "now_ms != 0", "false"),
    Edit(
        "saved-scope",
        "receiver/queue.rs",
        "sameness.of_sightings(sighting, untaken)",
        "sighting.identity == untaken.identity",
    ),
    # Geofencing.
    Edit("old-position", GEOFENCE, "(now - position.at) as f64", "0.0"),
    Edit("top-speed", GEOFENCE, "self.covers(held, position.point, reach_m)", "true"),
    Edit("asking-interval", GEOFENCE, "now >= held.may_ask_at", "true"),
    Edit(
        "held-scope",
        GEOFENCE,
        "sameness.of_message(&held.sighting, message, place)",
        "held.sighting.identity == message.identity",
    ),
    Edit(
        "release-filter",
        DELIVERY,
        "self.filter.duplicate_until(now, &seen.place, &warning.message())",
        "None",
    ),
    # Cells, and the host.
    Edit("mixed-sib1", SERVING, "is_same(name, known)", "false"),
    Edit("host-plmn", SERVING, "shared && self.is_chosen(&before.name)", "false"),
    Edit("further-operators", "rrc/lte_names.rs", "self.v1430(reader)?", "false"),
    Edit("tracking-areas", "value/cell.rs", "self.more_tac_count += 1", "()"),
    Edit("private-networks", "receiver/sameness.rs", "a.nid == b.nid", "true"),
    Edit("etws-area", "receiver/reception/mod.rs", "segment.etws_area", "&[]"),
    Edit("untaken-events", "receiver/queue.rs", "is_taken", "true", then=" {"),
]
RULES = list(dict.fromkeys(edit.rule for edit in EDITS))


def edited_files() -> dict[str, str]:
    """The files under src/ that differ in the copy."""
    files = {"lib.rs": (ROOT / "src/lib.rs").read_text() + SWITCH}
    for rule, file, expression, without, then in EDITS:
        text = expression + then
        source = files.get(file) or (ROOT / "src" / file).read_text()
        if source.count(text) != 1:
            sys.exit(f"{rule}: src/{file} should have {text!r} once")
        switched = f'(if crate::undone("{rule}") {{ {without} }} else {{ {expression} }})'
        files[file] = source.replace(text, switched + then)
    return files


def build() -> str:
    """Makes the copy, and returns its simulation program."""
    for folder in ("src", "tests"):
        shutil.rmtree(COPY / folder, ignore_errors=True)
        shutil.copytree(ROOT / folder, COPY / folder)
    for file in ("Cargo.toml", "Cargo.lock", "build.rs"):
        shutil.copy2(ROOT / file, COPY)
    for file, source in edited_files().items():
        (COPY / "src" / file).write_text(source)
    command = ["cargo", "test", "--locked", "--test=simulation", "--no-run"]
    command += [
        "--config=profile.test.package.pwsrx.opt-level=2",
        "--message-format=json-render-diagnostics",
    ]
    quiet = {**os.environ, "CARGO_PROFILE_TEST_DEBUG": "0"}
    result = subprocess.run(
        command, cwd=COPY, env=quiet, capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        sys.exit(f"the copy did not build\n{result.stderr}")
    programs = [json.loads(line).get("executable") for line in result.stdout.splitlines()]
    return str([program for program in programs if program][-1])


def first_failure(program: str, rule: str) -> str | None:
    """Runs the simulation's tests until one fails."""
    environment = {**os.environ, "PWSRX_UNDO": rule}
    for test in ("no_world", "recommended_settings_rest", "c_host"):
        result = subprocess.run(
            [program, test], cwd=COPY, env=environment, capture_output=True, text=True, check=False
        )
        if result.returncode != 0:
            fault = re.search(r"^(seed \d+: [^:\n]*|never rests.*)", result.stdout, re.MULTILINE)
            if not fault or "panicked" in fault[0]:
                sys.exit(f"{rule}: the simulation broke down\n{result.stdout}")
            return fault[0]
    return None


def main(arguments: list[str]) -> int:
    if arguments == ["--check"]:
        edited_files()
        return 0
    if unknown := set(arguments) - set(RULES):
        sys.exit(f"no rule {min(unknown)}; there are {', '.join(RULES)}")
    program = build()
    if failure := first_failure(program, ""):
        sys.exit(f"the simulation fails with every rule in place: {failure}")
    unnoticed = 0
    for rule in arguments or RULES:
        failure = first_failure(program, rule)
        print(f"{rule:<22}{failure or 'NOT NOTICED'}", flush=True)
        unnoticed += failure is None
    return min(unnoticed, 1)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
