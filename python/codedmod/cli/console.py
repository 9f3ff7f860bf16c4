# SPDX-License-Identifier: GPL-3.0-or-later
"""Exit statuses, messages and the progress bar. Only results go to stdout."""

import os
import sys
from typing import Any, Optional

SUCCESS, DATA_LOST, BAD_USAGE = 0, 1, 2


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


def span(low: object, high: object) -> str:
    """A range as "1 to 4", or its only value."""
    return f"{low}" if low == high else f"{low} to {high}"


def with_prefix(value: float, unit: str) -> str:
    """8e6 and "Hz" give "8 MHz"."""
    for scale, prefix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= scale:
            return f"{value / scale:.4g} {prefix}{unit}"
    return f"{value:.4g} {unit}"


class Progress:
    """A bar, with a status line below it. Shown on terminals only."""

    def __init__(self, total: Optional[int], unit: str, wanted: bool) -> None:
        self._lines: list[Any] = []
        self.shown = wanted and sys.stderr.isatty()
        if self.shown:
            from tqdm import tqdm  # slow to import
            self._lines = [
                tqdm(total=total, unit=unit, unit_scale=True, leave=False, dynamic_ncols=True),
                tqdm(bar_format="{desc}", leave=False, dynamic_ncols=True),
            ]

    def update(self, done: int, status: str) -> None:
        bar, line = self._lines
        bar.update(done - bar.n)
        line.set_description_str(status)

    def close(self) -> None:
        for line in reversed(self._lines):
            line.close()
