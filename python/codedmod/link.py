# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM link's transmitter and receiver."""

from typing import Optional

import pmt
from gnuradio import gr

from . import _blocks as blocks
from .errors import ParameterError
from .hierarchy import receiver, stream_of, transmitter


class link_tx(transmitter):
    """Bytes to the link's signal. help() has the text of its definition in grc/."""

    def __init__(self, profile: str = "ldpc-8", transport_stream: bool = False,
                 user_bytes: bytes = b"", interleave_ms: float = 0, antennas: int = 1,
                 second_profile: str = "", second_sixths: int = 1,
                 second_transport_stream: bool = False, live: bool = False,
                 sample_rate: float = 8e6, pdus: bool = False, second_pdus: bool = False,
                 stream_seed: Optional[int] = None, boost: bool = False) -> None:
        settings = blocks.link_settings(profile, transport_stream, user_bytes, interleave_ms,
                                        antennas, second_profile, second_sixths,
                                        second_transport_stream, live, sample_rate, pdus,
                                        second_pdus, stream_seed, boost)
        super().__init__("link_tx", stream_of(gr.sizeof_char, settings.byte_streams),
                         stream_of(gr.sizeof_gr_complex, antennas))
        self._stages = blocks.link_transmitter(settings)
        for stream in range(settings.byte_streams):
            self.connect((self, stream), (self._stages, stream))
        for antenna in range(antennas):
            self.connect((self._stages, antenna), (self, antenna))
        for port in ("profile", "second_profile", "user_bytes"):
            self.message_input(port, self._stages)
        if pdus:
            self.message_input("pdus", self._stages)
        if second_pdus:
            self.message_input("second_pdus", self._stages)
        self.connect_status(self._stages)

    def set_profile(self, profile: str) -> None:
        """Applies from the next frame on, without loss."""
        blocks.link_settings(profile)  # refuses an unknown one
        self._stages.to_basic_block()._post(pmt.intern("profile"), pmt.intern(profile))


class link_rx(receiver):
    """The link's signal to bytes. help() has the text of its definition in grc/."""

    def __init__(self, sample_rate: float = 8e6, antennas: int = 1, streams: int = 1,
                 pdus: bool = False, profile: str = "") -> None:
        if streams not in (1, 2):
            raise ParameterError("streams", "streams must be 1 or 2")
        stages = blocks.link_receiver(sample_rate, antennas, profile)
        outputs = 0 if pdus else streams
        super().__init__("link_rx", antennas, outputs)
        for antenna in range(antennas):
            self.connect((self, antenna), (stages, antenna))
        self.connect_bytes(stages, outputs)
        self.connect_reports([stages], plots=stages)
        for port in ("user_bytes", "pdus", "second_pdus"):
            self.message_output(port, stages)
