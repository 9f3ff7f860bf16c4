# SPDX-License-Identifier: GPL-3.0-or-later
"""Stepped QAM."""

from typing import Any

from ... import _blocks as blocks
from ...stepped import stepped_rx, stepped_tx
from ..arguments import Options
from .base import Status
from .burst import BurstSystem

CODE_OPTIONS = ("points", "strength", "length", "modulus", "side", "square")


def code_of(options: Options) -> dict[str, Any]:
    return {name: getattr(options, name) for name in CODE_OPTIONS}


class Stepped(BurstSystem):
    name = "stepped"
    purpose = "64- to 1024-QAM through a peak-limited amplifier"
    codec_flags = tuple(f"--{name}" for name in CODE_OPTIONS)
    demo_channel = dict(cn_db=39, echoes=[(3, -20)], frequency_offset_hz=500, clock_offset_ppm=20)
    demo_radios = "lab"  # 256 points need them
    demo_options = "--strength 3"  # their phase noise costs the usual code one packet in 300
    bench_cases = {"": ("", demo_channel | dict(cn_db=34))}

    def add_code_options(self, parser: Any) -> None:
        add = parser.add_argument
        add("--points", type=int, choices=(64, 256, 1024), default=256, help="(default: 256)")
        add("--strength", type=int, choices=(0, 1, 2, 3), default=2,
            help="steps corrected on each axis in a word; 0 is uncoded (default: 2)")
        add("--length", type=int, default=255, metavar="N",
            help="points in a word, up to 255 (default: 255)")
        add("--modulus", type=int, choices=(4, 8, 16), default=0,
            help="of the Lee code; 16 needs 1024 points "
            "(default: 4 for 64 points, otherwise 8)")
        add("--side", choices=("alternating", "i", "q", "off"), default="alternating",
            help="the side channel's axis (default: alternating)")
        add("--square", action="store_true", help="square QAM, for comparison")

    def bits_per_symbol(self, options: Options) -> float:
        from ...arrays import Stepped as Code  # imports NumPy
        return float(Code(**code_of(options)).group_bytes / options.length)

    def transmitter(self, options: Options, own_rate: float) -> Any:
        return stepped_tx(**code_of(options), **self.burst_arguments(options, own_rate))

    def receiver(self, options: Options, own_rate: float, antennas: int) -> Any:
        blocks.stepped_mapper(**code_of(options))  # refuses what tx would
        return stepped_rx(own_rate, options.sps)

    def summary(self, status: Status) -> str:
        shape = f"{status['points']} points, " if status["points"] else ""
        return shape + super().summary(status)

    def codec(self, options: Options) -> Any:
        from ..codecs.stepped import Codec
        return Codec(options, code_of(options), self.bits_per_symbol(options))
