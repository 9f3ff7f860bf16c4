# SPDX-License-Identifier: GPL-3.0-or-later
"""What `ber` needs of anything whose errors it counts."""

import abc
from typing import NamedTuple, Optional

import numpy as np

from .arguments import Options


class Counts(NamedTuple):
    words: int
    word_errors: int
    bits: int
    bit_errors: int


class Experiment(abc.ABC):
    bits_per_hz: float  # of the occupied band, for Shannon's limit
    theory_name = ""

    @abc.abstractmethod
    def trial(self, cn_db: float, random: np.random.Generator) -> Counts:
        """Some tens of milliseconds of work or more, with all its chance from `random`."""

    def theory(self, cn_db: float) -> Optional[float]:
        """A word error rate to draw beside the measured one."""
        return None


def count_errors(sent: np.ndarray, received: np.ndarray, word_bytes: int) -> Counts:
    wrong = (sent ^ received).reshape(-1, word_bytes)
    return Counts(len(wrong), int(wrong.any(1).sum()), 8 * wrong.size,
                  int(np.unpackbits(wrong[wrong > 0]).sum()))


def gaussian(random: np.random.Generator, count: int, power: float = 1) -> np.ndarray:
    parts = random.standard_normal(2 * count, np.float32) * np.float32(np.sqrt(power / 2))
    return parts.view(np.complex64)


def point_gains(options: Options, random: np.random.Generator, count: int) -> np.ndarray:
    """The channel that a codec behind an interleaver sees: each point has a gain of its own."""
    if options.fading != "none":
        return gaussian(random, count)
    return np.asarray(np.exp(2j * np.pi * random.random(count, np.float32)), np.complex64)
