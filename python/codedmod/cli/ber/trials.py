# SPDX-License-Identifier: GPL-3.0-or-later
"""One trial of an experiment. It depends only on the command, the C/N and its own number."""

import copy
import ctypes
import functools
import multiprocessing
import os
import signal
import struct
from concurrent.futures import ProcessPoolExecutor
from typing import Optional

import numpy as np
from gnuradio import blocks as stock
from gnuradio import gr

from ...antennas import antenna_channel, connect_all
from ..arguments import Options
from ..experiment import Counts, Experiment, count_errors

PR_SET_PDEATHSIG = 1
SIGNAL_POWER = 0.0625  # of every transmitter


class Chain(Experiment):
    """Transmitter, channel and receiver. A word is lost or right, so bits are not counted."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._system = system = options.system
        self._rx_options = copy.copy(system.default_options()[1])
        for name in system.shared_options:
            setattr(self._rx_options, name, getattr(options, name))
        self._rate = system.own_rate(options, system.usual_rate(options))
        self._word_bytes, self._words, self.bits_per_hz = system.trial_size(options)
        self._channel(0, 0, system.transmitter(options, self._rate))

    def _channel(self, cn_db: float, seed: int, transmitter: gr.hier_block2) -> antenna_channel:
        options, senders = self._options, transmitter.output_signature().max_streams()
        return antenna_channel(
            self._rate, senders, options.rx_antennas, seed, cn_db=cn_db,
            signal_power=SIGNAL_POWER * (1 if self._system.antennas_take_turns else senders),
            bandwidth_hz=self._system.bandwidth_hz(options, self._rate), echoes=options.echo,
            fading=options.fading, doppler_hz=0 if options.fading == "none" else options.doppler,
            frequency_offset_hz=options.cfo, clock_offset_ppm=options.ppm,
            delay_samples=seed % 1000 / 1000)

    def trial(self, cn_db: float, random: np.random.Generator) -> Counts:
        system = self._system
        sent = random.integers(1, 256, self._words * self._word_bytes, np.uint8)  # 0 means lost
        transmitter = system.transmitter(self._options, self._rate)
        sink, graph = stock.vector_sink_b(), gr.top_block()
        graph.handle_sigint = False
        connect_all(graph, stock.vector_source_b(list(system.pack(sent.tobytes()))), transmitter,
                    self._channel(cn_db, int(random.integers(2 ** 63)), transmitter),
                    system.receiver(self._rx_options, self._rate, self._options.rx_antennas), sink)
        graph.run()
        received = system.unpack(bytes(sink.data())).ljust(len(sent), b"\0")
        counts = count_errors(sent, np.frombuffer(received, np.uint8, len(sent)), self._word_bytes)
        return counts._replace(bits=0, bit_errors=0)


@functools.cache
def _parse(words: tuple[str, ...]) -> Options:
    from ..main import make_parser
    return make_parser().parse_args(words)


@functools.cache
def experiment_of(words: tuple[str, ...]) -> Experiment:
    options = _parse(words)
    codec: Optional[Experiment] = options.system.codec(options) if options.codec else None
    return codec or Chain(options)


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
