# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio's own DVB-T transmitter and receiver: the benchmark's peer."""

from typing import Any, NamedTuple

import numpy as np
from gnuradio import blocks, digital, dtv, fft, gr

PACKET_BYTES = 188
_REED_SOLOMON = (2, 8, 0x11D, 255, 239, 8, 51, 8)
_INTERLEAVER = (136, 12, 17)


class Setting(NamedTuple):
    mode: Any
    fft_size: int
    constellation: Any
    code_rate: Any
    guard: Any
    prefix_samples: int
    bits_per_cell: float

    @property
    def cells(self) -> int:
        return self.fft_size // 2048 * 1512

    @property
    def pilot_settings(self) -> tuple[Any, ...]:
        return (self.constellation, dtv.NH, self.code_rate, self.code_rate, self.guard, self.mode,
                1, 0)


SETTINGS = {
    "2k QPSK 3/4": Setting(dtv.T2k, 2048, dtv.MOD_QPSK, dtv.C3_4, dtv.GI_1_4, 512, 1.5),
    "8k 64QAM 2/3": Setting(dtv.T8k, 8192, dtv.MOD_64QAM, dtv.C2_3, dtv.GI_1_32, 256, 4),
}


def transport_stream(setting: Setting, samples: int) -> bytes:
    """Random packets that fill about so many samples."""
    symbols = samples / (setting.fft_size + setting.prefix_samples)
    count = int(symbols * setting.cells * setting.bits_per_cell / 8 / 204)
    packets = np.random.default_rng(1).integers(0, 256, (count, PACKET_BYTES), np.uint8)
    packets[:, 0] = 0x47
    return packets.tobytes()


def share_received(sent: bytes, received: bytes) -> float:
    def packets(stream: bytes) -> set[bytes]:
        return {stream[at:at + PACKET_BYTES] for at in range(0, len(stream), PACKET_BYTES)}

    return len(packets(sent) & packets(received)) / len(packets(sent))


def transmitter(setting: Setting) -> list[Any]:
    cells, constellation, mode = setting.cells, setting.constellation, setting.mode
    return [
        dtv.dvbt_energy_dispersal(1),
        dtv.dvbt_reed_solomon_enc(*_REED_SOLOMON),
        dtv.dvbt_convolutional_interleaver(*_INTERLEAVER),
        dtv.dvbt_inner_coder(1, cells, constellation, dtv.NH, setting.code_rate),
        dtv.dvbt_bit_inner_interleaver(cells, constellation, dtv.NH, mode),
        dtv.dvbt_symbol_inner_interleaver(cells, mode, 1),
        dtv.dvbt_map(cells, constellation, dtv.NH, mode, 1),
        dtv.dvbt_reference_signals(gr.sizeof_gr_complex, cells, setting.fft_size,
                                   *setting.pilot_settings),
        digital.ofdm_cyclic_prefixer(setting.fft_size, setting.fft_size + setting.prefix_samples,
                                     0, ""),
    ]


def receiver(setting: Setting) -> list[Any]:
    cells, constellation, mode = setting.cells, setting.constellation, setting.mode
    carriers = setting.fft_size // 2048 * 1704 + 1
    return [
        dtv.dvbt_ofdm_sym_acquisition(1, setting.fft_size, carriers, setting.prefix_samples, 30),
        fft.fft_vcc(setting.fft_size, True, [], True, 1),
        dtv.dvbt_demod_reference_signals(gr.sizeof_gr_complex, setting.fft_size, cells,
                                         *setting.pilot_settings),
        dtv.dvbt_demap(cells, constellation, dtv.NH, mode, 1),
        dtv.dvbt_symbol_inner_interleaver(cells, mode, 0),
        dtv.dvbt_bit_inner_deinterleaver(cells, constellation, dtv.NH, mode),
        blocks.vector_to_stream(gr.sizeof_char, cells),
        dtv.dvbt_viterbi_decoder(constellation, dtv.NH, setting.code_rate, 768),
        dtv.dvbt_convolutional_deinterleaver(*_INTERLEAVER),
        dtv.dvbt_reed_solomon_dec(*_REED_SOLOMON),
        dtv.dvbt_energy_descramble(8),
    ]
