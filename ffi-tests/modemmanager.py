#!/usr/bin/env python3
"""Checks what an unmodified ModemManager makes of the +CBM lines of examples-c/cbm.c.

    modemmanager.py CBM-PROGRAM [ROOT]

It needs release 1.24 or later. ROOT is a folder into which Debian's package and those that it
depends on were unpacked; without it, the system's own is run. It runs on a D-Bus of its own,
looks for no devices, and is given a mock modem on a Unix socket.
"""

import contextlib
import json
import re
import socket
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from upper_layer import (
    PATIENCE_S,
    ROOT,
    Bus,
    Example,
    Modem,
    Result,
    cases,
    cb_data,
    gsm7,
    ucs2,
    verdict,
)

SERVICE = "org.freedesktop.ModemManager1"
MANAGER = "/org/freedesktop/ModemManager1"
MODEM = f"{MANAGER}/Modem/0"
CELL_BROADCAST = f"{SERVICE}.Modem.CellBroadcast"
ANSWERS = {
    "AT+GCAP": "+GCAP: +CGSM",
    "AT+CPIN?": "+CPIN: READY",
    "AT+CIMI": "001010123456789",
    "AT+CFUN?": "+CFUN: 1",
    "AT+CSCS=?": '+CSCS: ("IRA")',
    "AT+CSCS?": '+CSCS: "IRA"',
    "AT+CSCB=?": "+CSCB: (0,1)",
    "AT+CSCB?": '+CSCB: 0,"4352-4400",""',
}


def answer(command: str) -> str | None:
    """Every setting is accepted, and only the questions that must be are answered."""
    return ANSWERS.get(command, None if command.endswith("?") else "")


def daemon(root: Path | None) -> list[str | Path]:
    """The command that starts it. An unpacked one brings its own loader and libraries."""
    if root is None:
        return ["ModemManager"]
    (plugins,) = root.glob("usr/lib/*-linux-*/ModemManager")
    libraries = plugins.parent
    (loader,) = libraries.glob("ld-linux*")
    program = root / "usr/sbin/ModemManager"
    return [loader, "--library-path", libraries, program, f"--test-plugin-dir={plugins}"]


class Phone:
    """ModemManager, its bus and its modem. `stack` ends them."""

    def __init__(self, stack: contextlib.ExitStack, scratch: Path, root: Path | None) -> None:
        port = str(scratch / "modem")
        server = stack.enter_context(socket.create_server(port, family=socket.AF_UNIX))
        self.modem = Modem(server, answer)
        self.bus = Bus(stack, scratch)
        self.signals = self.bus.monitor(CELL_BROADCAST)
        options = ["--test-session", "--test-enable", "--no-auto-scan", "--test-no-qrtr"]
        self.bus.start(*daemon(root), *options, f"--log-file={scratch}/log")
        profile = ["string:mock", "string:generic", f"array:string:{port}"]
        self.bus.call(SERVICE, MANAGER, f"{SERVICE}.Test.SetProfile", *profile)
        self.bus.call(SERVICE, MODEM, f"{SERVICE}.Modem.Enable", "boolean:true")

    def texts(self, lines: bytes, end: bytes) -> list[str]:
        """The texts of the messages that `lines` make. `end` is the lines of the text "END"."""
        self.modem.send(lines + end)
        texts: list[str] = []
        while not texts or not texts[-1].startswith("END"):
            printed = self.signals.get(timeout=PATIENCE_S).decode()
            if added := re.search(r'object path "(.*)"', printed):
                texts.append(self.text(added[1]))
        # A message that lacks a page is announced too, but has no text.
        return [text for text in texts[:-1] if text]

    def text(self, path: str) -> str:
        get = "org.freedesktop.DBus.Properties.Get"
        reply = self.bus.call(SERVICE, path, get, f"string:{SERVICE}.Cbm", "string:Text")
        return reply[reply.index('string "') + len('string "') : reply.rindex('"')]


def unpadded(texts: list[str]) -> list[str]:
    """ModemManager leaves the CR padding of each page in the text."""
    return [re.sub("\r(?!\n)", "", text) for text in texts]


def check(example: Example, phone: Phone) -> Iterator[Result]:
    def texts(sent: bytes) -> list[str]:
        return phone.texts(sent, example.lines(0x0F, cb_data(gsm7("END"))))

    _, etws, cmas = json.loads((ROOT / "tests/data/etws-and-cmas.sent.json").read_bytes())
    captured = texts(example.lines_of(ROOT / "examples-c/etws-and-cmas.hex"))
    yield "the captured broadcast", unpadded(captured), [etws["text"], cmas["text"]]

    wave = ucs2("Tsunami 🌊")
    split_pair = cb_data(wave[:-2], wave[-2:])
    for name, dcs, data, text in [*cases(), ("a split pair", 0x48, split_pair, "Tsunami 🌊")]:
        expected = [] if text is None else [text]
        yield f"{name} ({dcs:#04x})", unpadded(texts(example.lines(dcs, data))), expected

    drill = cb_data(gsm7("Drill"))
    yield "its padding", texts(example.lines(0x0F, drill, 0x0010)), ["Drill" + "\r" * 88]
    for name, dcs, data in [
        ("a split escape", 0x0F, cb_data(gsm7("x" * 92 + "\x1b"), gsm7("\x65"))),
        ("an undefined escape", 0x0F, cb_data(gsm7("a\x1bB"))),
        ("a split pair", 0x48, split_pair),
        ("a message class", 0xF0, drill),
    ]:
        yield f"{name}, lost where CB Data is only sliced", texts(example.sliced(dcs, data)), []


def main(program: str, root: str | None = None) -> int:
    with contextlib.ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        phone = Phone(stack, scratch, Path(root).resolve() if root else None)
        return verdict("ModemManager", check(Example(program, scratch), phone))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
