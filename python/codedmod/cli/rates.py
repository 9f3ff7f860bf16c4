# SPDX-License-Identifier: GPL-3.0-or-later
"""Joins a system that runs at its own sample rate to a signal at another."""

from typing import Any

from .. import _blocks as blocks
from .console import CommandError, with_prefix

MAX_PASSBAND = 0.98
OFFSET_MARGIN = 1.07  # room for a carrier offset


def converter(input_rate: float, output_rate: float, bandwidth_hz: float) -> list[Any]:
    """The blocks to connect between the two: none if the rates agree."""
    if abs(input_rate / output_rate - 1) < 1e-9:
        return []
    lower = min(input_rate, output_rate)
    if bandwidth_hz > MAX_PASSBAND * lower:
        raise CommandError(
            f"{with_prefix(lower, 'sample/s')} cannot hold a signal "
            f"{with_prefix(bandwidth_hz, 'Hz')} wide; the rate must be at least "
            f"{with_prefix(1.001 * bandwidth_hz / MAX_PASSBAND, 'sample/s')}")
    passband = min(max(OFFSET_MARGIN * bandwidth_hz / lower, 0.1), MAX_PASSBAND)
    return [blocks.resampler(input_rate, output_rate, passband)]
