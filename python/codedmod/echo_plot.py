# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws a channel's echoes: its response over the carriers, transformed to one over the delay."""

from typing import Any

import numpy as np
from matplotlib.backends.backend_qt5agg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray

FLOOR_DB = -50  # the window's side lobes are at -58 dB
OVERSAMPLING = 4  # so that a path between two points loses under 0.1 dB
SPAN_GUARDS = 1.1  # on each side of the strongest path
PILOT_STEP = 3  # carriers; their spacing lets delays repeat after a third of the symbol


def _widest_band(response: NDArray[np.complex64]) -> NDArray[np.complex64]:
    """DQPSK segments have no pilots and read as zeros. Such a gap would show as false echoes."""
    edges = np.flatnonzero(np.diff(response != 0, prepend=False, append=False))
    start, end = max(edges.reshape(-1, 2), key=lambda band: band[1] - band[0])
    return response[start:end]


def impulse_response(response: NDArray[np.complex64], spacing_hz: float,
                     guard: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Delays in µs and powers in dB, both from the strongest path. `guard` is such as 1/8."""
    response = _widest_band(response)
    size = OVERSAMPLING << len(response).bit_length()
    power = np.abs(np.fft.ifft(response * np.blackman(len(response)), size)) ** 2
    reach = round(size * min(SPAN_GUARDS * guard, 1 / PILOT_STEP))
    steps = np.arange(-reach, reach + 1)
    shown = power[(power.argmax() + steps) % size] / power.max()
    return 1e6 * steps / (size * spacing_hz), 10 * np.log10(np.maximum(shown, 1e-12))


class EchoPlot:
    def __init__(self) -> None:
        figure = Figure(figsize=(3.6, 3), layout="constrained")
        self.widget: Any = FigureCanvasQTAgg(figure)
        self.widget.setMinimumWidth(280)
        figure.set_facecolor(self.widget.style().standardPalette().window().color().name())
        self._axes = figure.add_subplot(ylim=(FLOOR_DB, 3))
        self._axes.set_title("Echoes", weight="bold", size=13)  # as in GNU Radio's plots
        self._axes.set_xlabel("Delay (µs)", weight="bold", size=12)
        self._axes.set_ylabel("Power (dB)", weight="bold", size=12)
        self._axes.grid(linestyle=":")
        self._line, = self._axes.plot([], [], color="blue", linewidth=1)

    def show(self, response: NDArray[np.complex64], spacing_hz: float, guard: float) -> None:
        if response.any():
            delays_us, powers_db = impulse_response(response, spacing_hz, guard)
            self._line.set_data(delays_us, powers_db)
            self._axes.set_xlim(delays_us[0], delays_us[-1])
            self.widget.draw_idle()
