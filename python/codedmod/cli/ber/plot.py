# SPDX-License-Identifier: GPL-3.0-or-later
"""The plot of a sweep, and of several together."""

import io
import shlex
import textwrap
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..console import CommandError
from ..experiment import Experiment
from . import recipe
from .table import Point, Result

CN_LABEL = "C/N or Es/N0 (dB)"
PEAK_LABEL = "Peak power over noise (dB)"
MARKERS = "osD^PX*"


def _new_axes() -> Any:
    return Figure(figsize=(7, 4.6), layout="constrained").subplots()


def _is_of_peak(command: str) -> bool:
    return "--peak" in shlex.split(command)


def _draw_words(axes: Any, points: list[Point], label: str, number: int = 0,
                shift_db: float = 0) -> None:
    cn_db = np.array([point.cn_db for point in points]) + shift_db
    rate, low, high = np.array([point.word_error_rate() for point in points]).T
    seen = rate > 0
    axes.errorbar(cn_db[seen], rate[seen], ((rate - low)[seen], abs(high - rate)[seen]),
                  color=f"C{number}", marker=MARKERS[number % len(MARKERS)], markersize=4,
                  capsize=3, label=label)
    if not seen.all():
        axes.plot(cn_db[~seen], high[~seen], "v", color=f"C{number}",
                  label="no errors: below this")


def _as_png(axes: Any) -> bytes:
    axes.grid(alpha=0.3)
    handles = {label: handle for handle, label in zip(*axes.get_legend_handles_labels())}
    for text in axes.legend(handles.values(), handles, fontsize=9).get_texts():
        text.set_parse_math(False)
    png = io.BytesIO()
    axes.figure.savefig(png, format="png", dpi=100)
    return png.getvalue()


def sweep(command: str, points: list[Point], experiment: Experiment) -> bytes:
    axes = _new_axes()
    _draw_words(axes, points, "words, with 95% intervals")
    if bits := [(each.cn_db, each.bit_errors / each.bits) for each in points if each.bit_errors]:
        axes.plot(*zip(*bits), color="C1", marker=".", label="bits")
    axes.set(yscale="log", xlabel=PEAK_LABEL if _is_of_peak(command) else CN_LABEL,
             ylabel="Error rate")
    axes.set_ylim(axes.get_ylim()[0], 1.5)
    if experiment.theory_name:
        fine = np.linspace(points[0].cn_db, points[-1].cn_db, 50)
        axes.plot(fine, [experiment.theory(x) for x in fine], "k--", lw=1,
                  label=experiment.theory_name)
    axes.axvline(10 * np.log10(2 ** experiment.bits_per_hz - 1), color="k", ls=":",
                 label=f"capacity in white noise, {experiment.bits_per_hz:.3g} bit/s/Hz")
    axes.set_title(textwrap.fill(command, 90), fontsize=9, parse_math=False)
    return _as_png(axes)


def comparison(results: list[Result]) -> bytes:
    """If all went through an amplifier, it is its saturated power that they have in common."""
    axes = _new_axes()
    backoffs = [recipe.backoff_db(result.command) for result in results]
    amplified = None not in backoffs
    of_peak = {_is_of_peak(result.command) for result in results}
    if len(of_peak) > 1:
        raise CommandError("results with and without --peak do not share an axis")
    label = PEAK_LABEL if True in of_peak else CN_LABEL
    for number, (result, backoff) in enumerate(zip(results, backoffs)):
        name = f" {result.path.with_suffix('')}"  # a legend hides names that start with _
        _draw_words(axes, result.points, name, number, (backoff or 0) if amplified else 0)
    axes.set(yscale="log", ylabel="Word error rate, with 95% intervals",
             xlabel="Saturated power over noise: C/N + back-off (dB)" if amplified else label)
    axes.set_ylim(axes.get_ylim()[0], 1.5)
    return _as_png(axes)
