# SPDX-License-Identifier: GPL-3.0-or-later
"""Takes what the radio drivers print, so that the command's own lines stay clear."""

import functools
import os
import re
import sys
import threading

from ..console import say

MOST_WARNINGS = 10
# All that Soapy's blocks say of an overflow or an underrun. Most modules print a letter of their
# own before it, and bladeRF's a zero.
_MARK = re.compile(rb"[OU0]*s[OU]")
_WARNING = re.compile(r"warn|error", re.IGNORECASE)
_COUNTED_OR_HARMLESS = re.compile(
    r"flows occurred|sample rate|pthread_setschedparam|radio has stopped|error: TIMEOUT",
    re.IGNORECASE)


class Chatter:
    def __init__(self) -> None:
        self._marks = 0
        self._passing = False
        self._warnings: list[str] = []
        sys.stderr = open(os.dup(2), "w", buffering=1, errors="backslashreplace")
        self._pipe, inlet = os.pipe()
        os.dup2(inlet, 1)
        os.dup2(inlet, 2)
        os.close(inlet)
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        rest = b""
        while more := os.read(self._pipe, 4096):
            *lines, rest = (rest + more).split(b"\n")
            for line in lines:
                self._take(self._without_marks(line).decode(errors="replace"))
            rest = self._without_marks(rest)[-4096:]

    def _without_marks(self, text: bytes) -> bytes:
        """Marks come without a line's end, and so stand before the next line."""
        while mark := _MARK.match(text):
            self._marks += 1
            text = text[mark.end():]
        return text

    def _take(self, line: str) -> None:
        line = re.sub(r"\x1b\[[0-9;]*m", "", line).strip()
        if (_WARNING.search(line) and not _COUNTED_OR_HARMLESS.search(line)
                and line not in self._warnings and len(self._warnings) < MOST_WARNINGS):
            self._warnings.append(line)
            if self._passing:
                say(f"radio: {line}")

    def pass_on_warnings(self) -> None:
        """Until now they were kept back, since a failure to open has a line of its own."""
        self._passing = True
        for line in self._warnings:
            say(f"radio: {line}")

    def count(self) -> int:
        return self._marks


@functools.cache
def capture_chatter() -> Chatter:
    """There is only one, however many radios are opened, since it takes over stderr."""
    return Chatter()
