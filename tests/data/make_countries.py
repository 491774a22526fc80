#!/usr/bin/env python3
"""Derives the table by which `pwsrx check` knows what Android shows in each country.

    make_countries.py CHECKOUT COMMIT > src/bin/pwsrx/commands/check/countries.txt

CHECKOUT is AOSP's packages/apps/CellBroadcastReceiver at COMMIT. docs/check.md gives the method.
"""

import sys
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from xml.etree import ElementTree

# The MCCs (ITU-T E.212), ISO 3166-1 codes and name of each country that has settings. A territory
# whose settings are a link to a country's stands with that country.
COUNTRIES = """\
202|GR|Greece
204|NL|the Netherlands
208 308 340 543 546 547 647 742|FR PM GP MQ BL MF WF NC PF RE YT GF|France
214|ES|Spain
216|HU|Hungary
219|HR|Croatia
222|IT|Italy
226|RO|Romania
230|CZ|Czechia
231|SK|Slovakia
232|AT|Austria
234|GB UK|the United Kingdom
238|DK|Denmark
242|NO|Norway
250|RU|Russia
255|UA|Ukraine
260|PL|Poland
262|DE|Germany
270|LU|Luxembourg
284|BG|Bulgaria
286|TR|Türkiye
294|MK|North Macedonia
297|ME|Montenegro
302|CA|Canada
310 311 312 313 314 315 316 330|US PR|the United States
334|MX|Mexico
364|BS|the Bahamas
400|AZ|Azerbaijan
404 405 406|IN|India
420|SA|Saudi Arabia
422|OM|Oman
424|AE|the United Arab Emirates
425|IL|Israel
427|QA|Qatar
440 441|JP|Japan
450|KR|South Korea
454|HK|Hong Kong
466|TW|Taiwan
530|NZ|New Zealand
655|ZA|South Africa
704|GT|Guatemala
716|PE|Peru
722|AR|Argentina
724|BR|Brazil
730|CL|Chile
732|CO|Colombia
734|VE|Venezuela
740|EC|Ecuador"""

HEADER = """\
# The identifiers that Android shows in each country. Made by tests/data/make_countries.py from
# res/values*/config.xml of AOSP's CellBroadcastReceiver, at commit
# {commit}. The first row is for all other countries.
#
# MCCs | ISO 3166-1 codes | name | whether test alerts are on | shown | shown unless in another
# language than the phone's | shown only once a second language is turned on | listed, but not
# shown | shown only by some operators' settings"""

# The switch that turns on each list of channels, by the start of the list's name.
SWITCHES = {
    "cmas_alert_extreme": "extreme_threat_alerts",
    "cmas_alerts_severe": "severe_threat_alerts",
    "cmas_amber": "amber_alerts",
    "emergency_alerts": "emergency_alerts",
    "public_safety": "public_safety_messages",
    "state_local_test": "state_local_test_alerts",
}
TEST_LISTS = ("etws_test", "required_monthly_test", "exercise", "operator_defined")
STATES = ["shown", "own language", "second language", "off"]
TEST_MCC = "001"


class Settings:
    """The default settings, overlaid by those of each of `folders` that there is."""

    def __init__(self, res: Path, *folders: str) -> None:
        self.values: dict[str, ElementTree.Element] = {}
        for folder in "values", *folders:
            if (path := res / folder / "config.xml").exists():
                self.values |= {e.attrib["name"]: e for e in ElementTree.parse(path).getroot()}

    def text(self, name: str) -> str:
        return (self.values[name].text or "").strip()

    def is_set(self, name: str) -> bool:
        return self.text(name) == "true"

    def channels(self) -> Iterator[tuple[str, int, dict[str, str]]]:
        """Each 3GPP channel of a release build, with the name of its list and its options."""
        for name in sorted(self.values):
            if not name.endswith(("_range_strings", "_channels_strings")):
                continue
            for item in self.values[name]:
                span, _, rest = "".join((item.text or "").split()).partition(":")
                options = dict(pair.split("=") for pair in rest.split(",") if pair.count("=") == 1)
                if span and options.get("rat") != "cdma" and options.get("debug_build") != "true":
                    ends = [int(end, 0) for end in span.split("-")]
                    yield from ((name, n, options) for n in range(ends[0], ends[-1] + 1))

    def shows_tests(self) -> bool:
        switches = "master_toggle_enabled_default test_alerts_enabled_default show_test_settings"
        return all(map(self.is_set, switches.split()))

    def is_on(self, name: str, options: dict[str, str]) -> bool:
        if options.get("display") == "false" or options.get("testing_mode") == "true":
            return False
        if options.get("type") == "area" and options.get("emergency") != "true":
            return False
        if options.get("always_on") == "true" or name.startswith("cmas_presidential"):
            return True
        if not self.is_set("master_toggle_enabled_default"):
            return False
        for kind in "exercise", "operator_defined":
            if name.startswith(kind) and self.is_set(f"show_separate_{kind}_settings"):
                has_switch = self.is_set(f"show_{kind}_settings")
                return has_switch and self.is_set(f"test_{kind}_alerts_enabled_default")
        is_additional_test = name.startswith("additional") and options.get("type") == "test"
        if name.startswith(TEST_LISTS) or is_additional_test:
            return self.shows_tests()
        switches = [switch for start, switch in SWITCHES.items() if name.startswith(start)]
        return all(self.is_set(f"{switch}_enabled_default") for switch in switches)

    def states(self) -> dict[int, str]:
        """One of STATES for each listed identifier. The first list that has it decides."""
        states: dict[int, str] = {}
        for name, channel, options in self.channels():
            if not self.is_on(name, options):
                state = "off"
            elif options.get("filter_language") != "true":
                state = "shown"
            elif self.text("emergency_alert_second_language_code"):
                state = "second language"
            else:
                state = "own language"
            states.setdefault(channel, state)
        return states

    def shown(self) -> set[int]:
        return {n for n, state in self.states().items() if state in STATES[:2]}


def ranges(numbers: Iterable[int]) -> str:
    runs = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return " ".join(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)


def row(res: Path, mccs: str, codes: str, name: str) -> str:
    each = [Settings(res, f"values-mcc{mcc}") for mcc in mccs.split()] or [Settings(res)]
    states = each[0].states()
    assert all(other.states() == states for other in each), f"the MCCs of {name} differ"
    by_operators: set[int] = set()
    for mcc in mccs.split():
        for config in res.glob(f"values-mcc{mcc}-mnc*/config.xml"):
            by_operators |= Settings(res, f"values-mcc{mcc}", config.parent.name).shown()
    columns = [mccs, codes, name, "on" if each[0].shows_tests() else "off"]
    columns += [ranges(n for n in states if states[n] == state) for state in STATES]
    return " | ".join([*columns, ranges(by_operators - each[0].shown())]).strip()


def main(checkout: str, commit: str) -> None:
    res = Path(checkout) / "res"
    countries = [line.split("|") for line in COUNTRIES.splitlines()]
    known = {TEST_MCC}.union(*(country[0].split() for country in countries))
    for folder in res.glob("values-mcc*"):
        mcc = folder.name.removeprefix("values-mcc")[:3]
        if mcc not in known and (folder / "config.xml").exists():
            sys.exit(f"add MCC {mcc} to COUNTRIES")
    print(HEADER.format(commit=commit))
    for country in ["", "", "other countries"], *countries:
        print(row(res, *country))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
