# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds out at which of two rates a recording's signal was made."""

import os
import select
import time
from typing import Any, Callable

from gnuradio import gr

from .. import _blocks as blocks
from .endpoints import Source
from .files import Input
from .job import run_in_background

PIPE_BYTES = 1 << 25  # that are held in memory for this
POLL_SECONDS = 0.005


def _relay(file: Input, inlet: int, done: Callable[[], bool]) -> None:
    """Copies a pipe as it comes, and keeps it in `head`, so that a live signal waits little."""
    os.set_blocking(inlet, False)
    copied = 0
    while not done():
        if copied < len(file.head):
            if select.select([], [inlet], [], POLL_SECONDS)[1]:
                copied += os.write(inlet, file.head[copied:copied + (1 << 20)])
        elif copied >= PIPE_BYTES:
            return
        elif select.select([file.descriptor], [], [], POLL_SECONDS)[0] and not file.read_some():
            return


def first_found(source: Source, chains: list[list[Any]], found: Callable[[Any], bool]) -> int:
    """Each chain ends with a synchroniser. Returns the number of the first that finds a signal."""
    def finders() -> list[int]:
        return [number for number, chain in enumerate(chains) if found(chain[-1].status())]

    layout, file = source.layout, source.file
    outlet, inlet = os.pipe()
    with open(os.devnull, "wb") as nothing:
        reader = blocks.file_reader(file.descriptor if layout.extents else outlet, layout.datatype,
                                    layout.channels, layout.extents)
        graph = gr.top_block()
        graph.handle_sigint = False
        for channel in range(layout.channels):
            graph.connect((reader, channel), blocks.file_writer(nothing.fileno(), "cf32_le"))
        for chain in chains:
            graph.connect((reader, source.channels[0]), *chain,
                          blocks.file_writer(nothing.fileno(), "cf32_le"))
    waiter = run_in_background(graph)
    try:
        if not layout.extents:
            _relay(file, inlet, lambda: bool(finders()) or not waiter.is_alive())
    finally:
        os.close(inlet)
        os.close(outlet)
    while waiter.is_alive() and not finders():
        time.sleep(POLL_SECONDS)
    reader.finish()
    waiter.join()
    return next(iter(finders()), 0)
