# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM link's transmitter and receiver."""

import pmt
from gnuradio import gr

from . import _blocks as blocks
from .hierarchy import hierarchy, receiver, stream_of


class link_tx(hierarchy):
    """Bytes to the link's signal, on an output for each antenna.

    With a `second_profile`, a second input gets `second_sixths` of each frame. `interleave_ms`
    counts at 8 Msample/s. The message inputs "profile" and "second_profile" take a profile's name,
    and "user_bytes" takes a PDU of up to 8 bytes.
    """

    def __init__(self, profile: str = "ldpc-8", transport_stream: bool = False,
                 user_bytes: bytes = b"", interleave_ms: float = 0, antennas: int = 1,
                 second_profile: str = "", second_sixths: int = 1,
                 second_transport_stream: bool = False) -> None:
        settings = blocks.link_settings(profile, transport_stream, user_bytes, interleave_ms,
                                        antennas, second_profile, second_sixths,
                                        second_transport_stream)
        super().__init__("link_tx", stream_of(gr.sizeof_char, settings.streams),
                         stream_of(gr.sizeof_gr_complex, antennas))
        self._stages = blocks.link_transmitter(settings)
        for stream in range(settings.streams):
            self.connect((self, stream), (self._stages, stream))
        for antenna in range(antennas):
            self.connect((self._stages, antenna), (self, antenna))
        for port in ("profile", "second_profile", "user_bytes"):
            self.message_input(port, self._stages)

    def set_profile(self, profile: str) -> None:
        """Applies from the next frame on, without loss."""
        blocks.link_settings(profile)  # refuses an unknown one
        self._stages.to_basic_block()._post(pmt.intern("profile"), pmt.intern(profile))


class link_rx(receiver):
    """The link's signal, on an input for each antenna, to one or both of its `streams`.

    `sample_rate` only turns the carrier offset into hertz. The message output "user_bytes" has a
    PDU whenever those change.
    """

    def __init__(self, sample_rate: float = 8e6, antennas: int = 1, streams: int = 1) -> None:
        if streams not in (1, 2):
            raise ValueError("streams must be 1 or 2")
        stages = blocks.link_receiver(sample_rate, antennas)
        super().__init__("link_rx", antennas, streams)
        for antenna in range(antennas):
            self.connect((self, antenna), (stages, antenna))
        for stream in range(streams):
            self.connect((stages, stream), (self, stream))
        self.connect_reports([stages], plots=stages)
        self.message_output("user_bytes", stages)
