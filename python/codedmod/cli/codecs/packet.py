# SPDX-License-Identifier: GPL-3.0-or-later
"""The path decoder with known taps. A word is one run, which starts after silence."""

import numpy as np

from ... import arrays
from ..arguments import Options
from ..experiment import Counts, Experiment, count_errors, gaussian

TRIAL_POINTS = 50_000


class Codec(Experiment):
    def __init__(self, options: Options, constellation: str, bits: float) -> None:
        self._bytes = options.packet_bytes
        self._code = arrays.PathCode(self._bytes, constellation, not options.uncoded,
                                     options.termination_points, options.paths, options.refinement,
                                     options.depth)
        self._taps = np.array(options.taps, np.complex64) / options.taps[0]
        self.bits_per_hz = bits

    def trial(self, cn_db: float, random: np.random.Generator) -> Counts:
        runs = TRIAL_POINTS // self._code.run_points
        sent = random.integers(0, 256, runs * self._bytes, np.uint8)
        points = self._code.encode(sent).reshape(runs, -1)
        noise = np.sum(abs(self._taps) ** 2) * 10 ** (-cn_db / 10)
        received = points + gaussian(random, points.size, noise).reshape(runs, -1)
        for delay, tap in enumerate(self._taps[1:], 1):
            received[:, delay:] += tap * points[:, :-delay]
        return count_errors(sent, self._code.decode(received, self._taps[1:]), self._bytes)
