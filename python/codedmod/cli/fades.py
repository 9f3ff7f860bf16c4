# SPDX-License-Identifier: GPL-3.0-or-later
"""For the demo's plot: how each antenna fades, by what arrives during its turns."""

from typing import Any, NamedTuple

import numpy as np
from gnuradio import blocks as stock

CELL_SAMPLES = 20  # a tenth of a turn
POINT_CELLS = 50  # so that each point has several turns of each antenna
SHOWN_SECONDS = 0.5


class Fades(NamedTuple):
    seconds: np.ndarray
    gains: np.ndarray  # of power; a row for each antenna


def _power_sink(graph: Any, source: Any) -> Any:
    sink = stock.vector_sink_f()
    graph.connect(source, stock.complex_to_mag_squared(), stock.integrate_ff(CELL_SAMPLES), sink)
    return sink


class Turns:
    """Taps each output of `sender`, and that of `channel`."""

    def __init__(self, graph: Any, sender: Any, channel: Any) -> None:
        self._sent = [_power_sink(graph, (sender, antenna))
                      for antenna in range(sender.output_signature().max_streams())]
        self._received = _power_sink(graph, channel)

    def fades(self, rate: float) -> Fades:
        point_seconds = POINT_CELLS * CELL_SAMPLES / rate
        count = min(round(SHOWN_SECONDS / point_seconds), len(self._received.data()) // POINT_CELLS)

        def cells(sink: Any) -> np.ndarray:
            return np.reshape(sink.data()[:count * POINT_CELLS], (count, POINT_CELLS))

        sent, received = np.array([cells(sink) for sink in self._sent]), cells(self._received)
        alone = (sent > 0) & (sent == sent.sum(axis=0))
        alone &= np.roll(alone, 1, axis=2) & np.roll(alone, -1, axis=2)  # the channel has a delay
        gains = (received * alone).sum(axis=2) / np.maximum((sent * alone).sum(axis=2), 1e-30)
        return Fades(np.arange(count) * point_seconds, gains)
