# SPDX-License-Identifier: GPL-3.0-or-later
"""What the single-carrier systems share."""

import abc
import argparse
from typing import Any, Optional

from ... import _blocks as blocks
from ...burst import to_two_samples
from .. import arguments, packets
from ..arguments import Options
from ..console import CommandError, counted
from ..files import Input
from .base import Status, System, Unrecognised

NOT_NEEDED = "as for tx; not needed, since each packet says it"
TRIAL_BYTES = 50_000


class BurstSystem(System):
    default_rate = 1e6
    default_packet_bytes = 1000
    sends_bursts = antennas_take_turns = True
    shared_options: tuple[str, ...] = ("sps",)

    @abc.abstractmethod
    def add_code_options(self, parser: Any) -> None:
        """Those that both ends take."""

    @abc.abstractmethod
    def bits_per_symbol(self, options: Options) -> float:
        """Of the code, without heads and pilots."""

    def add_tx_options(self, parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--sps", type=int, default=2, help="samples in a symbol, 2 to 32 (default: 2)")
        add("--packet-bytes", type=int, default=self.default_packet_bytes, metavar="N",
            help="1 to 65535 (default: %(default)s)")
        add("--ts", action="store_true", help="DATA is an MPEG transport stream")
        self._add_symbol_rate(parser)
        self.add_code_options(parser.add_argument_group("the code"))

    def add_rx_options(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--sps", type=arguments.positive, default=2,
                            help="samples in a symbol, 2 to 32, whole or not (default: 2)")
        self._add_symbol_rate(parser)
        self.add_code_options(parser.add_argument_group("the code", NOT_NEEDED))

    def burst_arguments(self, options: Options, own_rate: float) -> dict[str, Any]:
        return dict(sps=options.sps, packet_bytes=options.packet_bytes, transport_stream=options.ts,
                    pdus=options.datagrams[0], live=options.live, sample_rate=own_rate,
                    stream_seed=options.stream_seed)

    def bandwidth_hz(self, options: Options, own_rate: float) -> float:
        return float(own_rate / options.sps)

    def width_hz(self, options: Options, own_rate: float) -> float:
        return 1.35 * self.bandwidth_hz(options, own_rate)

    def usual_rate(self, options: Options) -> float:
        return float(max(self.default_rate, (options.symbol_rate or 0) * options.sps))

    def own_rate(self, options: Options, signal_rate: float) -> float:
        return float(options.symbol_rate * options.sps if options.symbol_rate else signal_rate)

    def synchronizer(self, options: Options, own_rate: float) -> list[Any]:
        return [*to_two_samples(options.sps), blocks.burst_synchronizer()]

    def has_synchronized(self, status: Status) -> bool:
        return bool(status["bursts_found"])

    def _add_symbol_rate(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--symbol-rate", type=arguments.rate, metavar="RATE",
                            help="if it is not the sample rate over --sps")

    def check_data(self, options: Options, files: list[Optional[Input]]) -> None:
        if options.ts:
            packets.require_packets(files[0], "--ts", options.live)

    def check_ber(self, options: Options, flags: list[str]) -> None:
        if options.ts:
            raise CommandError("ber sends random bytes, not a transport stream; leave out --ts")

    def trial_size(self, options: Options) -> tuple[int, int, float]:
        size = max(options.packet_bytes, 1)
        return size, min(max(TRIAL_BYTES // size, 4), 500), self.bits_per_symbol(options)

    def summary(self, status: Status) -> str:
        return (f"Es/N0 {status['cn_db']:.1f} dB, MER {status['mer_db']:.1f} dB, "
                f"{status['frequency_offset_hz'] / 1e3:+.2f} kHz"
                f"{', inverted' if status['inverted'] else ''}; packets: "
                f"{status['packets_good']} good, {status['packets_corrected']} corrected, "
                f"{status['packets_failed'] + status['bursts_cut']} failed")

    def status_line(self, status: Status) -> str:
        if status["packets_failed"] and not self.found_signal(status):
            return f"nothing decodes, {self.summary(status)}"
        return super().status_line(status)

    def problems(self, options: Options, status: Status) -> list[str]:
        lines = self.losses(status)
        if unknown := status["bursts_unsupported"] + status["headers_unsupported"]:
            lines.append(f"found {counted(unknown, 'packet')} of another system or version, or "
                         "with a --code-book that was not given")
        failed = status["packets_failed"] + status["bursts_cut"]
        # Packets on their own leave no gap in a stream. One at the seam of a replay came again.
        if failed and not lines and not status["bytes_replayed"]:
            lines.append(f"{counted(failed, 'packet')} failed: {self.summary(status)}")
        if lines or self.found_signal(status):
            return lines
        if status["headers_unreadable"]:
            return [f"found {counted(status['headers_unreadable'], 'preamble')}, but no readable "
                    "header; the signal is too weak, or --sps is wrong"]
        return [Unrecognised(
            f"no {self.name} signal found in {counted(status['samples'], 'sample')}; check the "
            "frequency, the rate, --sps or --symbol-rate, and the sample format")]
