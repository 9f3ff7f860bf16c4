# SPDX-License-Identifier: GPL-3.0-or-later
"""The transmitter and receiver of stepped QAM."""

from typing import Optional

from . import _blocks as blocks
from .burst import burst_receiver, burst_transmitter


class stepped_tx(burst_transmitter):
    """Bytes or PDUs to bursts with a low peak. help() has the text of its definition in grc/."""

    def __init__(self, sps: int = 2, packet_bytes: int = 1000, points: int = 256, strength: int = 2,
                 length: int = 255, modulus: int = 0, side: str = "alternating",
                 square: bool = False, transport_stream: bool = False, pdus: bool = False,
                 live: bool = False, sample_rate: float = 1e6,
                 stream_seed: Optional[int] = None) -> None:
        encoder = blocks.stepped_encoder(points, strength, length, modulus, side, square)
        super().__init__("stepped_tx", encoder, sps, packet_bytes, transport_stream, pdus,
                         live, sample_rate, stream_seed)
        self.message_input("side", encoder)

    def set_code(self, points: int = 256, strength: int = 2, length: int = 255, modulus: int = 0,
                 side: str = "alternating", square: bool = False) -> None:
        """Sets the whole code, from the next burst on and without loss."""
        code = points, strength, length, modulus, side, square
        self._change_code(blocks.stepped_encoder(*code), *code)


class stepped_rx(burst_receiver):
    """Bursts of stepped QAM to bytes and PDUs. help() has the text of its definition in grc/."""

    def __init__(self, sample_rate: float = 1e6, sps: float = 2, pdus: bool = False) -> None:
        demodulator = blocks.stepped_demodulator()
        super().__init__("stepped_rx", demodulator, sample_rate, sps, pdus)
        self.message_output("side", demodulator)
