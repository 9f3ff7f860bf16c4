# SPDX-License-Identifier: GPL-3.0-or-later
"""The numbers and frequencies of television channels."""

import argparse

from .arguments import Options
from .console import CommandError
from .radios import is_radio

WIDTH_MHZ = 6
SHIFT_MHZ = 1 / 7  # of the signal, above the middle of its channel
# For each band: its channels, and the middle of the first in MHz.
REGIONS = {"japan": [(range(13, 63), 473)],
           "brazil": [(range(7, 14), 177), (range(14, 70), 473)]}


def frequencies_hz(region: str) -> dict[int, float]:
    return {channel: (first_mhz + SHIFT_MHZ + WIDTH_MHZ * place) * 1e6
            for band, first_mhz in REGIONS[region] for place, channel in enumerate(band)}


def frequency_hz(region: str, channel: int, flag: str) -> float:
    known = frequencies_hz(region)
    if channel not in known:
        raise CommandError(f"{flag} must be {min(known)} to {max(known)} in this region")
    return known[channel]


def add_region(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--region", type=str.lower, choices=REGIONS,
                        help="whose channel numbers apply")


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--channel", type=int, metavar="N", help="tunes a radio to this channel")
    add_region(parser)


def choose_frequency(options: Options) -> None:
    """Sets --freq from --channel."""
    if options.channel is None and not options.region:
        return
    if options.channel is None or not options.region or options.freq:
        raise CommandError("give --channel and --region together, or --freq alone")
    if not any(map(is_radio, options.signals)):
        raise CommandError("--channel is for uhd: and soapy: signals")
    options.freq = frequency_hz(options.region, options.channel, "--channel") - options.offset
