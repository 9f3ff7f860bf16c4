#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Our codec blocks around GNU Radio's own FFT and cyclic prefixer.

There is no synchroniser here: the receiver relies on the simulation starting both ends together.
"""

import sys

import numpy as np
from gnuradio import blocks, channels, codedmod, digital, fft, gr

CONSTELLATION, LEVELS, BLOCK_BYTES = "qpsk", "3*rs(40,30) rs(120,110)", 200
CARRIERS, PREFIX = 1024, 128
PERMUTATION = [101 * i % CARRIERS for i in range(CARRIERS)]
BLOCKS = 512  # 540 whole symbols
SNR_DB = 17


def transmitter() -> list[gr.basic_block]:
    return [
        codedmod.scrambler(BLOCK_BYTES),
        codedmod.multilevel_encoder(CONSTELLATION, LEVELS),
        codedmod.frequency_interleaver(PERMUTATION),
        codedmod.differential_coder(CARRIERS),
        blocks.stream_to_vector(gr.sizeof_gr_complex, CARRIERS),
        fft.fft_vcc(CARRIERS, False, []),
        digital.ofdm_cyclic_prefixer(CARRIERS, CARRIERS + PREFIX),
    ]


def channel() -> list[gr.basic_block]:
    """An echo of -6 dB, 20 samples late, and noise."""
    taps = [1] + [0] * 19 + [0.5]
    noise_rms = np.sqrt(CARRIERS * 1.25 * 10 ** (-SNR_DB / 10))
    model = channels.channel_model(noise_voltage=noise_rms, taps=taps)
    return [blocks.delay(gr.sizeof_gr_complex, 3), model]  # the model runs 3 samples early


def receiver() -> list[gr.basic_block]:
    return [
        blocks.keep_m_in_n(gr.sizeof_gr_complex, CARRIERS, CARRIERS + PREFIX, PREFIX),
        blocks.stream_to_vector(gr.sizeof_gr_complex, CARRIERS),
        fft.fft_vcc(CARRIERS, True, []),
        blocks.vector_to_stream(gr.sizeof_gr_complex, CARRIERS),
        codedmod.differential_coder(CARRIERS, decode=True),
        codedmod.frequency_interleaver(PERMUTATION, deinterleave=True),
        codedmod.multilevel_decoder(CONSTELLATION, LEVELS),
        codedmod.scrambler(BLOCK_BYTES),
    ]


def main() -> int:
    sent = np.random.default_rng(1).integers(0, 256, (BLOCKS, BLOCK_BYTES), dtype=np.uint8)
    sink = blocks.vector_sink_b()
    graph = gr.top_block()
    graph.connect(blocks.vector_source_b(sent.ravel()), *transmitter(), *channel(), *receiver(),
                  sink)
    graph.run()

    received = np.array(sink.data(), dtype=np.uint8).reshape(-1, BLOCK_BYTES)
    # The first symbol is only the phase reference, so the first block cannot be decoded.
    right = np.all(received == sent[:len(received)], axis=1)[1:]
    print(f"{right.sum()} of {len(right)} blocks arrived at an SNR of {SNR_DB} dB")
    return 0 if len(right) and right.all() else 1


if __name__ == "__main__":
    sys.exit(main())
