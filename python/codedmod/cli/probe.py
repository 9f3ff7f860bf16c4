# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds out at which of two rates a recording's signal was made."""

import os
import time
from typing import Any, Callable

from gnuradio import gr

from .. import _blocks as blocks
from .endpoints import Source
from .job import run_in_background

PIPE_BYTES = 1 << 25  # that are held in memory for this


def first_found(source: Source, chains: list[list[Any]], found: Callable[[Any], bool]) -> int:
    """Each chain ends with a synchroniser. Returns the number of the first that finds a signal."""
    layout, file = source.layout, source.file
    if not layout.extents:
        file.read_head(PIPE_BYTES)
    with open(os.devnull, "r+b") as nothing:
        reader = blocks.file_reader(file.descriptor if layout.extents else nothing.fileno(),
                                    layout.datatype, layout.channels, layout.extents,
                                    bytes(file.head))
        graph = gr.top_block()
        graph.handle_sigint = False
        for channel in range(layout.channels):
            graph.connect((reader, channel), blocks.file_writer(nothing.fileno(), "cf32_le"))
        for chain in chains:
            graph.connect((reader, source.channels[0]), *chain,
                          blocks.file_writer(nothing.fileno(), "cf32_le"))
    waiter = run_in_background(graph)
    while waiter.is_alive() and not any(found(chain[-1].status()) for chain in chains):
        time.sleep(0.01)
    reader.finish()
    waiter.join()
    return next((number for number, chain in enumerate(chains) if found(chain[-1].status())), 0)
