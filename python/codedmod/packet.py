# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem's transmitter and receiver."""

from typing import Optional

from . import _blocks as blocks
from .burst import burst_receiver, burst_transmitter


class packet_tx(burst_transmitter):
    """Bytes, or with `pdus` PDUs, to bursts of QAM.

    The constellation is "32cross" (the default), "64qam" or "128cross" if `coded`, and otherwise
    "16qam" (the default) or "64qam".
    See burst_transmitter for `live`, `sample_rate` and `stream_seed`.
    """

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
    """Bursts to bytes and PDUs. It takes the code from each header, and the channel from each head.

    `paths`, `refinement` and `depth` are the path decoder's; 0 is the usual value for each code.
    """

    def __init__(self, sample_rate: float = 1e6, sps: float = 2, paths: int = 0,
                 refinement: int = 0, depth: int = 0, pdus: bool = False) -> None:
        super().__init__("packet_rx", blocks.packet_demodulator(paths, refinement, depth),
                         sample_rate, sps, pdus)
