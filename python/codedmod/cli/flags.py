# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts a block's complaint about an argument in terms of the flag that the user typed."""

import argparse
from typing import Mapping

from ..errors import ParameterError

# A flag that is spelt like its parameter, or has it as its `dest`, needs no entry here.
_FLAGS_OF_PARAMETER = {
    "antennas": ("--tx-antennas",),
    "backoff_db": ("--backoff",),
    "bandwidth_hz": ("--bandwidth",),
    "clock_offset_ppm": ("--ppm",),
    "cn_db": ("--cn",),
    "delay_samples": ("--delay", "--echo"),
    "doppler_hz": ("--doppler",),
    "echoes": ("--echo",),
    "frequency_hz": ("--freq",),
    "frequency_offset_hz": ("--cfo",),
    "gain_db": ("--gain",),
    "input_rate": ("--link-rate", "--rate", "--symbol-rate"),
    "layers": ("--layer",),
    "lo_offset_hz": ("--lo-offset",),
    "routes": ("--pid",),
    "sample_rate": ("--rate",),
    "words": ("--code-book",),
}


def _flags_of(parameter: str, offered: Mapping[str, argparse.Action]) -> list[str]:
    listed = _FLAGS_OF_PARAMETER.get(parameter, ())
    namesake = f"--{parameter.replace('_', '-')}"
    if namesake in offered:  # it may mean something else, as the --words of `ber` does
        return [flag for flag in listed if flag in offered] or [namesake]
    return [flag for flag in sorted(offered) if flag in listed or offered[flag].dest == parameter]


def with_flags(error: ParameterError, offered: Mapping[str, argparse.Action]) -> str:
    """`offered` holds the flags of the subcommand."""
    complaint, flags = str(error), " or ".join(_flags_of(error.parameter, offered))
    if not flags:
        return complaint
    if complaint.startswith((f"{error.parameter} ", f"{error.parameter}:")):
        return flags + complaint.removeprefix(error.parameter)
    return f"{flags}: {complaint}"
