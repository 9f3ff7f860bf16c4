# SPDX-License-Identifier: GPL-3.0-or-later
"""The results of a sweep: on the screen, as CSV, and as a plot."""

import csv
import dataclasses
import io
import math
import os
import time
from pathlib import Path

from ..console import CommandError
from ..experiment import Counts, Experiment
from ..files import failure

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


class Results:
    def __init__(self, name: str, command: str, seed: int) -> None:
        self._path, self._command, self._seed = Path(name), command, seed
        if self._path.suffix.lower() != ".csv":
            raise CommandError(f"{name} must end in .csv")
        self._points = self._load() if self._path.exists() else {}
        self._save()
        print(f"{'C/N (dB)':>8} {'words':>11} {'errors':>7} {'word errors':>12} "
              f"{'95% interval':>19} {'bit errors':>11}")

    def _load(self) -> dict[float, Point]:
        try:
            with self._path.open(encoding="utf-8-sig", newline="") as file:
                reader = csv.DictReader(file)
                rows = list(reader)
            points = [Point(float(row["cn_db"]), *(int(row[name]) for name in COUNTS))
                      for row in rows]
            if (tuple(reader.fieldnames or COLUMNS) == COLUMNS
                    and all(row["command"] == self._command for row in rows)
                    and all(0 <= p.word_errors <= p.words and p.trials > 0 for p in points)):
                return {point.cn_db: point for point in points}
        except (KeyError, TypeError, ValueError, csv.Error):
            pass
        raise CommandError(f"{self._path} is not a result of this command; remove it or use -o")

    def _measured(self) -> list[Point]:
        return [point for _, point in sorted(self._points.items()) if point.words]

    def _save(self) -> None:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(COLUMNS)
        for point in self._measured():
            writer.writerow([*dataclasses.astuple(point),
                             *(f"{rate:.4g}" for rate in point.word_error_rate()),
                             f"{point.bit_errors / point.bits:.4g}" if point.bits else "",
                             self._seed, self._command])
        self._replace(self._path, text.getvalue().encode())
        self._saved = time.monotonic()

    def _replace(self, path: Path, content: bytes) -> None:
        """An interruption leaves the old file or the new one."""
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        try:
            draft.write_bytes(content)
            draft.replace(path)
        except OSError as error:
            raise failure("write", str(path), error.errno) from None
        finally:
            draft.unlink(missing_ok=True)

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

    def plot(self, experiment: Experiment) -> None:
        from .plot import render  # slow to import
        self._replace(self._path.with_suffix(".png"),
                      render(self._command, self._measured(), experiment))
