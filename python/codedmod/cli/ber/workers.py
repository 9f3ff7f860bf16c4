# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs trials on all cores, or on the ranks of mpirun."""

import collections
import concurrent.futures
import contextlib
import ctypes
import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor
from typing import Callable, Iterator, Optional

from ..console import CommandError
from ..experiment import Counts
from .table import Point
from .trials import run_trial

PR_SET_PDEATHSIG = 1


class Pool:
    def __init__(self, executor: concurrent.futures.Executor, size: int) -> None:
        self._executor = executor
        # One trial waits, so that no worker idles; a lone worker would only run it in vain.
        self._ahead = size + (size > 1)

    def complete(self, words: tuple[str, ...], point: Point, errors: int, most_words: int,
                 progress: Callable[[], None]) -> None:
        """Adds trials in order, so that the number of workers changes nothing."""
        running: collections.deque[concurrent.futures.Future[Counts]] = collections.deque()
        try:
            while point.word_errors < errors and point.words < most_words:
                while len(running) < self._ahead:
                    running.append(self._executor.submit(run_trial, words, point.cn_db,
                                                         point.trials + len(running)))
                point.add(running.popleft().result())
                progress()
        except concurrent.futures.BrokenExecutor:
            raise CommandError("a worker died; run the same command again to resume") from None
        finally:
            for future in running:
                future.cancel()


def _end_with(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)


def _children(count: int) -> ProcessPoolExecutor:
    """They are forked from a process that runs no flowgraph, so no thread is lost."""
    return ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _end_with,
                               (os.getpid(),))


def _mpi_ranks() -> int:
    return int(os.environ.get("OMPI_COMM_WORLD_SIZE") or os.environ.get("PMI_SIZE") or 1)


@contextlib.contextmanager
def pool(processes: int) -> Iterator[Optional[Pool]]:
    """Under mpirun, the other ranks serve the first in here, and get None."""
    if _mpi_ranks() > 1:
        try:
            from mpi4py.futures import MPICommExecutor
        except ImportError:
            raise CommandError("mpirun needs mpi4py; install python3-mpi4py") from None
        with MPICommExecutor() as ranks:
            yield Pool(ranks, _mpi_ranks() - 1) if ranks else None
        return
    with _children(min(processes, 1024)) as executor:
        yield Pool(executor, processes)
