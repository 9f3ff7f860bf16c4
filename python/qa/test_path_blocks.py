# SPDX-License-Identifier: GPL-3.0-or-later
"""The path encoder and decoder blocks."""

import numpy as np
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import noise, random_bytes, run_blocks, run_graph

CODES = [("16qam", False), ("64qam", False), ("32cross", True), ("64qam", True), ("128cross", True)]
TAPS = [1.2 - 0.9j, 0.7j, 0, -0.4, 0.3 + 0.2j]


def echoed(points, taps):
    return np.convolve(points, [1, *taps])[:len(points)]


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("run_bytes", [1, 100])
def test_runs_back_to_back_come_through_echoes(code, run_bytes):
    data = random_bytes(30 * run_bytes)
    encoder = codedmod.path_encoder(run_bytes, *code)
    points = run_blocks(data, encoder)
    assert len(points) == 30 * encoder.run_points()
    received = echoed(points, TAPS) + 0.02 * noise(len(points))
    assert run_blocks(received, codedmod.path_decoder(run_bytes, *code, taps=TAPS),
                      max_items=300) == data


def test_the_longest_run_passes_between_stock_blocks():
    data, graph, sink = random_bytes(3 * 4096), gr.top_block(), blocks.vector_sink_b()
    graph.connect(blocks.vector_source_b(list(data)), codedmod.path_encoder(4096),
                  blocks.multiply_const_cc(1), codedmod.path_decoder(4096), sink)
    run_graph(graph)
    assert bytes(sink.data()) == data


def test_isolated_runs_have_no_echoes_of_each_other():
    data = random_bytes(2000)
    runs = run_blocks(data, codedmod.path_encoder()).reshape(20, -1)
    received = np.concatenate([echoed(run, TAPS) for run in runs])
    assert run_blocks(received, codedmod.path_decoder(taps=TAPS, isolated=True)) == data
    assert run_blocks(received, codedmod.path_decoder(taps=TAPS)) != data


def test_taps_can_be_set_and_bad_ones_change_nothing():
    data, decoder = random_bytes(500), codedmod.path_decoder(taps=[0.5])
    decoder.set_taps(TAPS)
    for bad in ([0] * 33, [float("nan")]):
        with pytest.raises(ValueError, match="at most 32 finite"):
            decoder.set_taps(bad)
    assert np.allclose(decoder.taps(), TAPS)
    assert run_blocks(echoed(run_blocks(data, codedmod.path_encoder()), TAPS), decoder) == data


def test_a_wrecked_run_costs_at_most_the_next_one_too():
    data = random_bytes(600)
    received = echoed(run_blocks(data, codedmod.path_encoder()), TAPS).reshape(6, -1)
    received[1] = np.nan
    decoded = run_blocks(received.ravel(), codedmod.path_decoder(taps=TAPS))
    assert decoded[:100] == data[:100] and decoded[300:] == data[300:]


@pytest.mark.parametrize("block", [codedmod.path_encoder, codedmod.path_decoder])
@pytest.mark.parametrize("arguments, words", [
    ({"run_bytes": 0}, "1 to 4096"), ({"run_bytes": 4097}, "1 to 4096"),
    ({"constellation": "16qam"}, "32cross, 64qam or 128cross"),
    ({"coded": False, "constellation": "32cross"}, "16qam or 64qam"),
    ({"termination_points": -1}, "0 to 32")])
def test_bad_settings_are_refused(block, arguments, words):
    with pytest.raises(ValueError, match=words):
        block(**arguments)
