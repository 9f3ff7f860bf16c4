# SPDX-License-Identifier: GPL-3.0-or-later
"""The plot of a sweep."""

import io
import textwrap

import numpy as np
from matplotlib.figure import Figure

from ..experiment import Experiment
from .table import Point


def render(command: str, points: list[Point], experiment: Experiment) -> bytes:
    figure = Figure(figsize=(7, 4.6), layout="constrained")
    axes = figure.subplots()
    cn_db = np.array([point.cn_db for point in points])
    rate, low, high = np.array([point.word_error_rate() for point in points]).T
    seen = rate > 0
    axes.errorbar(cn_db[seen], rate[seen], ((rate - low)[seen], abs(high - rate)[seen]), marker="o",
                  capsize=3, label="words, with 95% intervals")
    if not seen.all():
        axes.plot(cn_db[~seen], high[~seen], "v", color="C0", label="no errors: below this")
    if bits := [(each.cn_db, each.bit_errors / each.bits) for each in points if each.bit_errors]:
        axes.plot(*zip(*bits), marker=".", label="bits")
    axes.set(yscale="log", xlabel="C/N or Es/N0 (dB)", ylabel="Error rate")
    axes.set_ylim(axes.get_ylim()[0], 1.5)
    if experiment.theory_name:
        fine = np.linspace(cn_db[0], cn_db[-1], 50)
        axes.plot(fine, [experiment.theory(x) for x in fine], "k--", lw=1,
                  label=experiment.theory_name)
    axes.axvline(10 * np.log10(2 ** experiment.bits_per_hz - 1), color="k", ls=":",
                 label=f"capacity in white noise, {experiment.bits_per_hz:.3g} bit/s/Hz")
    axes.set_title(textwrap.fill(command, 90), fontsize=9, parse_math=False)
    axes.grid(alpha=0.3)
    axes.legend(fontsize=9)
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=100)
    return png.getvalue()
