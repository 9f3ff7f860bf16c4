# SPDX-License-Identifier: GPL-3.0-or-later
"""The test pattern as the command's data: test:."""

import operator
from typing import Any, Optional

from gnuradio import gr

from .. import _blocks as blocks
from .arguments import Options
from .console import CommandError, counted
from .files import is_stream
from .radios import Radio
from .systems import Status

NAME = "test:"
LINK_FRAME_MS = 20  # as `interleave_ms` counts
ISDBT_CUT_PACKETS = 12  # what its byte interleaver spans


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


def _receiver_counts(status: Status) -> tuple[int, int, float]:
    """Its sound and its failed blocks, and how many fail at a start or a stop of the signal."""
    if "blocks_failed" in status:
        sound, failed = status["blocks_good"] + status["blocks_corrected"], status["blocks_failed"]
        frames = max(status["frames_good"] + status["frames_failed"], 1)
        cut_frames = 1 + status["interleave_ms"] / LINK_FRAME_MS
        return sound, failed, cut_frames * (sound + failed) / frames
    good, corrected = status["packets_good"], status["packets_corrected"]
    failed = status["packets_failed"]
    if not isinstance(failed, list):
        return good + corrected, failed, 1
    # The pattern fills its layer, which is thus the smallest that can have held its right packets.
    right = status["pattern_blocks"] - status["block_errors"]
    layers = [layer for layer in zip(map(operator.add, good, corrected), failed)
              if layer[0] >= right and any(layer)]
    sound, failed = min(layers, default=(0, 0))
    return sound, failed, ISDBT_CUT_PACKETS


def with_failures(status: Status) -> Status:
    """Adds what failed before the first right block or after the last, which no gap gives away."""
    sound, failed, per_cut = _receiver_counts(status)
    is_other_data = sound and not status["pattern_bits"]
    cuts = 2 * (1 + status["pattern_restarts"])
    if is_other_data or failed - status["block_errors"] <= cuts * per_cut:
        return status
    blocks = sound + failed  # with the null packets that come before the pattern, as some fail too
    figures = {"pattern_blocks": blocks, "block_errors": failed,
               "block_error_rate": failed / blocks}
    if not status["pattern_bits"]:  # so the size of a block is unknown
        return status | figures | {"bit_error_rate": 0.5}
    bits = round(blocks * status["pattern_bits"] / status["pattern_blocks"])
    errors = status["bit_errors"] + round(bits * (failed - status["block_errors"]) / blocks / 2)
    return status | figures | {"pattern_bits": bits, "bit_errors": errors,
                               "bit_error_rate": errors / bits}


def summary(status: Status) -> str:
    if not status["pattern_blocks"]:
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
    return []
