# SPDX-License-Identifier: GPL-3.0-or-later
"""The results of a sweep: on the screen and as CSV."""

import csv
import dataclasses
import io
import math
import os
import time
from pathlib import Path
from typing import NamedTuple

from ..console import CommandError
from ..experiment import Counts
from ..files import failure
from . import recipe

COUNTS = ("trials", "words", "word_errors", "bits", "bit_errors")
COLUMNS = ("cn_db", *COUNTS, "word_error_rate", "low_95", "high_95", "bit_error_rate", "seed",
           "command")
SAVE_SECONDS = 2


@dataclasses.dataclass
class Point:
    cn_db: float
    trials: int = 0
    words: int = 0
    word_errors: int = 0
    bits: int = 0
    bit_errors: int = 0

    def add(self, counts: Counts) -> None:
        self.trials += 1
        for name, value in counts._asdict().items():
            setattr(self, name, getattr(self, name) + value)

    def word_error_rate(self) -> tuple[float, float, float]:
        """With Wilson's 95% interval, which takes the words as independent."""
        z, n, k = 1.96, self.words, self.word_errors
        middle, spread = k + z * z / 2, z * math.sqrt(k * (n - k) / n + z * z / 4)
        low = max(middle - spread, 0) if k else 0
        return k / n, low / (n + z * z), (middle + spread) / (n + z * z)


class Result(NamedTuple):
    path: Path
    command: str
    points: list[Point]


def load(path: Path) -> Result:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file)
            rows = list(reader)
            columns = tuple(reader.fieldnames or COLUMNS)
        points = [Point(float(row["cn_db"]), *(int(row[name]) for name in COUNTS)) for row in rows]
        command, = {row["command"] for row in rows} or {""}
        if (columns == COLUMNS and (not rows or recipe.is_sweep(command or ""))
                and all(0 <= p.word_errors <= p.words and min(p.trials, p.words) > 0
                        for p in points)):
            return Result(path, command, points)
    except (KeyError, TypeError, ValueError, csv.Error):
        pass
    raise CommandError(f"{path} is not a result of codedmod ber; give another name")


def replace(path: Path, content: bytes) -> None:
    """An interruption leaves the old file or the new one."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise failure("write", str(path), error.errno) from None
    finally:
        draft.unlink(missing_ok=True)


def crossing(points: list[Point], target: float) -> str:
    """Where the curve falls to `target`, with a straight line on the plot between two points."""
    rates = [point.word_errors / point.words for point in points]
    after = next((i for i, rate in enumerate(rates) if rate <= target), None)
    if after is None:
        place = f"not reached by {points[-1].cn_db:g} dB"
    elif after == 0:
        place = f"already at {points[0].cn_db:g} dB; start lower"
    else:
        first, last = points[after - 1].cn_db, points[after].cn_db
        if rates[after]:
            share = math.log(rates[after - 1] / target) / math.log(rates[after - 1] / rates[after])
            place = f"at {first + share * (last - first):.2f} dB"
        else:
            place = f"between {first:g} and {last:g} dB; raise --words to narrow it"
    return f"word error rate {target:g}: {place}"


class Results:
    def __init__(self, path: Path, command: str, seed: int) -> None:
        self._path, self._command, self._seed = path, command, seed
        if path.suffix.lower() != ".csv":
            raise CommandError(f"{path} must end in .csv")
        earlier = load(path) if path.exists() else Result(path, command, [])
        if earlier.points and not recipe.continues(command, earlier.command):
            raise CommandError(f"{path} is the result of another command, and only --cn, --errors "
                               "and --words may grow; remove it or use -o")
        self._points = {point.cn_db: point for point in earlier.points}
        self._save()
        print(f"{'C/N (dB)':>8} {'words':>11} {'errors':>7} {'word errors':>12} "
              f"{'95% interval':>19} {'bit errors':>11}")

    def measured(self) -> list[Point]:
        """With those that an earlier run reached and this one did not."""
        return [point for _, point in sorted(self._points.items()) if point.words]

    def _save(self) -> None:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(COLUMNS)
        for point in self.measured():
            writer.writerow([*dataclasses.astuple(point),
                             *(f"{rate:.4g}" for rate in point.word_error_rate()),
                             f"{point.bit_errors / point.bits:.4g}" if point.bits else "",
                             self._seed, self._command])
        replace(self._path, text.getvalue().encode())
        self._saved = time.monotonic()

    def point(self, cn_db: float) -> Point:
        return self._points.setdefault(cn_db, Point(cn_db))

    def save_sometimes(self) -> None:
        if time.monotonic() > self._saved + SAVE_SECONDS:
            self._save()

    def finish(self, point: Point) -> None:
        self._save()
        rate, low, high = point.word_error_rate()
        bits = f"{point.bit_errors / point.bits:11.2e}" if point.bits else ""
        print(f"{point.cn_db:8g} {point.words:11,} {point.word_errors:7,} {rate:12.2e} "
              f"{low:8.1e} to {high:7.1e} {bits}".rstrip())
