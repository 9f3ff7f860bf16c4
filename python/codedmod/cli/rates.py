# SPDX-License-Identifier: GPL-3.0-or-later
"""Joins a system, centred and at its own sample rate, to a signal that is neither."""

import math
from typing import Any, Container

from .. import _blocks as blocks
from .console import CommandError, with_prefix

MAX_PASSBAND = 0.98
MAX_RATIO = 64
OFFSET_MARGIN = 1.07  # room for a carrier offset


def holds(rate: float, width_hz: float) -> bool:
    return width_hz <= MAX_PASSBAND * rate


def converter(input_rate: float, output_rate: float, width_hz: float,
              bursts: bool = False) -> list[Any]:
    """The blocks to connect between the two: none if the rates agree."""
    if abs(input_rate / output_rate - 1) < 1e-9:
        return []
    lower = min(input_rate, output_rate)
    if not holds(lower, width_hz):
        raise CommandError(
            f"{with_prefix(lower, 'sample/s')} cannot hold a signal "
            f"{with_prefix(width_hz, 'Hz')} wide; the rate must be at least "
            f"{with_prefix(1.001 * width_hz / MAX_PASSBAND, 'sample/s')}")
    passband = min(max(OFFSET_MARGIN * width_hz / lower, 0.1), MAX_PASSBAND)
    resampler = blocks.burst_resampler if bursts else blocks.resampler
    return [resampler(input_rate, output_rate, passband)]


def fits(offset_hz: float, rate: float, width_hz: float) -> bool:
    return not offset_hz or 2 * abs(offset_hz) + width_hz <= rate


def shifter(offset_hz: float, rate: float, width_hz: float, flags: Container[str]) -> list[Any]:
    """The blocks that move a signal up by `offset_hz`. `flags` are those of the subcommand."""
    if not offset_hz:
        return []
    if not fits(offset_hz, rate, width_hz):
        width_flag = "".join(f", and {flag}, which sets the width"
                             for flag in ("--link-rate", "--symbol-rate") if flag in flags)
        raise CommandError(
            f"a signal {with_prefix(width_hz, 'Hz')} wide and {with_prefix(abs(offset_hz), 'Hz')} "
            f"off centre needs {with_prefix(2 * abs(offset_hz) + width_hz, 'sample/s')}, not "
            f"{with_prefix(rate, 'sample/s')}; check --offset and --rate{width_flag}")
    from gnuradio.blocks import rotator_cc  # slow to import
    return [rotator_cc(math.tau * offset_hz / rate)]
