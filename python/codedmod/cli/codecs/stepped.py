# SPDX-License-Identifier: GPL-3.0-or-later
"""Stepped QAM on points. What `ber` counts as a word is one coordinate of a data point."""

import math
from typing import Any, Optional

import numpy as np

from ... import arrays
from ..arguments import Options
from ..experiment import Counts, Experiment, count_errors, gaussian

TRIAL_POINTS = 500_000


class Codec(Experiment):
    theory_name = "square QAM, uncoded"

    def __init__(self, options: Options, settings: dict[str, Any], bits: float) -> None:
        self._points = options.points
        self._code = arrays.Stepped(**settings)
        self._uncoded = arrays.Stepped(options.points, strength=0, square=options.square)
        self._bytes = TRIAL_POINTS // (8 * options.length) * self._code.group_bytes
        self.bits_per_hz = bits

    def trial(self, cn_db: float, random: np.random.Generator) -> Counts:
        sent = random.integers(0, 256, self._bytes, np.uint8)
        side = random.integers(0, 256, self._code.side_bytes(self._bytes), np.uint8)
        points = self._code.encode(sent, side)
        received, _ = self._code.decode(points + gaussian(random, len(points), 10 ** (-cn_db / 10)))
        right, heard = (self._uncoded.encode(data).view(np.float32) for data in (sent, received))
        return count_errors(sent, received, self._bytes)._replace(
            words=len(right), word_errors=int(np.count_nonzero(right != heard)))

    def theory(self, cn_db: float) -> Optional[float]:
        energy = 2 * (self._points - 1) / 3
        return (1 - 1 / math.sqrt(self._points)) * math.erfc(math.sqrt(10 ** (cn_db / 10) / energy))
