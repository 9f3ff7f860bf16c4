# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM link."""

import argparse
from typing import Any

from ... import _blocks as blocks
from ...link import link_rx, link_tx
from .. import arguments
from ..arguments import Options
from ..console import CommandError, counted
from ..files import Input
from .base import Status, System

OCCUPIED = 900 / 1024
TS_PACKET_BYTES, TS_SYNC = 188, 0x47


def hex_bytes(text: str) -> bytes:
    return bytes.fromhex(text)


class Link(System):
    name = "link"
    purpose = "files and video over OFDM, with multilevel coding"
    default_rate = 8e6
    demo_channel = dict(cn_db=20, echoes=[(0.6, -7, 120), (12, -13)], frequency_offset_hz=37e3,
                        clock_offset_ppm=50)
    bench_peer = "2k QPSK 3/4"

    def add_tx_options(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--profile", choices=list(blocks.link_profiles()), default="classic",
                            help="constellation and code (default: classic)")
        parser.add_argument("--ts", action="store_true", help="DATA is an MPEG transport stream")
        parser.add_argument("--user-bytes", type=hex_bytes, default=b"", metavar="HEX",
                            help="up to 8 bytes that every frame carries")
        self.add_rx_options(parser)

    def add_rx_options(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--link-rate", type=arguments.rate, metavar="RATE",
                            help="the link's own sample rate, if the signal has another")

    def own_rate(self, options: Options, signal_rate: float) -> float:
        return options.link_rate or signal_rate

    def bandwidth_hz(self, options: Options, own_rate: float) -> float:
        return OCCUPIED * own_rate

    def transmitter(self, options: Options, own_rate: float) -> Any:
        return link_tx(options.profile, options.ts, options.user_bytes)

    def receiver(self, options: Options, own_rate: float, antennas: int) -> Any:
        return link_rx(own_rate)

    def check_data(self, options: Options, file: Input) -> None:
        if options.ts and set(file.read_head(5 * TS_PACKET_BYTES)[::TS_PACKET_BYTES]) - {TS_SYNC}:
            raise CommandError(f"{file.name} does not start with 188-byte transport packets; "
                               "leave out --ts, or convert it with ffmpeg -f mpegts")

    def summary(self, status: Status) -> str:
        return (f"C/N {status['cn_db']:z.1f} dB, {status['frequency_offset_hz'] / 1e3:+z.1f} kHz, "
                f"{status['clock_offset_ppm']:+z.0f} ppm"
                f"{', inverted' if status['inverted'] else ''}; "
                f"blocks: {status['blocks_good']} good, {status['blocks_corrected']} corrected, "
                f"{status['blocks_failed']} failed")

    def problems(self, status: Status) -> list[str]:
        found = self.found_signal(status)
        if status["frames_unsupported"]:
            return [f"found {counted(status['frames_unsupported'], 'frame')} of an unknown version "
                    "or profile; update codedmod", *(super().problems(status) if found else [])]
        if not found and status["frames_found"]:
            return [f"found {counted(status['frames_found'], 'frame')} of a link signal, but none "
                    "could be read; the signal is too weak or is cut off"]
        return super().problems(status)
