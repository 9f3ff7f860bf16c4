# SPDX-License-Identifier: GPL-3.0-or-later
"""What the transmitters and receivers of the single-carrier systems share."""

from typing import Any, Optional

from gnuradio import gr

from . import _blocks as blocks
from .errors import ParameterError
from .hierarchy import receiver, stream_of, transmitter

MAX_SPS = 32
# With long buffers, short packets would pile up in them unseen by the packer, and add delay.
LIVE_BUFFER_ITEMS = 1 << 14


def to_two_samples(sps: float) -> list[Any]:
    """The blocks that give the synchroniser its two samples a symbol."""
    if not 2 <= sps <= MAX_SPS:
        raise ParameterError("sps", f"sps must be 2 to {MAX_SPS}")
    return [] if sps == 2 else [blocks.resampler(sps, 2, passband=0.8)]


class burst_transmitter(transmitter):
    """A system's encoder between packer and modulator, with an output for each antenna.

    With `pdus` it has the message input "pdus" instead of the byte input. With `live` it sends a
    short packet when the input pauses, and a transport stream at the pace of its PCRs.
    `sample_rate` serves to warn of one that is too fast. `stream_seed` keeps files that begin alike
    apart, and is drawn at random unless it is given.
    """

    def __init__(self, name: str, encoder: Any, sps: int, packet_bytes: int, transport_stream: bool,
                 pdus: bool, live: bool = False, sample_rate: float = 1e6,
                 stream_seed: Optional[int] = None) -> None:
        if not 1 <= sample_rate <= 1e12:
            raise ParameterError("sample_rate", "sample_rate must be 1 to 1e12")
        antennas = encoder.output_signature().max_streams()
        super().__init__(name, stream_of(gr.sizeof_char, 0 if pdus else 1),
                         stream_of(gr.sizeof_gr_complex, antennas))
        modulator = blocks.burst_modulator(sps, antennas)
        self._encoder, self._pdus, self._symbol_rate = encoder, pdus, sample_rate / sps
        self._packet_bytes = 1 if pdus else max(packet_bytes, 0)
        packer: Any
        if pdus:
            packer = blocks.burst_pdu_packer(live, encoder.max_packet_bytes())
            self.message_input("pdus", packer)
        else:
            packer = blocks.burst_packer(packet_bytes, transport_stream, live,
                                         self._bit_rate(encoder), stream_seed)
            self.connect(self, packer)
        self.connect(packer, encoder)
        for antenna in range(antennas):
            self.connect((encoder, antenna), (modulator, antenna), (self, antenna))
            for stage in (encoder, modulator) if live else ():
                stage.set_min_output_buffer(antenna, LIVE_BUFFER_ITEMS)
        self.connect_status(packer)

    def _bit_rate(self, encoder: Any) -> float:
        burst_s: float = encoder.burst_symbols(self._packet_bytes) / self._symbol_rate
        return 8 * self._packet_bytes / burst_s

    def _change_code(self, trial: Any, *code: Any) -> None:
        """`trial` is a spare encoder with that code, which refuses it if a packet would not fit."""
        bit_rate = self._bit_rate(trial)
        self._encoder.set_code(*code)
        if not self._pdus:
            self.intake.set_bit_rate(bit_rate)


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
        self.connect_bytes(unpacker, 0 if pdus else 1)
        self.message_output("pdus", unpacker)
        self.connect_reports([synchronizer, demodulator, unpacker], plots=demodulator)
