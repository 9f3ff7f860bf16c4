# SPDX-License-Identifier: GPL-3.0-or-later
"""A diversity code with known gains. With fading, every symbol of a word fades on its own."""

from typing import Any, Optional

import numpy as np

from ... import arrays
from ..arguments import Options
from ..experiment import Counts, Experiment, count_errors, gaussian, point_gains

TRIAL_WORDS = 100_000


class Codec(Experiment):
    def __init__(self, options: Options, words: Any) -> None:
        self._options = options
        self._code = arrays.Diversity(np.array(words))
        self.bits_per_hz = self._code.bits / self._code.antennas
        self.theory_name = "one antenna with uncoded QPSK" if options.fading != "none" else ""

    def trial(self, cn_db: float, random: np.random.Generator) -> Counts:
        sent = random.integers(0, 2 ** self._code.bits, TRIAL_WORDS, np.uint8)
        symbols, rows = self._code.encode(sent), self._options.rx_antennas
        gains = point_gains(self._options, random, rows * len(symbols)).reshape(rows, -1)
        noise = gaussian(random, gains.size, 10 ** (-cn_db / 10)).reshape(rows, -1)
        counts = count_errors(sent, self._code.decode(gains * symbols + noise, gains), 1)
        return counts._replace(bits=TRIAL_WORDS * self._code.bits)

    def theory(self, cn_db: float) -> Optional[float]:
        """QPSK's symbol error rate in Rayleigh fading."""
        mu = np.sqrt(1 / (1 + 2 * 10 ** (-cn_db / 10)))
        return float(0.75 - mu + mu / np.pi * np.arctan(1 / mu))
