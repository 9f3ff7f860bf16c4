# SPDX-License-Identifier: GPL-3.0-or-later
"""The demo's plots."""

import io
from typing import Any, Optional

import numpy as np
from matplotlib import mlab
from matplotlib.figure import Figure

from .fades import Fades

COLOUR = "#1f5fa8"
SPECTRUM_BINS = 512


def _decibels(power: np.ndarray) -> np.ndarray:
    return 10 * np.log10(np.maximum(power, 1e-30))


def _draw_response(axes: Any, responses: list[np.ndarray], bandwidth_hz: float) -> None:
    if responses:
        power = abs(responses[-1]) ** 2
        carriers = np.linspace(-0.5, 0.5, len(power)) * bandwidth_hz / 1e6
        axes.plot(carriers, _decibels(power / power.mean()), color=COLOUR, lw=0.9)
    axes.set(title="Channel, as the receiver estimates it", xlabel="Frequency (MHz)", ylabel="dB")


def _draw_fades(axes: Any, fades: Fades) -> None:
    times = 1e3 * fades.seconds
    for number, gains in enumerate(fades.gains):
        axes.plot(times, _decibels(np.where(gains > 0, gains, np.nan)), lw=0.9,
                  label=f"antenna {number + 1}")
    axes.plot(times, _decibels(fades.gains.mean(axis=0)), color="k", label="a word, from all")
    axes.set(title="Fading: power received from each antenna", xlabel="Time (ms)", ylabel="dB")
    axes.legend(loc="lower right", ncols=3, fontsize=8)


def render(*, title: str, verdict: str, samples: np.ndarray, rate: float, bandwidth_hz: float,
           responses: list[np.ndarray], points: list[np.ndarray], picture: np.ndarray,
           fades: Optional[Fades] = None) -> bytes:
    """A PNG of spectrum, channel, constellation and picture."""
    figure = Figure(figsize=(11, 7.5), layout="constrained")
    figure.suptitle(title)
    (spectrum, channel), (constellation, received) = figure.subplots(2, 2)

    density, frequencies = mlab.psd(samples, NFFT=SPECTRUM_BINS, Fs=rate)
    spectrum.plot(frequencies / 1e6, _decibels(density / density.max()), color=COLOUR, lw=0.9)
    spectrum.set(title="Spectrum at the receiver", xlabel="Frequency (MHz)", ylabel="dB")

    if fades:
        _draw_fades(channel, fades)
    else:
        _draw_response(channel, responses, bandwidth_hz)

    for symbol in points:
        constellation.scatter(symbol.real, symbol.imag, s=5, color=COLOUR, alpha=0.5, lw=0)
    constellation.set(title="Equalised points", xlabel="I", ylabel="Q", aspect="equal",
                      xlim=(-1.7, 1.7), ylim=(-1.7, 1.7))
    for axes in (spectrum, channel, constellation):
        axes.grid(alpha=0.3)

    received.imshow(picture)
    received.set_title(verdict)
    received.set_axis_off()
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=100)
    return png.getvalue()
