# SPDX-License-Identifier: GPL-3.0-or-later
"""Joins a system, centred and at its own sample rate, to a signal that is neither."""

import math
from typing import Any

from . import _blocks as blocks
from .errors import ParameterError, RateTooLow
from .wording import with_prefix

MAX_PASSBAND = 0.98
CHEAP_PASSBAND = 0.9  # beyond this, the filter's length grows steeply
MAX_RATIO = 64
OFFSET_MARGIN = 1.07  # room for a carrier offset


def holds(rate: float, width_hz: float) -> bool:
    return width_hz <= MAX_PASSBAND * rate


def converter(input_rate: float, output_rate: float, width_hz: float, bursts: bool = False,
              room_hz: float = 0) -> list[Any]:
    """The blocks to connect between the two: none if the rates agree.

    They also pass `room_hz` beside the signal, as far as that costs little.
    """
    if abs(input_rate / output_rate - 1) < 1e-9:
        return []
    lower = min(input_rate, output_rate)
    if not holds(lower, width_hz):
        raise RateTooLow("sample_rate",
                         f"{with_prefix(lower, 'sample/s')} cannot hold a signal "
                         f"{with_prefix(width_hz, 'Hz')} wide; the rate must be at least "
                         f"{with_prefix(1.001 * width_hz / MAX_PASSBAND, 'sample/s')}")
    passband = max(OFFSET_MARGIN * width_hz / lower,
                   min((width_hz + room_hz) / lower, CHEAP_PASSBAND), 0.1)
    resampler = blocks.burst_resampler if bursts else blocks.resampler
    return [resampler(input_rate, output_rate, min(passband, MAX_PASSBAND))]


def fits(offset_hz: float, rate: float, width_hz: float) -> bool:
    return not offset_hz or 2 * abs(offset_hz) + width_hz <= rate


def shifter(offset_hz: float, rate: float, width_hz: float, mend: str) -> list[Any]:
    """The blocks that move a signal up by `offset_hz`. `mend` ends the complaint if it cannot."""
    if not offset_hz:
        return []
    if not fits(offset_hz, rate, width_hz):
        raise ParameterError(
            "offset_hz",
            f"a signal {with_prefix(width_hz, 'Hz')} wide and {with_prefix(abs(offset_hz), 'Hz')} "
            f"off centre needs {with_prefix(2 * abs(offset_hz) + width_hz, 'sample/s')}, not "
            f"{with_prefix(rate, 'sample/s')}; {mend}")
    from gnuradio.blocks import rotator_cc  # slow to import
    return [rotator_cc(math.tau * offset_hz / rate)]
