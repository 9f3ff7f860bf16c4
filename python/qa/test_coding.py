# SPDX-License-Identifier: GPL-3.0-or-later
"""The Reed-Solomon and multilevel blocks."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, dtv, gr

CLASSIC = ("qpsk", "3*rs(40,30) rs(120,110)")
SOURCES = {"uint8": blocks.vector_source_b, "float32": blocks.vector_source_f,
           "complex64": blocks.vector_source_c}


def through(chain, *inputs, marks=(), max_items=10**7):
    """Runs a chain of blocks. Every input has a tag "mark" at `marks`. Returns items and tags."""
    tags = [gr.tag_utils.python_to_tag((at, pmt.intern("mark"), pmt.from_long(at))) for at in marks]
    is_bytes = chain[-1].output_signature().sizeof_stream_item(0) == 1
    sink = blocks.vector_sink_b() if is_bytes else blocks.vector_sink_c()
    graph = gr.top_block()
    for port, items in enumerate(inputs):
        graph.connect(SOURCES[items.dtype.name](items.tolist(), tags=tags), (chain[0], port))
    graph.connect(*chain, sink)
    graph.run(max_items)
    found = sorted((tag.offset, str(tag.key), pmt.to_long(tag.value)) for tag in sink.tags())
    return np.array(sink.data(), np.uint8 if is_bytes else np.complex64), found


def random_bytes(count):
    return np.random.default_rng(1).integers(0, 256, count, np.uint8)


@pytest.mark.parametrize("max_items", [1, 10**7])
def test_blocks_and_their_tags_pass_however_the_stream_is_cut(max_items):
    data = random_bytes(200 * 150)
    encoder = codedmod.multilevel_encoder(*CLASSIC)
    assert (encoder.block_bytes(), encoder.block_points()) == (200, 1080)
    points, tags = through([encoder], data, marks=[0, 200, 29800], max_items=max_items)
    marks = [tag[0] for tag in tags]
    assert marks == [0, 1080, 149 * 1080]
    decoded, tags = through([codedmod.multilevel_decoder(*CLASSIC)], points, marks=marks,
                            max_items=max_items)
    assert np.array_equal(decoded, data)
    assert [tag[:2] for tag in tags] == [(0, "mark"), (200, "mark"), (29800, "mark")]


def test_verdicts_mark_the_blocks_that_are_not_clean():
    data = random_bytes(200 * 5)
    points, _ = through([codedmod.multilevel_encoder(*CLASSIC)], data)
    points[1080:1082] *= -1
    points[2160:2160 + 8 * 9] = np.nan
    points[3240:4320] = 0
    decoded, tags = through([codedmod.multilevel_decoder(*CLASSIC)], points)
    verdict = codedmod.verdict
    assert tags == [(200, "verdict", verdict.corrected), (400, "verdict", verdict.doubtful),
                    (600, "verdict", verdict.failed)]
    assert np.array_equal(decoded[:600], data[:600])
    _, tags = through([codedmod.multilevel_decoder(*CLASSIC, "none")], points)
    assert tags[1] == (400, "verdict", verdict.failed)


def test_weights_are_used_and_their_tags_are_not():
    data = random_bytes(200 * 3)
    points, _ = through([codedmod.multilevel_encoder(*CLASSIC)], data)
    weights = np.ones(len(points), np.float32)
    points[::10] *= 5j
    weights[::10] = 0.001
    decoded, tags = through([codedmod.multilevel_decoder(*CLASSIC)], points, weights, marks=[1079])
    assert np.array_equal(decoded, data)
    assert tags == [(199, "mark", 1079)]
    assert not np.array_equal(through([codedmod.multilevel_decoder(*CLASSIC)], points)[0], data)


@pytest.mark.parametrize("code", [("bpsk", "uncoded(1048576)"), ("bpsk", "8*repetition(131072)"),
                                  ("256qam", "uncoded(1)" + " uncoded" * 7)])
def test_the_largest_and_smallest_blocks_pass(code):
    encoder = codedmod.multilevel_encoder(*code)
    data = random_bytes(2 * encoder.block_bytes())
    assert np.array_equal(through([encoder, codedmod.multilevel_decoder(*code)], data)[0], data)


def test_rs_encoder_equals_that_of_gr_dtv():
    data = random_bytes(188 * 8)
    peer = [blocks.stream_to_vector(1, 188),
            dtv.dvbt_reed_solomon_enc(2, 8, 0x11D, 255, 239, 8, 51, 1),
            blocks.vector_to_stream(1, 204)]
    words, _ = through([codedmod.rs_encoder(204, 188)], data)
    assert len(words) == 204 * 8
    assert np.array_equal(words, through(peer, data)[0])


def test_rs_decoder_corrects_errors_and_erasures_and_reports_them():
    data = random_bytes(188 * 4)
    words, _ = through([codedmod.rs_encoder(204, 188)], data)
    erased = np.zeros_like(words)
    words[204:212] ^= 1
    words[408:424] ^= 2
    erased[408:424] = 1
    decoded, tags = through([codedmod.rs_decoder(204, 188)], words, erased)
    assert np.array_equal(decoded, data)
    assert tags == [(188, "corrected", 8), (376, "corrected", 16)]
    decoded, tags = through([codedmod.rs_decoder(204, 188)], words)
    assert tags == [(188, "corrected", 8), (376, "corrected", -1)]
    assert np.array_equal(decoded[376:564], words[408:596])


@pytest.mark.parametrize("block, arguments, words", [
    (codedmod.multilevel_encoder, ("qpsk", "rs(40,30)"), "qpsk has 2"),
    (codedmod.multilevel_encoder, ("qpsk", "x" + "é" * 30), "ASCII"),
    (codedmod.multilevel_decoder, ("32qam", "uncoded(8)"), "256qam"),
    (codedmod.rs_encoder, (20, 10, 4), "< 16"),
    (codedmod.rs_decoder, (204, 188, 8, 0x11B), "primitive"),
])
def test_bad_parameters_name_the_range(block, arguments, words):
    with pytest.raises(ValueError, match=words):
        block(*arguments)
