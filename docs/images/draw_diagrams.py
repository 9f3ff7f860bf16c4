#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the diagram of each system's "How it works", as how_SYSTEM.png beside this file."""

from pathlib import Path
from typing import Any, Sequence

import matplotlib.pyplot as plt
import numpy as np
from gnuradio import codedmod

BLUE, ORANGE, GREY, PALE = "#1f5fa8", "#d9730d", "#8a8a8a", "#e3ecf7"


def panels(*titles: str, height: float = 3.2, widths: Sequence[float] = ()) -> Any:
    _, axes = plt.subplots(1, len(titles), figsize=(9.5, height), layout="constrained",
                           width_ratios=widths or None, squeeze=False)
    for each, title in zip(axes[0], titles):
        each.set_title(title, fontsize=11)
        each.axis("off")
    return axes[0]


def box(axes: Any, x: float, y: float, width: float, height: float, text: str = "",
        colour: str = PALE, rotation: int = 0) -> None:
    axes.bar(x, height, width, y, align="edge", color=colour, edgecolor=BLUE)
    axes.text(x + width / 2, y + height / 2, text, ha="center", va="center", rotation=rotation)


def arrow(axes: Any, start: tuple[float, float], end: tuple[float, float]) -> None:
    axes.annotate("", end, start, arrowprops=dict(arrowstyle="->", color=GREY))


def circle(count: int) -> Any:
    return np.exp(2j * np.pi * np.arange(count) / count)


def link() -> None:
    *levels, frame = panels("Level 1: close points,\nthe strongest code", "Level 2:\na lighter one",
                            "Level 3: far apart,\nthe lightest", "The points fill a frame of 20 ms",
                            height=2.7, widths=(1, 1, 1, 2.3))
    points = circle(8)
    for level, axes in enumerate(levels):
        step = 2 ** level
        axes.plot(points.real, points.imag, "o", color="#dddddd", ms=9)
        for bit, colour in enumerate((BLUE, ORANGE)):
            chosen = points[bit * step::2 * step]
            axes.plot(chosen.real, chosen.imag, "o", color=colour, ms=11)
        axes.text(0, 0, "blue or\norange?", ha="center", va="center")
        axes.set(aspect=1, xlim=(-1.3, 1.3), ylim=(-1.3, 1.3))
    for x, text in enumerate(("silence", "two chirps", "settings")):
        box(frame, x, 0, 1, 1, text, "white", 90)
    box(frame, 3, 0, 6, 1, "120 symbols\nof payload and pilots")
    frame.text(-0.4, 0.5, "900 carriers", rotation=90, ha="center", va="center", color=GREY)
    frame.text(4.5, -0.1, "time →", ha="center", color=GREY)
    frame.set(xlim=(-0.8, 9.1), ylim=(-0.15, 1.05))


def isdbt() -> None:
    axes, = panels("A channel of 6 MHz has 13 segments, which the layers share")
    for segment in range(13):
        box(axes, segment, 2, 1, 0.9, *(("A", "#fbd9b5") if segment == 6 else ("B", PALE)))
    axes.text(6.5, 1.7, "A: one-seg, in QPSK for small receivers.    B: HD, in 64-QAM.",
              ha="center")
    axes.text(0, 1.15, "The receiver", fontsize=11)
    stages = ("synchronise,\nread TMCC", "equalise\nfrom pilots", "cell to a\nshort word",
              "deinterleave\nin time", "word to\nsoft bits", "Viterbi,\nReed-Solomon")
    for place, text in enumerate(stages):
        box(axes, 2.24 * place, 0.2, 1.8, 0.8, text, PALE if 2 <= place <= 4 else "white")
        if place:
            arrow(axes, (2.24 * place - 0.44, 0.6), (2.24 * place, 0.6))
    axes.text(7.6, -0.05, "the compact deinterleaver", ha="center", color=BLUE)
    axes.set(xlim=(-0.1, 13.1), ylim=(-0.15, 3))


def packet() -> None:
    echoes, paths = panels("One point arrives three times", "The decoder keeps several guesses",
                           height=2.9, widths=(1, 2.6))
    echoes.stem([0, 1, 2], [0.407, 0.815, 0.407], basefmt=GREY)
    for delay, text in enumerate(("first", "echo", "echo")):
        echoes.text(delay, -0.1, text, ha="center")
    echoes.set(xlim=(-0.7, 2.7), ylim=(-0.2, 1))
    for start, heights in ((0, (0, 1, 1.6)), (1, (-1, -1.8)), (2, (-0.4, 0.6, 1.3, 1.7)),
                           (4, (-0.6, -1.6))):
        first = (start - 1, {0: 0.5, 1: 0, 2: -1, 4: -0.2}[start])
        places = np.array([first, *enumerate(heights, start)]).T
        paths.plot(*places, "o-", color=GREY)
        paths.plot(*places[:, -1], "x", color="red", ms=12)
    paths.plot(range(-1, 9), (0.5, 0, -1, -0.4, -0.2, -0.6, 0.2, 0, 0.3, 0), "o-", color=BLUE, lw=3)
    paths.axvspan(5.5, 8.5, color="#fbd9b5")
    paths.text(7, 1, "termination:\nsafer points\nend the run", ha="center")
    paths.text(2.2, -2.6, "× dropped, once later samples\ndo not show its echoes", ha="center")
    paths.set(ylim=(-2.8, 2.4))


def stepped() -> None:
    def grid(square: bool) -> Any:
        points = np.array(codedmod.stepped_constellation(256, square).points())
        return np.round(points / np.abs(points.real).min())

    shapes = grid(True), grid(False)
    both = panels("Square 256-QAM: the corners set the peak",
                  "Stepped: 24 points move to the sides", height=3.8)
    for axes, points, others in zip(both, shapes, shapes[::-1]):
        axes.scatter(points.real, points.imag, 14, np.where(np.isin(points, others), BLUE, ORANGE))
        peak = np.abs(points).max()
        axes.add_patch(plt.Circle((0, 0), peak, fill=False, color=GREY))
        axes.text(0, -24.5, f"peak energy {peak ** 2:.0f}", ha="center")
        axes.set(aspect=1, xlim=(-22, 22), ylim=(-25, 22))


def diversity() -> None:
    *antennas, paths = panels("Antenna 1 sends point k", "Antenna 2 sends point 5k mod 8",
                              "Either symbol tells k", height=2.9, widths=(1, 1, 1.2))
    for axes, factor in zip(antennas, (1, 5)):
        for word in range(8):
            point = circle(8)[factor * word % 8]
            axes.plot(point.real, point.imag, "o", ms=20, color="#fbd9b5" if word < 2 else PALE)
            axes.text(point.real, point.imag, str(word), ha="center", va="center")
        axes.text(0, 0, "0 and 1 are\n" + ("neighbours" if factor == 1 else "far apart"),
                  ha="center", va="center")
        axes.set(aspect=1, xlim=(-1.3, 1.3), ylim=(-1.3, 1.3))
    for y, name, state in ((2, "antenna 1", "faded"), (0, "antenna 2", "clear")):
        box(paths, 0, y, 1.7, 0.8, name)
        arrow(paths, (1.7, y + 0.4), (3.3, 1.2 + y / 5))
        paths.text(2.6, 0.4 + y * 0.95, state, ha="center")
    box(paths, 3.3, 1, 1.6, 0.8, "receiver")
    paths.set(xlim=(-0.1, 5), ylim=(-0.3, 3.1))


if __name__ == "__main__":
    for draw in (link, isdbt, packet, stepped, diversity):
        draw()
        plt.savefig(Path(__file__).with_name(f"how_{draw.__name__}.png"), dpi=90)
