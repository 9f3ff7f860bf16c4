# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM link's transmitter and receiver."""

from typing import Optional

import pmt
from gnuradio import gr

from . import _blocks as blocks
from .errors import ParameterError
from .hierarchy import receiver, stream_of, transmitter


class link_tx(transmitter):
    """Bytes to the link's signal, on an output for each antenna.

    `profile` is a key of link_profiles(), such as "ldpc-4" to "ldpc-32" or "classic". It may also
    be one's own, such as "8psk: rs(120,60) rs(120,100) uncoded", which link_rx must be given too.

    With a `second_profile`, a second input gets `second_sixths` of each frame. `interleave_ms`
    counts at 8 Msample/s. The message inputs "profile" and "second_profile" take a profile's name,
    and "user_bytes" takes a PDU of up to 8 bytes.

    With `live` the signal never pauses, and each frame takes what has come; something after it,
    such as a radio, must set the pace. `sample_rate` is that at which it will be played. With `pdus`
    or `second_pdus`, the message input of that name stands in for the stream's byte input.
    `stream_seed` keeps files that begin alike apart, and is drawn at random unless it is given.
    `boost` cuts the peaks as deep as the profiles bear, and raises the signal to full scale.
    """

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
    """The link's signal, on an input for each antenna, to one or both of its `streams`.

    `sample_rate` only turns the carrier offset into hertz. The message output "user_bytes" has a
    PDU whenever those change. Datagrams come out on "pdus" and "second_pdus", and unless `pdus` is
    set, as bytes too. `profile` is needed only if the transmitter has one of its own.
    """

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
