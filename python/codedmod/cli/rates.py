# SPDX-License-Identifier: GPL-3.0-or-later
"""The conversions of rate and frequency, with complaints that name the command's flags."""

from typing import Any, Container

from .. import rates
from ..rates import MAX_RATIO, converter, fits, holds

__all__ = ["MAX_RATIO", "converter", "fits", "holds", "shifter"]


def shifter(offset_hz: float, rate: float, width_hz: float, flags: Container[str]) -> list[Any]:
    """The blocks that move a signal up by `offset_hz`. `flags` are those of the subcommand."""
    width_flag = "".join(f", and {flag}, which sets the width"
                         for flag in ("--link-rate", "--symbol-rate") if flag in flags)
    return rates.shifter(offset_hz, rate, width_hz, f"check --offset and --rate{width_flag}")
