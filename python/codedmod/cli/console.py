# SPDX-License-Identifier: GPL-3.0-or-later
"""Exit statuses, messages and the progress bar. Only results go to stdout."""

import os
import sys
from typing import Any, Optional

from ..wording import span as span, with_prefix as with_prefix  # noqa: F401

SUCCESS, DATA_LOST, BAD_USAGE = 0, 1, 2
INTERNAL_ERROR = 70  # EX_SOFTWARE of sysexits.h


class CommandError(Exception):
    """Ends the command with status 2. The text names the cause and the mend."""


def reserve_stdout() -> None:
    """Keeps the real stdout for sys.stdout alone: libraries that log to it reach stderr."""
    for descriptor in range(3):
        try:
            os.fstat(descriptor)
        except OSError:  # closed by the caller; a file of ours must not take its number
            os.open(os.devnull, os.O_RDWR)
    sys.stdout = open(os.dup(1), "w", buffering=1, errors="backslashreplace")
    os.dup2(2, 1)


def say(text: str) -> None:
    """One line on stderr, whatever a file name in it holds."""
    line = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
    print(f"codedmod: {line}", file=sys.stderr)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


class Progress:
    """A bar, with lines of status below it. Shown on terminals only."""

    def __init__(self, total: Optional[int], unit: str, wanted: bool) -> None:
        self._lines: list[Any] = []
        self.shown = wanted and sys.stderr.isatty()
        if self.shown:
            self._add_line(total=total, unit=unit, unit_scale=True)

    def _add_line(self, **settings: Any) -> None:
        from tqdm import tqdm  # slow to import
        self._lines.append(tqdm(leave=False, dynamic_ncols=True, **settings))

    def update(self, done: int, status: str) -> None:
        texts = status.splitlines()
        while len(self._lines) <= len(texts):
            self._add_line(bar_format="{desc}")
        bar, *lines = self._lines
        bar.update(done - bar.n)
        for number, line in enumerate(lines):
            line.set_description_str(texts[number] if number < len(texts) else "")

    def close(self) -> None:
        for line in reversed(self._lines):
            line.close()
