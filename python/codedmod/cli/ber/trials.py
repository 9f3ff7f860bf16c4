# SPDX-License-Identifier: GPL-3.0-or-later
"""One trial of an experiment. It depends only on the command, the C/N and its own number."""

import functools
import struct
from typing import cast

import numpy as np

from ..arguments import Options
from ..experiment import Counts, Experiment
from .chain import Chain
from .parser import parse_sweep


@functools.cache
def _parse(words: tuple[str, ...]) -> Options:
    return parse_sweep(words)


@functools.cache
def experiment_of(words: tuple[str, ...]) -> Experiment:
    options = _parse(words)
    if peer := options.system.peer(options):
        return cast(Experiment, peer)
    return cast(Experiment, options.system.codec(options)) if options.codec else Chain(options)


def run_trial(words: tuple[str, ...], cn_db: float, number: int) -> Counts:
    seeds = [_parse(words).seed, *struct.pack("<d", cn_db + 0.0), number]
    return experiment_of(words).trial(cn_db, np.random.default_rng(seeds))
