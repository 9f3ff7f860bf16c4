# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem's transmitter and receiver."""

from typing import Optional

from . import _blocks as blocks
from .burst import burst_receiver, burst_transmitter


class packet_tx(burst_transmitter):
    """Bytes or PDUs to bursts of QAM. help() has the text of its definition in grc/."""

    def __init__(self, sps: int = 2, packet_bytes: int = 1000, constellation: Optional[str] = None,
                 coded: bool = True, termination_points: int = 3, reed_solomon: bool = False,
                 transport_stream: bool = False, pdus: bool = False,
                 live: bool = False, sample_rate: float = 1e6,
                 stream_seed: Optional[int] = None) -> None:
        encoder = blocks.packet_encoder(constellation, coded, termination_points, reed_solomon)
        super().__init__("packet_tx", encoder, sps, packet_bytes, transport_stream, pdus,
                         live, sample_rate, stream_seed)

    def set_code(self, constellation: Optional[str] = None, coded: bool = True,
                 termination_points: int = 3, reed_solomon: bool = False) -> None:
        """Sets the whole code, from the next burst on and without loss."""
        code = constellation, coded, termination_points, reed_solomon
        self._change_code(blocks.packet_encoder(*code), *code)


class packet_rx(burst_receiver):
    """Bursts of QAM to bytes and PDUs. help() has the text of its definition in grc/."""

    def __init__(self, sample_rate: float = 1e6, sps: float = 2, paths: int = 0,
                 refinement: int = 0, depth: int = 0, pdus: bool = False) -> None:
        super().__init__("packet_rx", blocks.packet_demodulator(paths, refinement, depth),
                         sample_rate, sps, pdus)
