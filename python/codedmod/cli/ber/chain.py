# SPDX-License-Identifier: GPL-3.0-or-later
"""The whole chain as an experiment."""

import copy
import ctypes
import os
import tempfile

import numpy as np
from gnuradio import blocks as stock
from gnuradio import gr

from ... import _blocks as blocks
from ...antennas import antenna_channel, connect_all
from .. import faults
from ..arguments import Options
from ..console import CommandError
from ..experiment import Counts, Experiment, count_errors, gaussian

M_MMAP_THRESHOLD = -3
SIGNAL_POWER = 0.0625  # of every transmitter, unless it is boosted
OVERSAMPLING = 4
SILENT_SHARE = 0.01  # of the mean power, in a run of SILENT_SAMPLES
SILENT_SAMPLES = 64


def random_echoes(echoes: list[list[float]], random: np.random.Generator) -> list[list[float]]:
    """Each path, the main one too, gets a Gaussian gain whose mean power is the one that it had."""
    gains = gaussian(random, 1 + len(echoes))
    return [[echo[0], float(np.clip(echo[1] + 20 * np.log10(abs(ratio)), -100, 100)),
             float(np.angle(ratio, deg=True))] for echo, ratio in zip(echoes, gains[1:] / gains[0])]


class Chain(Experiment):
    """Transmitter, channel and receiver. A word is lost or right, so bits are not counted."""

    def __init__(self, options: Options) -> None:
        # Otherwise glibc keeps the large buffers of past trials, in the arena of every thread.
        ctypes.CDLL(None).mallopt(M_MMAP_THRESHOLD, 1 << 20)
        self._options = options
        self._system = system = options.system
        self._rx_options = copy.copy(system.default_options()[1])
        for name in system.shared_options:
            setattr(self._rx_options, name, getattr(options, name))
        self._rate = system.own_rate(options, system.usual_rate(options))
        self._word_bytes, self._words, self.bits_per_hz = system.trial_size(options)
        self._senders = self._sending()[-1].output_signature().max_streams()
        if self._senders > 1 and (options.backoff is not None or options.random_paths):
            raise CommandError("--backoff and --random-paths are for one transmit antenna")
        if options.peak and options.backoff is not None:
            raise CommandError("--backoff has its own peak, the saturated power; leave out --peak")
        self._power, self._peak_db = SIGNAL_POWER, 0.0
        if options.peak or getattr(options, "boost", False):
            self._measure_signal()
        # These refuse their bad settings now, and not in the first trial.
        self._channel(0, 0, options.echo)
        system.receiver(self._rx_options, self._rate, options.rx_antennas)

    def _sending(self) -> list[gr.basic_block]:
        return [self._system.transmitter(self._options, self._rate),
                *self._system.simulated_antennas(self._options)]

    def _measure_signal(self) -> None:
        """That of the first antenna, in a trial of its own. Silences do not count for the mean."""
        data = np.random.default_rng(0).bytes(self._words * self._word_bytes)
        with tempfile.TemporaryFile() as file:
            graph, transmitter = gr.top_block(), self._sending()[0]
            graph.handle_sigint = False
            graph.connect(stock.vector_source_b(list(self._system.pack(data))), transmitter,
                          blocks.resampler(1, OVERSAMPLING, passband=0.92),
                          stock.complex_to_mag_squared(),
                          stock.file_descriptor_sink(gr.sizeof_float, os.dup(file.fileno())))
            for antenna in range(1, transmitter.output_signature().max_streams()):
                graph.connect((transmitter, antenna), stock.null_sink(gr.sizeof_gr_complex))
            graph.run()
            powers = np.memmap(file, np.float32, "r")
        if getattr(self._options, "boost", False):
            size = OVERSAMPLING * SILENT_SAMPLES
            runs = powers[:len(powers) // size * size].reshape(-1, size).mean(axis=1)
            self._power = float(runs[runs > SILENT_SHARE * runs.mean()].mean())
        if self._options.peak:
            self._peak_db = float(10 * np.log10(powers.max() / self._power))

    def _channel(self, cn_db: float, seed: int, echoes: list[list[float]]) -> antenna_channel:
        options = self._options
        return antenna_channel(
            self._rate, self._senders, options.rx_antennas, seed, cn_db=cn_db - self._peak_db,
            signal_power=self._power * (1 if self._system.antennas_take_turns else self._senders),
            bandwidth_hz=self._system.bandwidth_hz(options, self._rate),
            backoff_db=options.backoff,
            smoothness=3 if options.smoothness is None else options.smoothness, echoes=echoes,
            fading=options.fading, doppler_hz=faults.doppler_hz(options),
            frequency_offset_hz=options.cfo, clock_offset_ppm=options.ppm,
            delay_samples=seed % 1000 / 1000, **faults.settings(options))

    def trial(self, cn_db: float, random: np.random.Generator) -> Counts:
        sent = random.integers(1, 256, self._words * self._word_bytes, np.uint8)  # 0 means lost
        seed, echoes = int(random.integers(2 ** 63)), self._options.echo
        if self._options.random_paths:
            echoes = random_echoes(echoes, random)
        received = self._carry(sent, self._channel(cn_db, seed, echoes)).ljust(len(sent), b"\0")
        counts = count_errors(sent, np.frombuffer(received, np.uint8, len(sent)), self._word_bytes)
        return counts._replace(bits=0, bit_errors=0)

    def _carry(self, sent: np.ndarray, channel: antenna_channel) -> bytes:
        system, sink = self._system, stock.vector_sink_b()
        run_chain(stock.vector_source_b(list(system.pack(sent.tobytes()))),
                  *self._sending(), channel,
                  system.receiver(self._rx_options, self._rate, self._options.rx_antennas), sink)
        return bytes(system.unpack(bytes(sink.data())))


def run_chain(*chain: gr.basic_block) -> None:
    graph = gr.top_block()
    graph.handle_sigint = False
    connect_all(graph, *chain)
    graph.run()
