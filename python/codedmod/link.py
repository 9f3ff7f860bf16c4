# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM link's transmitter and receiver."""

from gnuradio import gr

from . import _blocks as blocks
from .hierarchy import receiver, stream_of


class link_tx(gr.hier_block2):
    """Bytes to the link's signal. A finite input is sent to its last byte."""

    def __init__(self, profile: str = "classic", transport_stream: bool = False,
                 user_bytes: bytes = b"") -> None:
        super().__init__("link_tx", stream_of(gr.sizeof_char), stream_of(gr.sizeof_gr_complex))
        packer = blocks.link_packer(profile, transport_stream, user_bytes)
        coding = blocks.link_profiles()[profile]
        self.connect(
            self,
            packer,
            blocks.scrambler(coding["frame_bytes"]),
            blocks.multilevel_encoder(coding["constellation"], coding["levels"]),
            blocks.frequency_interleaver(blocks.link_permutation()),
            blocks.link_framer(),
            blocks.ofdm_modulator(),
            self,
        )


class link_rx(receiver):
    """The link's signal to bytes. `sample_rate` only turns the carrier offset into hertz."""

    def __init__(self, sample_rate: float = 8e6) -> None:
        super().__init__("link_rx")
        coding = blocks.link_profiles()["classic"]
        synchronizer = blocks.link_synchronizer(sample_rate)
        deframer = blocks.link_deframer()
        unpacker = blocks.link_unpacker()
        self.connect(
            self,
            synchronizer,
            deframer,
            blocks.frequency_interleaver(blocks.link_permutation(), deinterleave=True),
            blocks.multilevel_decoder(coding["constellation"], coding["levels"]),
            blocks.scrambler(coding["frame_bytes"]),
            unpacker,
            self,
        )
        self.connect_reports([synchronizer, deframer, unpacker], plots=deframer)
