# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures the path decoder's packet error rate with known taps, and draws the curves.

    python3 path_error_curves.py curves.png

Packets have 100 bytes, and each follows silence. It takes about four minutes.
"""

import argparse
import itertools
from typing import Any, NamedTuple

import numpy as np
from gnuradio import analog, blocks, codedmod, gr
from matplotlib.figure import Figure

RUN_BYTES = 100
BATCH = 2000  # different packets, which are sent again and again with fresh noise
FEWEST_PACKETS = 20_000
SEVERE, FLAT = (0.407, 0.815, 0.407), (1.0,)


class Case(NamedTuple):
    name: str
    code: tuple[str, bool, int]
    paths: int
    channel: tuple[float, ...]
    first_snr_db: float
    reference: dict[float, float]  # packet error rate by SNR


CASES = [
    Case("16-QAM, M = 1 (plain DFE)", ("16qam", False, 0), 1, SEVERE, 24, {28: 1.4e-3}),
    Case("16-QAM, M = 12, L = 0", ("16qam", False, 0), 12, SEVERE, 20, {23: 2.4e-2}),
    Case("16-QAM, M = 12, L = 3", ("16qam", False, 3), 12, SEVERE, 19, {22.5: 1e-3, 23: 2.3e-4}),
    Case("coded 32-cross, M = 16, L = 0", ("32cross", True, 0), 16, SEVERE, 18.5, {21.5: 1.9e-3}),
    Case("coded 32-cross, M = 16, L = 3", ("32cross", True, 3), 16, SEVERE, 18.5, {21.5: 4e-4}),
    Case("flat: 16-QAM, M = 1", ("16qam", False, 0), 1, FLAT, 19.5, {20: 2.3e-3}),
    Case("flat: coded 32-cross, M = 16", ("32cross", True, 3), 16, FLAT, 16.5, {17: 8e-4}),
]


def run(graph: Any, *chain: Any) -> np.ndarray:
    graph.connect(*chain)
    graph.run()
    return np.array(chain[-1].data())


def error_rate(case: Case, snr_db: float, enough_errors: int) -> float:
    data = np.random.default_rng(1).integers(0, 256, (BATCH, RUN_BYTES), np.uint8)
    runs = run(gr.top_block(), blocks.vector_source_b(data.ravel()),
               codedmod.path_encoder(RUN_BYTES, *case.code), blocks.vector_sink_c())
    response = np.array(case.channel) / case.channel[0]
    echoed = [np.convolve(points, response)[:len(points)] for points in runs.reshape(BATCH, -1)]
    source = blocks.vector_source_c(np.concatenate(echoed), True)
    deviation = np.linalg.norm(response) * 10 ** (-snr_db / 20)
    noise = analog.noise_source_c(analog.GR_GAUSSIAN, deviation, round(10 * snr_db))
    errors = packets = 0
    while errors < enough_errors or packets < FEWEST_PACKETS:
        batches = min(1 + packets // BATCH, 20)
        graph, adder = gr.top_block(), blocks.add_cc()
        graph.connect(noise, (adder, 1))
        source.rewind()
        decoder = codedmod.path_decoder(RUN_BYTES, *case.code, response[1:], case.paths,
                                        isolated=True)
        decoded = run(graph, source, adder, blocks.head(gr.sizeof_gr_complex, batches * len(runs)),
                      decoder, blocks.vector_sink_b())
        errors += int((decoded.reshape(batches, *data.shape) != data).any(axis=2).sum())
        packets += batches * BATCH
    return errors / packets


def curve(case: Case, enough_errors: int) -> dict[float, float]:
    rates = {}
    for snr_db in itertools.count(case.first_snr_db, 0.5):
        rates[snr_db] = error_rate(case, snr_db, enough_errors)
        if rates[snr_db] < 8e-4 and snr_db >= max(case.reference):
            break
    return rates


def snr_for(rate: float, rates: dict[float, float]) -> float:
    """Follows the line through the measurements on both sides of `rate`, or else the last two."""
    snrs = list(rates)
    after = next((i for i in range(1, len(snrs)) if rates[snrs[i]] < rate), len(snrs) - 1)
    pair = snrs[after - 1:after + 1]
    line = np.polyfit(np.log([rates[snr_db] for snr_db in pair]), pair, 1)
    return float(np.polyval(line, np.log(rate)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("picture", help="the file to draw into")
    parser.add_argument("--errors", type=int, default=200, help="to count for each point")
    options = parser.parse_args()
    if options.errors < 1:
        parser.error("--errors must be at least 1")
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    print("Decoder | SNR (dB) | Reference | Measured | Loss (dB) | SNR for 1e-3 (dB)")
    for case in CASES:
        rates = curve(case, options.errors)
        for snr_db, rate in case.reference.items():
            print(f"{case.name} | {snr_db} | {rate:.1e} | {rates[snr_db]:.1e} | "
                  f"{snr_for(rate, rates) - snr_db:+.2f} | {snr_for(1e-3, rates):.1f}", flush=True)
        if case.channel == SEVERE:
            line, = axes.semilogy(list(rates), list(rates.values()), ".-", label=case.name)
            axes.plot(list(case.reference), list(case.reference.values()), "o", ms=9, mfc="none",
                      color=line.get_color())
    axes.plot([], [], "ko", ms=9, mfc="none", label="reference")
    axes.set(title="100-byte packets through 0.407, 0.815, 0.407, with known taps",
             xlabel="SNR (dB)", ylabel="Packet error rate")
    axes.grid(alpha=0.3)
    figure.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False)
    figure.savefig(options.picture, dpi=100, bbox_inches="tight")


if __name__ == "__main__":
    main()
