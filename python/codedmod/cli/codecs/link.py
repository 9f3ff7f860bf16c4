# SPDX-License-Identifier: GPL-3.0-or-later
"""The multilevel code of a link profile, or of one's own."""

import numpy as np

from ... import arrays
from ..arguments import Options
from ..experiment import Counts, Experiment, count_errors, gaussian, point_gains

TRIAL_POINTS = 200_000


class Codec(Experiment):
    def __init__(self, options: Options, constellation: str, levels: str) -> None:
        self._options = options
        self._code = arrays.Multilevel(constellation, levels, options.erasures)
        self.bits_per_hz = 8 * self._code.block_bytes / self._code.block_points

    def trial(self, cn_db: float, random: np.random.Generator) -> Counts:
        code, noise = self._code, 10 ** (-cn_db / 10)
        blocks = max(1, TRIAL_POINTS // code.block_points)
        sent = random.integers(0, 256, blocks * code.block_bytes, np.uint8)
        points = code.encode(sent)
        gains = point_gains(self._options, random, len(points))
        received = points * gains + gaussian(random, len(points), noise)
        if self._options.profile == "classic" and not self._options.coherent:
            data, _ = code.decode(received * np.conj(gains + gaussian(random, len(points), noise)))
        else:
            data, _ = code.decode(received / gains, abs(gains) ** 2)
        return count_errors(sent, data, code.block_bytes)
