# SPDX-License-Identifier: GPL-3.0-or-later
"""What the transmitters and receivers of the single-carrier systems share."""

from typing import Any

from gnuradio import gr

from . import _blocks as blocks
from .hierarchy import hierarchy, receiver, stream_of

MAX_SPS = 32


def to_two_samples(sps: float) -> list[Any]:
    """The blocks that give the synchroniser its two samples a symbol."""
    if not 2 <= sps <= MAX_SPS:
        raise ValueError(f"sps must be 2 to {MAX_SPS}")
    return [] if sps == 2 else [blocks.resampler(sps, 2, passband=0.8)]


class burst_transmitter(hierarchy):
    """A system's encoder between packer and modulator, with an output for each antenna.

    With `pdus` it has the message input "pdus" instead of the byte input.
    """

    def __init__(self, name: str, encoder: Any, sps: int, packet_bytes: int, transport_stream: bool,
                 pdus: bool) -> None:
        antennas = encoder.output_signature().max_streams()
        super().__init__(name, stream_of(gr.sizeof_char, 0 if pdus else 1),
                         stream_of(gr.sizeof_gr_complex, antennas))
        if pdus:
            packer = blocks.burst_pdu_packer()
            self.message_input("pdus", packer)
        else:
            packer = blocks.burst_packer(packet_bytes, transport_stream)
            self.connect(self, packer)
        modulator = blocks.burst_modulator(sps, antennas)
        self.connect(packer, encoder)
        for antenna in range(antennas):
            self.connect((encoder, antenna), (modulator, antenna), (self, antenna))


class burst_receiver(receiver):
    """A system's demodulator between synchroniser and unpacker, with an input for each antenna.

    Good packets come out on the message output "pdus", and unless `pdus` is set, as bytes too.
    """

    def __init__(self, name: str, demodulator: Any, sample_rate: float, sps: float,
                 pdus: bool) -> None:
        antennas = demodulator.input_signature().max_streams()
        super().__init__(name, antennas, outputs=0 if pdus else 1)
        resamplers = [to_two_samples(sps) for _ in range(antennas)]
        synchronizer = blocks.burst_synchronizer(sample_rate / sps, antennas)
        unpacker = blocks.burst_unpacker()
        for antenna, resampler in enumerate(resamplers):
            self.connect((self, antenna), *resampler, (synchronizer, antenna),
                         (demodulator, antenna))
        self.connect(demodulator, unpacker)
        if pdus:
            from gnuradio.blocks import null_sink  # slow to import
            self.connect(unpacker, null_sink(gr.sizeof_char))
        else:
            self.connect(unpacker, self)
        self.message_output("pdus", unpacker)
        self.connect_reports([synchronizer, demodulator, unpacker], plots=demodulator)
