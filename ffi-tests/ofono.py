#!/usr/bin/env python3
"""Checks what an unmodified oFono makes of the +CBM lines of examples-c/cbm.c.

    ofono.py CBM-PROGRAM

oFono runs on a D-Bus of its own, with only the plugins for a mock modem on loopback.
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

ANSWERS = {
    "AT+SIMSTATE?": "+SIMSTATE: 1",
    "AT+CPIN?": "+CPIN: READY",
    "AT+CIMI": "001010123456789",
    "AT+CSCB=?": "+CSCB: (0,1)",
}

# A signal's name and its text.
Signal = tuple[str, str]


def answer(command: str) -> str | None:
    """For the AT commands that oFono needs before it takes cell broadcasts."""
    return "" if command.startswith(("AT+CFUN=", "AT+CSCB=0")) else ANSWERS.get(command)


class Phone:
    """oFono, its bus and its modem. `stack` ends them."""

    def __init__(self, stack: contextlib.ExitStack, scratch: Path) -> None:
        server = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        self.modem = Modem(server, answer)
        config = scratch / "phonesim.conf"
        config.write_text(f"[mock]\nAddress=127.0.0.1\nPort={server.getsockname()[1]}\n")
        bus = Bus(stack, scratch, OFONO_PHONESIM_CONFIG=str(config))
        self.lines = bus.monitor("org.ofono.CellBroadcast")
        bus.start("ofonod", "--nodetach", "--plugin=phonesim,atmodem")
        switches = [("Modem", "Powered"), ("Modem", "Online"), ("CellBroadcast", "Powered")]
        for interface, name in switches:
            method = f"org.ofono.{interface}.SetProperty"
            bus.call("org.ofono", "/mock", method, f"string:{name}", "variant:boolean:true")

    def report(self, lines: bytes, end: bytes) -> str:
        """What the bus monitor prints for `lines`. `end` is the lines of the text "END"."""
        self.modem.send(lines + end)
        printed = b""
        while not printed.endswith(b'string "END"\n'):
            printed += self.lines.get(timeout=PATIENCE_S)
        return printed.decode()


def signals(printed: str) -> list[Signal]:
    return re.findall(r'member=(\w+Broadcast)\n   string "(.*?)"\n', printed, re.DOTALL)[:-1]


def check(example: Example, phone: Phone) -> Iterator[Result]:
    def report(sent: bytes) -> str:
        return phone.report(sent, example.lines(0x0F, cb_data(gsm7("END"))))

    _, etws, cmas = json.loads((ROOT / "tests/data/etws-and-cmas.sent.json").read_bytes())
    printed = report(example.lines_of(ROOT / "examples-c/etws-and-cmas.hex"))
    expected = [("EmergencyBroadcast", etws["text"]), ("IncomingBroadcast", cmas["text"])]
    yield "the captured broadcast", signals(printed), expected
    found = re.findall(r'string "(\w+)"\s+variant\s+\w+ "?([^"\n]+)', printed)
    flags = {"EmergencyType": "Earthquake+Tsunami", "EmergencyAlert": "true", "Popup": "true"}
    yield "its ETWS flags", {key: dict(found).get(key) for key in flags}, flags
    yield "its CMAS channel", re.findall(r"uint16 (\d+)", printed), [str(cmas["message_id"])]

    for name, dcs, data, text in cases():
        expected = [] if text is None else [("IncomingBroadcast", text)]
        yield f"{name} ({dcs:#04x})", signals(report(example.lines(dcs, data))), expected

    wave = example.lines(0x48, cb_data(ucs2("Tsunami 🌊")))
    yield "a surrogate pair, which oFono loses", signals(report(wave)), []
    drill = cb_data(gsm7("Drill"))
    yield "scope 0, which oFono hides", signals(report(example.lines(0x0F, drill, 0x0010))), []
    expected = [("IncomingBroadcast", "Drill" + "@" * 88)]
    yield "CB Data that is only sliced", signals(report(example.sliced(0x0F, drill))), expected


def main(program: str) -> int:
    with contextlib.ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        return verdict("oFono", check(Example(program, scratch), Phone(stack, scratch)))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
