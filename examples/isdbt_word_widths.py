#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures what the width of the time deinterleaver's words costs in memory and sensitivity.

The signal has the usual settings. A threshold is the C/N, to 0.1 dB, from which at most one packet
in 200 fails. It takes a minute or two.
"""

import bisect
import tempfile
from typing import Any

import numpy as np
from gnuradio import blocks, codedmod, gr

RATE = codedmod.ISDBT_SAMPLE_RATE
PACKETS = {"A": 192, "B": 7776}  # three frames of each layer
CASES: dict[str, tuple[str, list[Any]]] = {
    "B": ("B", []), "B, echo": ("B", [(40, -3)]), "A": ("A", [])}


def run(*chain: Any) -> None:
    graph = gr.top_block()
    graph.connect(*chain)
    graph.run()


def send(name: str) -> None:
    packets = np.random.default_rng(1).integers(0, 256, (sum(PACKETS.values()), 188), np.uint8)
    packets[:, :4] = 0x47, 2, 0, 0x10
    packets[:PACKETS["A"], 1] = 1
    run(blocks.vector_source_b(packets.ravel()), codedmod.isdbt_tx(routes={0x100: "A"}),
        blocks.file_sink(gr.sizeof_gr_complex, name))


def receive(name: str, word_bits: int, layer: str, **channel: Any) -> dict[str, Any]:
    receiver = codedmod.isdbt_rx(layer=layer, word_bits=word_bits)
    run(blocks.file_source(gr.sizeof_gr_complex, name),
        codedmod.channel(RATE, bandwidth_hz=RATE * 5617 / 8192, **channel), receiver,
        blocks.null_sink(gr.sizeof_char))
    return dict(receiver.status())


def threshold_db(name: str, word_bits: int, layer: str, echoes: list[Any]) -> float:
    def holds(tenths: int) -> bool:
        status = receive(name, word_bits, layer, cn_db=tenths / 10, echoes=echoes)
        right = sum(status["packets_good"]) + sum(status["packets_corrected"])
        return bool(right > 200 * sum(status["packets_failed"]))

    return bisect.bisect_left(range(320), True, key=holds) / 10


def main() -> None:
    print("Word (bits)", "Memory (bytes)", *CASES, sep=" | ")
    with tempfile.NamedTemporaryFile() as signal:
        send(signal.name)
        for word_bits in (6, 12, 16, 0):
            memory = receive(signal.name, word_bits, "A")["deinterleaver_bytes"]
            print(word_bits or "floats", memory,
                  *(threshold_db(signal.name, word_bits, *case) for case in CASES.values()),
                  sep=" | ")


if __name__ == "__main__":
    main()
