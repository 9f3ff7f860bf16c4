# SPDX-License-Identifier: GPL-3.0-or-later
"""ISDB-T's inner code on QPSK. A word is 204 bytes, before Reed-Solomon."""

from fractions import Fraction

import numpy as np

from ... import arrays
from ..experiment import Counts, Experiment, count_errors, gaussian, point_gains
from ..arguments import Options

WORD_BYTES, TRIAL_WORDS = 204, 210  # whole periods of every puncturing


class Codec(Experiment):
    def __init__(self, options: Options) -> None:
        self._options = options
        self._code = arrays.Convolutional(options.code_rate)
        self.bits_per_hz = float(2 * Fraction(options.code_rate))

    def trial(self, cn_db: float, random: np.random.Generator) -> Counts:
        sent = random.integers(0, 256, TRIAL_WORDS * WORD_BYTES, np.uint8)
        parts = (self._code.encode(sent) - np.float32(0.5)) * np.float32(2 ** 0.5)
        points = parts.view(np.complex64)
        gains = point_gains(self._options, random, len(points))
        received = points * gains + gaussian(random, len(points), 10 ** (-cn_db / 10))
        soft = np.clip(np.rint((received * np.conj(gains)).view(np.float32) * 64), -127, 127)
        return count_errors(sent, self._code.decode(soft.astype(np.int8)), WORD_BYTES)
