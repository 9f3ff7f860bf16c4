# SPDX-License-Identifier: GPL-3.0-or-later
"""The test pattern as the command's data: test:."""

from typing import Any, Optional

from gnuradio import gr

from .. import _blocks as blocks
from .arguments import Options
from .console import CommandError, counted
from .files import is_stream
from .radios import Radio
from .systems import Status

NAME = "test:"


def is_pattern(options: Options) -> bool:
    """Whether DATA is the pattern."""
    if NAME in options.system.more_data(options):
        raise CommandError(f"only the first stream can carry {NAME}")
    if options.data == NAME and (getattr(options, "ts", False)
                                 or options.system.more_data(options)):
        raise CommandError(f"{NAME} takes the whole signal as it is; leave out --ts and --second")
    return bool(options.data == NAME)


class PatternSource:
    """Stands in for a Source of endpoints.py, and for its block."""

    total = None
    unit = "B"

    def __init__(self, options: Options, on_air: bool) -> None:
        if not (on_air or options.seconds or all(map(is_stream, options.signals))):
            raise CommandError(f"{NAME} has no end, and would fill the disk; give --seconds")
        self._options = options
        self.radio: Optional[Radio] = None
        self.block = self

    def open(self, graph: gr.top_block) -> list[tuple[Any, int]]:
        """Its blocks are the words that `ber` counts."""
        system = self._options.system
        self._source = blocks.pattern_source(system.trial_size(self._options)[0],
                                             system.takes_only_packets)
        return [(self._source, 0)]

    def items(self) -> int:
        return self._source.items()

    def finish(self) -> None:
        """Nobody waits for the seconds of pattern that a slow radio still has before it."""
        self._source.finish()
        if self.radio:
            self.radio.block.finish()

    def close(self) -> None:
        pass


class PatternSink:
    """Stands in for a Sink of endpoints.py."""

    is_stdout = False

    def __init__(self, options: Options) -> None:
        self.block = blocks.pattern_sink(options.system.takes_only_packets)

    def open(self) -> Any:
        return self.block

    def failed(self) -> bool:
        return False

    def close(self) -> None:
        pass


def summary(status: Status) -> str:
    if not status["pattern_bits"]:
        return "test pattern: not found"
    return (f"test pattern: bit error rate {status['bit_error_rate']:.3g}, block error rate "
            f"{status['block_error_rate']:.3g} ({status['block_errors']:,} of "
            f"{status['pattern_blocks']:,})")


def problems(options: Options, status: Status) -> list[str]:
    """In place of a system's: to start late and to end early is no loss here."""
    system = options.system
    if not system.found_signal(status):
        return list(system.problems(options, status))
    if not status["pattern_bits"]:
        return [f"found the signal, but no test pattern in it: nothing decodes, or {NAME} is not "
                "what is sent"]
    if status["block_errors"]:
        return [f"{counted(status['block_errors'], 'block')} of the test pattern failed"]
    # Failed packets leave no trace in the data. The end of the reception may cut one.
    if system.sends_bursts and status["packets_failed"] > 1:
        return [f"{counted(status['packets_failed'], 'packet')} failed before the first good one "
                "or after the last"]
    return []
