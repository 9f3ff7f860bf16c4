# SPDX-License-Identifier: GPL-3.0-or-later
"""Stepped QAM on points, and its constellations in GNU Radio's own blocks."""

import numpy as np
import pytest
from gnuradio import blocks, codedmod, digital, gr
from gnuradio.codedmod import arrays

from helpers import noise, random_bytes, run_blocks, run_graph


@pytest.mark.parametrize("count", [0, 1, 1912, 1913, 300_000])
@pytest.mark.parametrize("points", [64, 256, 1024])
def test_the_last_byte_arrives(points, count):
    data = random_bytes(count)
    sent = run_blocks(data, codedmod.stepped_mapper(points))
    assert np.array_equal(sent, arrays.Stepped(points).encode(np.frombuffer(data, np.uint8)))
    decoder = codedmod.stepped_decoder(points)
    received = sent + noise(len(sent)) * np.float32(0.4 / points ** 0.5)
    assert run_blocks(received, decoder, max_items=3000) == data
    status = decoder.status()
    assert not status["words_failed"] and (status["corrections"] or count < 10_000)


@pytest.mark.parametrize("options", [dict(), dict(points=1024, modulus=4, length=13, side="q"),
                                     dict(side="off")], ids=str)
@pytest.mark.parametrize("side_bytes", [0, 333, 500_000])
def test_the_side_channel_has_ports_of_its_own(options, side_bytes):
    code = arrays.Stepped(**options)
    data, side = random_bytes(100 * code.group_bytes), random_bytes(side_bytes, 2)
    graph = gr.top_block()
    mapper, decoder = codedmod.stepped_mapper(**options), codedmod.stepped_decoder(**options)
    sinks = blocks.vector_sink_b(), blocks.vector_sink_b()
    graph.connect(mapper, decoder)
    for port, sent in enumerate((data, side)):
        graph.connect(blocks.vector_source_b(list(sent)), (mapper, port))
        graph.connect((decoder, port), sinks[port])
    run_graph(graph)
    room = code.side_bytes(len(data))
    assert [bytes(sink.data()) for sink in sinks] == [data, side.ljust(room, b"\0")[:room]]


def test_the_256_points_are_the_square_without_its_corners():
    points = np.array(codedmod.stepped_constellation().points()) * 162.75 ** 0.5
    odd = range(-17, 18, 2)
    expected = {complex(x, y) for x in odd for y in odd
                if (abs(x) + abs(y) <= 24 if max(abs(x), abs(y)) <= 15
                    else min(abs(x), abs(y)) <= 5)}
    assert set(points.round(3)) == expected


@pytest.mark.parametrize("points", [64, 256])
def test_the_constellation_works_in_stock_blocks(points):
    constellation = codedmod.stepped_constellation(points)
    labels = bytes(byte % points for byte in random_bytes(5000))
    sent = run_blocks(labels, digital.constellation_encoder_bc(constellation))
    assert run_blocks(sent, digital.constellation_decoder_cb(constellation.base())) == labels
    turned = sent * np.exp(0.02j)
    assert run_blocks(turned,
                      digital.constellation_receiver_cb(constellation, 0.01, -1, 1)) == labels
    searched = digital.constellation_calcdist(constellation.points(), [], 4, 1,
                                              digital.constellation.NO_NORMALIZATION)
    ours, theirs = (run_blocks(noise(5000), digital.constellation_decoder_cb(each))
                    for each in (constellation, searched))
    assert ours == theirs


@pytest.mark.parametrize("points", [64, 256, 1024])
def test_conversion_keeps_the_labels(points):
    stepped, square = (codedmod.stepped_constellation(points, shape) for shape in (False, True))
    assert [stepped.decision_maker_v([point]) for point in stepped.points()] == list(range(points))
    assert list(run_blocks(square.points(), codedmod.stepped_converter(points))) == stepped.points()
    assert list(run_blocks(stepped.points(),
                           codedmod.stepped_converter(points, True))) == square.points()


def test_bad_settings_name_the_range():
    for make, words in [(lambda: codedmod.stepped_constellation(16), "64, 256 or 1024"),
                        (lambda: codedmod.stepped_converter(-1), "64, 256 or 1024"),
                        (lambda: codedmod.stepped_mapper(side="both"), "alternating, i, q or off"),
                        (lambda: codedmod.stepped_decoder(strength=4), "0 to 3"),
                        (lambda: codedmod.stepped_tx(length=256), "13 to 255"),
                        (lambda: arrays.Stepped().encode(np.zeros(239, np.uint8), [1]), "2 bytes")]:
        with pytest.raises(ValueError, match=words):
            make()
