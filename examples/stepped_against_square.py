#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures stepped and square 256-QAM through the same saturating amplifier, after pulse shaping.

For each back-off it finds the Es/N0 at which one packet in ten is lost. Their sum is the saturated
power that the link needs. It takes some minutes. Usage: stepped_against_square.py [PNG]
"""

import math
import multiprocessing
import sys
from typing import Any

import numpy as np
from gnuradio import blocks, codedmod, gr
from matplotlib.figure import Figure

SPS = 4  # so that the distortion does not fold back into the band
PACKET_BYTES = 1000
SMOOTHNESS = {3: "Rapp amplifier, smoothness 3", 100: "Nearly a hard limit, smoothness 100"}
BACKOFFS_DB = np.arange(3.5, 9.1, 0.5)
SYSTEMS: dict[str, dict[str, Any]] = {
    "square, uncoded": dict(square=True, strength=0),
    "stepped, uncoded": dict(strength=0),
    "square, Lee (255,239)": dict(square=True),
    "stepped, Lee (255,239)": dict(),
}


def loss(settings: dict[str, Any], es_n0_db: float, backoff_db: float, smoothness: float,
         packets: int = 400) -> float:
    data = np.random.default_rng(1).bytes(packets * PACKET_BYTES)
    channel = codedmod.channel(SPS, cn_db=es_n0_db, bandwidth_hz=1, signal_power=0.0625,
                               backoff_db=backoff_db, smoothness=smoothness)
    transmitter = codedmod.stepped_tx(SPS, PACKET_BYTES, **settings)
    graph, receiver = gr.top_block(), codedmod.stepped_rx(sps=SPS)
    graph.connect(blocks.vector_source_b(list(data)), transmitter, channel, receiver,
                  blocks.null_sink(gr.sizeof_char))
    graph.run()
    status = receiver.status()

    return float(1 - (status["packets_good"] + status["packets_corrected"]) / packets)


def saturation_needed_db(settings: dict[str, Any], backoff_db: float, smoothness: float) -> float:
    """Over the noise in the symbol rate; infinite if 48 dB is not enough."""
    low, high = 29 + backoff_db, 48.0
    if loss(settings, high - backoff_db, backoff_db, smoothness) > 0.1:
        return math.inf
    while high - low > 0.06:
        middle = (low + high) / 2
        fails = loss(settings, middle - backoff_db, backoff_db, smoothness) > 0.1
        low, high = (middle, high) if fails else (low, middle)
    return (low + high) / 2


def main() -> None:
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    panels = figure.subplots(1, len(SMOOTHNESS), sharey=True)
    for axes, (smoothness, title) in zip(panels, SMOOTHNESS.items()):
        for name, settings in SYSTEMS.items():
            # GNU Radio never frees a hierarchical block with message ports, nor its buffers.
            with multiprocessing.Pool(maxtasksperchild=1) as pool:
                needed = pool.starmap(saturation_needed_db,
                                      [(settings, each, smoothness) for each in BACKOFFS_DB], 1)
            print(f"smoothness {smoothness}, {name}: {min(needed):.2f} dB at a back-off of "
                  f"{BACKOFFS_DB[np.argmin(needed)]:g} dB", flush=True)
            axes.plot(BACKOFFS_DB, needed, "o--" if "square" in settings else "o-", markersize=4,
                      color="C1" if "strength" in settings else "C0", label=name)
        axes.set(title=title, xlabel="Back-off (dB)")
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("Saturated power over noise for 10% packet loss (dB)")
    panels[0].legend(loc="lower left", fontsize=9)
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "stepped_against_square.png", dpi=100)


if __name__ == "__main__":
    main()
