# SPDX-License-Identifier: GPL-3.0-or-later
"""What `demo`, `bench` and `ber` need, to run a transmitter into its receiver."""

import argparse
from typing import Any, Optional

from ...arguments import Options
from .receiving import Receiving
from .sending import Sending
from .signal import COMMON_DEFAULTS


class Loopback(Sending, Receiving):
    demo_channel: dict[str, Any]  # arguments of codedmod.channel
    demo_radios = "cheap"
    demo_options = ""  # of tx
    bench_peer = "2k QPSK 3/4"  # a key of dvbt.SETTINGS
    bench_fft: Optional[tuple[int, int]] = None  # its size, and the samples of a whole symbol
    # By name, the options of tx and the channel. Without any: no options, and the demo's channel.
    bench_cases: dict[str, tuple[str, dict[str, Any]]] = {}

    def default_options(self, tx_line: str = "") -> tuple[Options, Options]:
        """Those of the transmitter and of the receiver."""
        tx, rx = argparse.ArgumentParser(), argparse.ArgumentParser()
        tx.set_defaults(signals=["-"], **COMMON_DEFAULTS)
        rx.set_defaults(**COMMON_DEFAULTS)
        self.add_tx_options(tx)
        self.add_rx_options(rx)
        return tx.parse_args(tx_line.split()), rx.parse_args([])

    def simulated_antennas(self, options: Options) -> list[Any]:
        """The blocks that stand for any hardware between the transmitter and its antennas."""
        return []

    def pack(self, data: bytes) -> bytes:
        """Any bytes, in the form that the transmitter takes."""
        return data

    def unpack(self, received: bytes) -> bytes:
        return received
