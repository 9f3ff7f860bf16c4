# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem."""

import argparse
from typing import Any

from ...packet import packet_rx, packet_tx
from ..arguments import Options
from ..console import CommandError
from .burst import BurstSystem

POINT_BITS = {"16qam": 4, "32cross": 5, "64qam": 6, "128cross": 7}
MODEM_FLAGS = ("--constellation", "--termination-points", "--paths", "--refinement", "--depth")


def taps(text: str) -> list[complex]:
    values = [complex(part) for part in text.split(",")]
    parts = [abs(part) for value in values for part in (value.real, value.imag)]
    if len(values) > 33 or not all(part <= 1e6 for part in parts) or abs(values[0]) < 1e-6:
        raise argparse.ArgumentTypeError(
            "there must be 1 to 33 taps of up to 1e6, the first at least 1e-6")
    return values


def constellation_of(options: Options) -> str:
    return str(options.constellation or ("16qam" if options.uncoded else "32cross"))


class Packet(BurstSystem):
    name = "packet"
    purpose = "packets over channels with severe echoes"
    shared_options = ("sps", "paths", "refinement", "depth")
    codec_flags = ("--packet-bytes", "--uncoded", *MODEM_FLAGS)
    codec_only_flags = ("--taps",)
    # At two samples a symbol, this is the channel 0.407, 0.815, 0.407.
    demo_channel = dict(cn_db=28, echoes=[(-2, -6.03), (2, -6.03)], frequency_offset_hz=500,
                        clock_offset_ppm=20)
    demo_options = "--reed-solomon"
    bench_cases = {"": ("", demo_channel | dict(cn_db=25))}

    def add_code_options(self, parser: Any) -> None:
        add = parser.add_argument
        add("--uncoded", action="store_true", help="without the trellis code")
        add("--constellation", choices=POINT_BITS,
            help="coded: 32cross (default), 64qam, 128cross; uncoded: 16qam (default), 64qam")
        add("--termination-points", type=int, default=3, metavar="L",
            help="of the small constellation that end each run, 0 to 15 (default: 3)")
        add("--reed-solomon", action="store_true", help="add an outer code, 16 bytes to every 239")

    def _add_decoder_options(self, parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument_group("the decoder").add_argument
        add("--paths", type=int, default=0, metavar="M",
            help="1 to 64 (default: 16 if coded, 12 if not)")
        add("--refinement", type=int, default=0, metavar="N",
            help="receiver subsets (default: 16 if coded, 8 if not)")
        add("--depth", type=int, default=0, metavar="D",
            help="decide so many points later (default: at the end of each run)")

    def add_rx_options(self, parser: argparse.ArgumentParser) -> None:
        super().add_rx_options(parser)
        self._add_decoder_options(parser)

    def add_ber_options(self, parser: argparse.ArgumentParser) -> None:
        self.add_tx_options(parser)
        self._add_decoder_options(parser)
        parser.set_defaults(packet_bytes=100)
        parser.add_argument("--taps", type=taps, default=[1], metavar="A,B,...",
                            help="with --codec: the channel, a symbol apart")
        parser.add_argument("--stock-dfe", action="store_true", help="in place of the modem: "
                            "uncoded 16-QAM into GNU Radio's decision-feedback equaliser")

    def check_ber(self, options: Options, flags: list[str]) -> None:
        super().check_ber(options, flags)
        if options.taps != [1] and not options.codec:
            raise CommandError("--taps needs --codec; the whole chain takes --echo")
        for flag in flags:
            if options.stock_dfe and flag in (*MODEM_FLAGS, "--reed-solomon"):
                raise CommandError(f"{flag} is for the modem, which --stock-dfe replaces; "
                                   "leave one out")

    def bits_per_symbol(self, options: Options) -> float:
        return POINT_BITS[constellation_of(options)] - (not options.uncoded)

    def transmitter(self, options: Options, own_rate: float) -> Any:
        return packet_tx(coded=not options.uncoded, constellation=options.constellation,
                         termination_points=options.termination_points,
                         reed_solomon=options.reed_solomon,
                         **self.burst_arguments(options, own_rate))

    def receiver(self, options: Options, own_rate: float, antennas: int) -> Any:
        return packet_rx(own_rate, options.sps, options.paths, options.refinement, options.depth)

    def codec(self, options: Options) -> Any:
        from ..codecs.packet import Codec
        return Codec(options, constellation_of(options), self.bits_per_symbol(options))

    def peer(self, options: Options) -> Any:
        if not options.stock_dfe:
            return None
        from ..ber.stock_dfe import StockDfe
        return StockDfe(options)
