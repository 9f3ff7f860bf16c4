# SPDX-License-Identifier: GPL-3.0-or-later
"""One trial of an experiment. It depends only on the command, the C/N and its own number."""

import ctypes
import functools
import multiprocessing
import os
import signal
import struct
from concurrent.futures import ProcessPoolExecutor
from typing import cast

import numpy as np

from ..arguments import Options
from ..experiment import Counts, Experiment
from .chain import Chain

PR_SET_PDEATHSIG = 1


@functools.cache
def _parse(words: tuple[str, ...]) -> Options:
    from ..main import make_parser
    return make_parser().parse_args(words)


@functools.cache
def experiment_of(words: tuple[str, ...]) -> Experiment:
    options = _parse(words)
    if peer := options.system.peer(options):
        return cast(Experiment, peer)
    return cast(Experiment, options.system.codec(options)) if options.codec else Chain(options)


def _end_with(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)


def children(count: int) -> ProcessPoolExecutor:
    """They are forked from a process that runs no flowgraph, so no thread is lost."""
    return ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _end_with,
                               (os.getpid(),))


def _run_here(words: tuple[str, ...], cn_db: float, number: int) -> Counts:
    seeds = [_parse(words).seed, *struct.pack("<d", cn_db + 0.0), number]
    return experiment_of(words).trial(cn_db, np.random.default_rng(seeds))


def run_trial(words: tuple[str, ...], cn_db: float, number: int) -> Counts:
    if not isinstance(experiment_of(words), Chain):
        return _run_here(words, cn_db, number)
    # GNU Radio never frees a hierarchical block with message ports, nor its shared memory.
    with children(1) as child:
        return child.submit(_run_here, words, cn_db, number).result()
