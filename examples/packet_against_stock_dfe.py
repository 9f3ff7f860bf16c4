#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Packet error rates of the packet modem and of GNU Radio's decision-feedback equaliser.

Both send 100-byte packets at 4 bits a symbol through the same channels. Ours is told nothing, and
has a carrier offset of 0.1% of the symbol rate, 20 ppm and a fractional delay to find. The stock
equaliser gets uncoded 16-QAM with no offsets, the right level, and 2000 training symbols before
every ten packets.
"""

import sys
from typing import Any

import numpy as np
import pmt
from gnuradio import blocks, codedmod, digital, gr
from gnuradio.filter import firdes

PACKET_BYTES, TRAINING, GROUP = 100, 2000, 10
PULSE = np.array(firdes.root_raised_cosine(1, 2, 1, 0.35, 33))
PULSE /= np.linalg.norm(PULSE)
random = np.random.default_rng(1)


def run(*chain: Any) -> None:
    graph = gr.top_block()
    graph.connect(*chain)
    graph.run()


def ours(taps: np.ndarray, es_n0_db: float, packets: int, **options: Any) -> float:
    ratios = taps[1:] / taps[0]
    echoes = [(2 * delay, 20 * np.log10(abs(ratio)), np.angle(ratio, deg=True))
              for delay, ratio in enumerate(ratios, 1)]
    receiver = codedmod.packet_rx()
    run(blocks.vector_source_b(random.integers(0, 256, packets * PACKET_BYTES, np.uint8)),
        codedmod.packet_tx(packet_bytes=PACKET_BYTES, **options),
        codedmod.channel(1e6, cn_db=es_n0_db, bandwidth_hz=5e5, signal_power=0.0625, echoes=echoes,
                         frequency_offset_hz=500, clock_offset_ppm=20, delay_samples=0.37),
        receiver, blocks.null_sink(gr.sizeof_char))
    return float(1 - receiver.status()["packets_good"] / packets)


def stock(taps: np.ndarray, es_n0_db: float, packets: int) -> float:
    constellation = digital.constellation_16qam()
    points = np.array(constellation.points())
    training = random.choice(points, TRAINING)
    data = random.choice(points, (packets // GROUP + 1, GROUP * 2 * PACKET_BYTES))
    sent = np.hstack([np.tile(training, (len(data), 1)), data])
    spaced = np.kron(np.convolve(sent.ravel(), taps / np.linalg.norm(taps)), [1, 0])
    noise = random.standard_normal((len(spaced), 2)) @ [1, 1j] * np.sqrt(10 ** (-es_n0_db / 10) / 2)
    samples = np.convolve(np.convolve(spaced, PULSE, "same") + noise, PULSE, "same")

    # The window of 16 forward taps ends 12 samples after the first path.
    tags = [gr.python_to_tag((2 * start, pmt.intern("train"), pmt.PMT_T, pmt.PMT_F))
            for start in range(0, sent.size, sent.shape[1])]
    algorithm = digital.adaptive_algorithm_lms(constellation.base(), 0.012)  # the best of a few
    sink = blocks.vector_sink_c()
    run(blocks.vector_source_c(samples[12:], tags=tags),
        digital.decision_feedback_equalizer(16, 8, 2, algorithm.base(), True, training, "train"),
        sink)
    equalized = np.array(sink.data())[:(len(data) - 1) * sent.shape[1]].reshape(len(data) - 1, -1)
    decided = points[abs(equalized[:, TRAINING:, None] - points).argmin(2)]
    return float((decided != data[:-1]).reshape(-1, 2 * PACKET_BYTES).any(1).mean())


def main(packets: int) -> None:
    channels = {
        "0.407, 0.815, 0.407": [np.array([0.407, 0.815, 0.407])],
        "20 of four random taps": list(random.standard_normal((20, 4, 2)) @ [1, 1j]),
    }
    print("Channel | Es/N0 (dB) | Coded | Uncoded | Stock DFE")
    for name, draws in channels.items():
        each = packets // len(draws)
        for es_n0_db in (20, 22.5, 25, 30):
            rates = np.mean([(ours(taps, es_n0_db, each), ours(taps, es_n0_db, each, coded=False),
                              stock(taps, es_n0_db, each)) for taps in draws], axis=0)
            print(name, es_n0_db, *(f"{rate:.2g}" for rate in rates), sep=" | ")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 4000)
