# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem's peer: uncoded 16-QAM into GNU Radio's decision-feedback equaliser.

It gets the same data and channels as the modem. It is told the level and where the packets are,
and has long training, which is not counted against it. It recovers neither carrier nor clock.
"""

import numpy as np
from gnuradio import blocks as stock
from gnuradio import digital, gr
from gnuradio import filter as filters

from ...antennas import antenna_channel
from ..arguments import Options
from ..console import CommandError
from .chain import SIGNAL_POWER, Chain, run_chain

SPS = 2
TRAINING_SYMBOLS, DATA_SYMBOLS = 2000, 2000  # in turns
FORWARD_TAPS, FEEDBACK_TAPS = 16, 8
LEAD_SAMPLES = 12  # the forward taps end so far after the first path
STEP = 0.012  # of LMS; the best of a few


class StockDfe(Chain):
    def __init__(self, options: Options) -> None:
        if options.sps != SPS:
            raise CommandError("--stock-dfe is a whole chain at 2 samples a symbol; "
                               "leave out --sps")
        super().__init__(options)
        self.bits_per_hz = 4

    def _carry(self, sent: np.ndarray, channel: antenna_channel) -> bytes:
        constellation = digital.constellation_16qam()
        points = np.array(constellation.points(), np.complex64)
        training = np.random.default_rng(1).choice(points, TRAINING_SYMBOLS)
        labels = np.stack([sent & 15, sent >> 4], 1).ravel()
        turns = len(labels) // DATA_SYMBOLS + 2  # the last one only flushes the filters
        symbols = np.hstack([np.tile(training, (turns, 1)),
                             points[np.resize(labels, (turns, DATA_SYMBOLS))]])

        pulse = np.array(filters.firdes.root_raised_cosine(1, SPS, 1, 0.35, 16 * SPS + 1))
        pulse /= np.linalg.norm(pulse)
        gain = np.sqrt(SPS * SIGNAL_POWER / np.mean(abs(points) ** 2))
        algorithm = digital.adaptive_algorithm_lms(constellation.base(), STEP)
        sink = stock.vector_sink_b()
        run_chain(
            stock.vector_source_c(symbols.ravel().tolist()),
            filters.interp_fir_filter_ccf(SPS, pulse * gain), channel,
            filters.fir_filter_ccf(1, pulse / gain),
            stock.skiphead(gr.sizeof_gr_complex, len(pulse) - 1 + LEAD_SAMPLES),
            stock.stream_to_tagged_stream(gr.sizeof_gr_complex, 1, SPS * symbols.shape[1], "train"),
            digital.decision_feedback_equalizer(FORWARD_TAPS, FEEDBACK_TAPS, SPS, algorithm.base(),
                                                True, training, "train"),
            digital.constellation_decoder_cb(constellation.base()), sink)
        heard = np.resize(np.array(sink.data(), np.uint8), symbols.shape)
        heard = heard[:, TRAINING_SYMBOLS:].ravel()
        return bytes(heard[0::2] | heard[1::2] << 4)
