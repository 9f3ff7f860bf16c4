# SPDX-License-Identifier: GPL-3.0-or-later
"""--log, and whatever else must be looked at every second while a flowgraph runs."""

import argparse
import contextlib
import datetime
import json
import threading
import time
from typing import Any, Callable, Iterator, Optional

from .arguments import Options
from .console import CommandError, say
from .files import Files
from .job import finite

PERIOD_SECONDS = 1


def add_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--log", metavar="FILE",
                        help="write the status as a line of JSON each second; - is stdout")


def _without_ranges(status: dict[str, Any]) -> dict[str, Any]:
    """They would make each line longer than the last."""
    return {key: _without_ranges(value) if isinstance(value, dict) else value
            for key, value in status.items() if key != "lost_ranges"}


class Monitor:
    def __init__(self, options: Options, files: Files) -> None:
        self._log = files.output(options.log) if options.log else None

    @contextlib.contextmanager
    def watching(self, status: Callable[[], dict[str, Any]],
                 check: Optional[Callable[[], None]] = None) -> Iterator[None]:
        """The log also gets a last line, with the totals."""
        def look() -> None:
            if check:
                check()
            if self._log:
                self._write(time.monotonic() - start, status())

        def look_often() -> None:
            while not ended.wait(PERIOD_SECONDS - (time.monotonic() - start) % PERIOD_SECONDS):
                look()

        start, ended = time.monotonic(), threading.Event()
        thread = threading.Thread(target=look_often, daemon=True)
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()
            look()

    def _write(self, seconds: float, status: dict[str, Any]) -> None:
        assert self._log
        now = datetime.datetime.now(datetime.timezone.utc).isoformat(timespec="milliseconds")
        line = {"time": now, "seconds": round(seconds, 3), **_without_ranges(status)}
        try:
            self._log.write(json.dumps(finite(line)).encode() + b"\n")
        except CommandError as error:
            say(f"warning: the log stops here: {error}")
            self._log = None
