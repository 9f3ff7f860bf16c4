# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a command's flowgraph: progress, Ctrl-C, errors of its files, and --stats."""

import json
import math
import os
import signal
import threading
import time
from typing import Any, Callable, Optional

from gnuradio import gr

from .. import _blocks as blocks
from .arguments import Options
from .console import CommandError, Progress, say
from .files import Files
from .window import Window

DRAIN_SECONDS = 3


def peak_memory_mb() -> Optional[float]:
    """This program's own peak; getrusage() would count that of the one that started it."""
    try:
        with open("/proc/self/status", "rb") as status:
            return next(int(line.split()[1]) * 1024 / 1e6 for line in status
                        if line.startswith(b"VmHWM:"))
    except (OSError, StopIteration):
        return None


def finite(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, dict):
        return {key: finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def run_in_background(graph: gr.top_block) -> threading.Thread:
    """The thread ends with the flowgraph."""
    graph.start()
    waiter = threading.Thread(target=graph.wait, daemon=True)
    waiter.start()
    return waiter


class Job:
    """Name all files through `files`, call files.open_outputs(), connect `graph`, and run()."""

    def __init__(self, options: Options) -> None:
        self.files = Files()
        self.graph = gr.top_block()
        self._quiet = options.quiet
        self._stats = self.files.output(options.stats) if options.stats else None
        self._signal = 0
        self._deadline = math.inf
        self._window: Optional[Window] = None

    def make_window(self, title: str) -> Window:
        """Closing it ends the input."""
        self._window = Window(title)
        return self._window

    def run(self, sources: list[Any], sinks: list[Any],
            status_line: Optional[Callable[[], str]] = None, endless: bool = False,
            drains: bool = True, seconds: Optional[float] = None) -> None:
        """Takes sources and sinks, or radios. Ctrl-C is an `endless` one's end.

        Unless it `drains`, Ctrl-C does not wait for what was read ahead to be sent. After `seconds`
        on the computer's clock, the input ends in the same way.
        """
        def end_input() -> None:
            for source in sources:
                source.block.finish()

        def interrupt(number: int, frame: Any) -> None:
            # The first signal ends the input, so that all that was read reaches the output.
            self._deadline = 0 if self._signal else time.monotonic() + DRAIN_SECONDS
            self._signal = number
            end_input()

        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, interrupt)
        # In a pipeline the bar is left to the receiver.
        piped = any(sink.is_stdout for sink in sinks) and not status_line
        progress = Progress(sources[0].total, sources[0].unit, not self._quiet and not piped)
        waiter = run_in_background(self.graph)
        end_time = time.monotonic() + (seconds or math.inf)
        while waiter.is_alive() and time.monotonic() < self._deadline:
            waiter.join(0.03 if self._window else 0.1)
            if self._window and not self._window.is_open() and not self._signal:
                interrupt(signal.SIGINT, None)
            ended = all(sink.block.ended() for sink in sinks)
            out_of_time = time.monotonic() > end_time
            if ended or out_of_time:  # an idle pipe never learns that nothing reads it any more
                end_input()
            # Nor does a radio that has fallen silent.
            if any(sink.failed() for sink in sinks) or self._failure() or (endless and ended):
                self.graph.stop()
            if (self._signal or out_of_time) and not drains:
                self.graph.stop()
            if progress.shown:
                progress.update(sources[0].block.items(), status_line() if status_line else "")
        progress.close()
        if waiter.is_alive():
            say("interrupted before the output took all the data")
            os._exit(128 + self._signal)  # a block that is stuck in write() cannot be joined
        for sink in sinks:
            sink.close()
        for source in sources:
            source.close()
        if failure := self._failure():
            raise CommandError(failure)
        if endless:
            self._signal = 0

    def _failure(self) -> str:
        """Why one of our blocks gave up, if any did."""
        try:
            blocks.check_failures(self.graph)
        except RuntimeError as error:
            return str(error).partition(": ")[2]
        return ""

    def tell(self, text: str) -> None:
        if not self._quiet:
            say(text)

    def finish(self, status: int, totals: dict[str, Any]) -> int:
        """Writes --stats, and returns the exit status."""
        if self._signal:
            self.tell("interrupted; the output so far is kept")
            status = 128 + self._signal
        if self._stats:
            totals = totals | {"cpu_seconds": time.process_time(),
                               "peak_memory_mb": peak_memory_mb(), "exit_status": status}
            self._stats.write(json.dumps(finite(totals), indent=2).encode() + b"\n")
        while self._window and self._window.is_open() and self._deadline == math.inf:
            time.sleep(0.03)  # a recording's last plots stay until the window is closed
        return status
