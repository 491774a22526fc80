"""What ofono.py and modemmanager.py share: the messages, a mock modem and a private D-Bus."""

import contextlib
import os
import queue
import shutil
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Any

ROOT = Path(__file__).parent.parent
# Only a failure waits this long.
PATIENCE_S = 60
CMAS = 4371

# A name, a coding scheme, a message, and the text that must be shown.
Case = tuple[str, int, bytes, str | None]
# A name, what came, and what should have.
Result = tuple[str, object, object]


def gsm7(text: str) -> bytes:
    """For the characters that GSM 7-bit shares with ASCII."""
    packed = sum(ord(character) << 7 * n for n, character in enumerate(text))
    return packed.to_bytes((7 * len(text) + 7) // 8, "little")


def ucs2(text: str) -> bytes:
    return text.encode("utf-16-be", "surrogatepass")


def cb_data(*pages: bytes) -> bytes:
    """Padded with zeros, as many senders do."""
    return bytes([len(pages)]) + b"".join(p.ljust(82, b"\0") + bytes([len(p)]) for p in pages)


def bits(*fields: tuple[int, int] | bytes) -> bytes:
    """Each field is a value and its width, or octets with their length."""
    pairs = [
        pair
        for field in fields
        for pair in (
            [field] if isinstance(field, tuple) else [(o, 8) for o in [len(field), *field]]
        )
    ]
    digits = "".join(f"{value:0{width}b}" for value, width in pairs)
    digits += "0" * (-len(digits) % 8)
    return int(digits, 2).to_bytes(len(digits) // 8, "big")


def sib12s(serial: int, dcs: int, data: bytes) -> Iterator[bytes]:
    """LTE SI messages, each with a segment of at most 100 octets."""
    for number, start in enumerate(range(0, len(data), 100)):
        last = start + 100 >= len(data)
        segment = data[start : start + 100]
        sib = bits((0b010, 3), (CMAS, 16), (serial, 16), (last, 1), (number, 6), segment, (dcs, 8))
        yield bits((0, 9), (1, 1), (0, 7), sib)


def cases() -> Iterator[Case]:
    """The messages that every upper layer must show alike."""
    numbered = [f"Page {n:02}. ".ljust(93, "x") for n in range(1, 16)]
    yield "15 pages", 0x01, cb_data(*map(gsm7, numbered)), "".join(numbered)
    one, two = "Внимание, учения. ", "Оставайтесь дома."
    yield "UCS2 over two pages", 0x48, cb_data(ucs2(one), ucs2(two)), one + two
    for len_ in range(1, 18):
        text = "Stay in the house"[:len_]
        yield "zero padding", 0x0F, cb_data(gsm7(text), gsm7("!")), text + "!"
    yield "zeros within the length", 0x0F, cb_data(gsm7("Drill").ljust(82, b"\0")), "Drill"
    prefixed = cb_data(gsm7("id\rLatihan "), gsm7("id\rsaja"))
    yield "a language prefix", 0x10, prefixed, "Latihan saja"
    prefixed = cb_data(gsm7("ru") + ucs2(one), gsm7("ru") + ucs2(two))
    yield "a language prefix in UCS2", 0x11, prefixed, one + two
    first_only = cb_data(gsm7("en") + ucs2("At "), ucs2("17:30"))
    yield "a language on the first page only", 0x11, first_only, "At 17:30"
    yield "no language where one belongs", 0x10, cb_data(gsm7("12 km")), "12 km"
    yield "Czech by its prefix", 0x10, cb_data(gsm7("cs\rPozor")), "Pozor"
    yield "an undefined escape", 0x0F, cb_data(gsm7("a\x1bBc\x1b\x1bd")), "aBc d"
    yield "an escape over two pages", 0x0F, cb_data(gsm7("5 \x1b"), gsm7("\x65")), "5 €"
    yield "a line break", 0x0F, cb_data(gsm7("One\r\ntwo")), "One\r\ntwo"
    yield "a line break in UCS2", 0x48, cb_data(ucs2("Раз\r\nдва")), "Раз\r\nдва"
    yield "little-endian", 0x48, cb_data(b"\xff\xfe" + one.encode("utf-16-le")), one
    yield "a NUL", 0x48, cb_data(ucs2(one + "\0" + two)), one + two
    yield "half a surrogate pair", 0x48, cb_data(ucs2(one + "\ud83c")), one + "\ufffd"
    yield "a short page", 0x48, cb_data(ucs2(one))[:11], one[:5]
    yield "no pages", 0x01, gsm7("Drill only"), "Drill only"
    yield "no page count", 0x01, cb_data(gsm7("Drill only"))[1:], "Drill only"
    yield "a user data header", 0x98, cb_data(b"\x01\x00" + ucs2(one)), one
    yield "binary data", 0x44, cb_data(b"\x80\x81"), None
    # All but those with a prefix, compression or WAP.
    for dcs in (n for n in range(256) if n not in (0x10, 0x11) and n >> 4 not in (6, 7, 9, 14)):
        general = dcs & 0x0C if 0x40 <= dcs < 0x60 else dcs & 0x04 if dcs >= 0xF0 else 0
        is_ucs2 = general == 0x08 or 0x21 <= dcs <= 0x23
        page = ucs2("Drill") if is_ucs2 else b"Drill" if general == 0x04 else gsm7("Drill")
        yield "each coding scheme", dcs, cb_data(page), "Drill"


class Example:
    """Runs examples-c/cbm.c, which turns a broadcast into +CBM lines."""

    def __init__(self, program: str, scratch: Path) -> None:
        self.program = program
        self.input = scratch / "hex"
        # The daemons drop a message code that they have seen. These are PLMN-wide.
        self.serials = iter(range(0x4100, 0x8000, 0x10))

    def lines_of(self, path: Path) -> bytes:
        return subprocess.run([self.program, path], capture_output=True, check=True).stdout

    def lines(self, dcs: int, data: bytes, serial: int = 0) -> bytes:
        pdus = sib12s(serial or next(self.serials), dcs, data)
        self.input.write_text("".join(f"0 {pdu.hex()}\n" for pdu in pdus))
        return self.lines_of(self.input)

    def sliced(self, dcs: int, data: bytes) -> bytes:
        """The lines of a modem that only cuts CB Data into pages, for comparison."""
        header = f"{next(self.serials):04x}{CMAS:04x}{dcs:02x}"
        pages = [data[start : start + 82].hex() for start in range(1, len(data), 83)]
        lines = [
            f"\r\n+CBM: 88\r\n{header}{number:x}{len(pages):x}{page}\r\n"
            for number, page in enumerate(pages, 1)
        ]
        return "".join(lines).encode()


class Modem:
    """Answers the AT commands of the daemon that connects to `server`.

    `answer` gives a command's line of information, which may be empty, or None for an error.
    """

    def __init__(self, server: socket.socket, answer: Callable[[str], str | None]) -> None:
        self.server = server
        self.answer = answer
        self.lock = threading.Lock()
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self) -> None:
        # A daemon may close its port and open it again. The server closes when the test ends.
        with contextlib.suppress(OSError):
            while True:
                self.line, _ = self.server.accept()
                with self.line, self.line.makefile(newline="\r") as commands:
                    for command in filter(None, map(str.strip, commands)):
                        self.reply(command)

    def reply(self, command: str) -> None:
        information = self.answer(command)
        lines = ["ERROR"] if information is None else [information, "OK"]
        self.send("".join(f"\r\n{line}\r\n" for line in lines if line).encode())

    def send(self, octets: bytes) -> None:
        with self.lock:
            self.line.sendall(octets)


class Bus:
    """A D-Bus in `scratch`, which stands for both the system bus and the session bus.

    `stack` ends it, and the programs that were started on it.
    """

    def __init__(self, stack: contextlib.ExitStack, scratch: Path, **environment: str) -> None:
        self.stack = stack
        address = f"unix:path={scratch}/bus"
        environment["PATH"] = os.environ["PATH"] + ":/usr/sbin"
        environment["DBUS_SYSTEM_BUS_ADDRESS"] = address
        environment["DBUS_SESSION_BUS_ADDRESS"] = address
        self.options: dict[str, Any] = {"env": environment, "stdout": subprocess.PIPE}
        # As root, a daemon could keep the mock's settings in /var/lib.
        if os.geteuid() == 0:
            self.options["user"] = "nobody"
            for path in scratch, *scratch.iterdir():
                shutil.chown(path, "nobody")
        daemon = ["dbus-daemon", "--session", "--nofork", "--print-address", f"--address={address}"]
        self.start(*daemon).readline()

    def start(self, *command: str | Path) -> IO[bytes]:
        process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **self.options)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        assert process.stdout
        return process.stdout

    def monitor(self, interface: str) -> queue.Queue[bytes]:
        """The lines that dbus-monitor prints for `interface`, from now on."""
        printed = self.start("dbus-monitor", "--system", f"interface={interface}")
        # It has lost its name on the bus once it is a monitor.
        next(line for line in printed if b"NameLost" in line)
        lines: queue.Queue[bytes] = queue.Queue()
        threading.Thread(target=lambda: [*map(lines.put, printed)], daemon=True).start()
        return lines

    def call(self, service: str, path: str, method: str, *arguments: str) -> str:
        """Returns the reply as dbus-send prints it. Tries again until the daemon is ready."""
        command = ["dbus-send", "--system", "--print-reply", f"--dest={service}", path]
        command += [method, *arguments]
        for _ in range(PATIENCE_S * 10):
            result = subprocess.run(command, stderr=subprocess.PIPE, check=False, **self.options)
            if result.returncode == 0:
                return str(result.stdout.decode())
            time.sleep(0.1)
        raise TimeoutError(f"{method}: {result.stderr.decode()}")


def verdict(daemon: str, checks: Iterable[Result]) -> int:
    """Prints what was wrong, and returns the exit status."""
    results = list(checks)
    wrong = [(name, got, expected) for name, got, expected in results if got != expected]
    for name, got, expected in wrong:
        print(f"{name}: {daemon} gave {got!r}, and not {expected!r}", file=sys.stderr)
    print(f"{daemon}: {len(results) - len(wrong)} of {len(results)} checks passed")
    return 1 if wrong else 0
