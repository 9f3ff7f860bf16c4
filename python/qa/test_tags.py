# SPDX-License-Identifier: GPL-3.0-or-later
"""Codec blocks move tags to their new places, and scale length tags."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod as cm, digital, gr

from helpers import noise, random_bytes, run_blocks, run_graph

CLASSIC = "qpsk", "3*rs(40,30) rs(120,110)"
# An encoder, the way back, and how many items so many bytes become.
CODECS = {
    "rs": lambda: (cm.rs_encoder(204, 188), [cm.rs_decoder(204, 188)], 204, 188),
    "multilevel": lambda: (cm.multilevel_encoder(*CLASSIC), [cm.multilevel_decoder(*CLASSIC)],
                           1080, 200),
    "convolutional": lambda: (cm.convolutional_encoder("3/4"),
                              [digital.map_bb([256 - 64, 64]), cm.viterbi_decoder("3/4")], 32, 3),
    "path": lambda: (path := cm.path_encoder(50), [cm.path_decoder(50)], path.run_points(), 50),
    "stepped": lambda: (cm.stepped_mapper(), [cm.stepped_decoder()], 255, 239),
}


def tag(offset, key, value):
    return gr.python_to_tag((offset, pmt.intern(key), pmt.from_long(value), pmt.PMT_F))


def tags_in(sink):
    return sorted((each.offset, str(each.key), pmt.to_long(each.value)) for each in sink.tags())


def sink_for(block):
    size = block.output_signature().sizeof_stream_item(0)
    return blocks.vector_sink_b() if size == 1 else blocks.vector_sink_c()


@pytest.mark.parametrize("max_items", [10_000_000, 4096])
@pytest.mark.parametrize("name", CODECS)
def test_tags_follow_their_data_there_and_back(name, max_items):
    encoder, decoder, items, size = CODECS[name]()
    tags = [(0, "packet_len", 8 * size), (8 * size, "packet_len", 37), (8 * size + 37, "mark", 5),
            (8 * size + 37, "packet_len", 16 * size - 37)]
    data = list(random_bytes(48 * size))
    graph, coded, decoded = gr.top_block(), sink_for(encoder), blocks.vector_sink_b()
    source = blocks.vector_source_b(data, tags=[tag(*each) for each in tags])
    graph.connect(source, encoder, *decoder, decoded)
    graph.connect(encoder, coded)
    run_graph(graph, max_items)
    source.rewind()  # a second run must place them alike
    coded.reset()
    decoded.reset()
    run_graph(graph, max_items)
    short = -(-37 * items // size)
    assert tags_in(coded) == [
        (0, "packet_len", 8 * items), (8 * items, "packet_len", short),
        (8 * items + short, "mark", 5), (8 * items + short, "packet_len", 16 * items - short)]
    assert decoded.data() == data and tags_in(decoded) == tags


def test_the_diversity_detector_and_the_compact_words_scale_lengths_once():
    code = cm.diversity_code("qpsk")
    for chain, expected in (([cm.diversity_detector(code)], (5, "packet_len", 10)),
                            ([cm.predemapper([4] * 10), cm.bit_converter(4)],
                             (40, "packet_len", 80))):
        graph, sink, tags = gr.top_block(), blocks.vector_sink_b(), [tag(10, "packet_len", 20)]
        second = blocks.vector_source_c if len(chain) == 1 else blocks.vector_source_f
        graph.connect(blocks.vector_source_c(noise(40), tags=tags), *chain, sink)
        graph.connect(second([1] * 40, tags=tags), (chain[0], 1))
        run_graph(graph)
        assert tags_in(sink) == [expected]


@pytest.mark.parametrize("layout", [(1024, 900, 256, True), (64, 53, 0, False), (96, 40, 7, True)])
def test_the_ofdm_demodulator_equals_numpys_fft_and_undoes_the_modulator(layout):
    size, count, prefix, empty_dc = layout
    samples, bins = noise(3 * (size + prefix)), np.arange(count) - count // 2
    spectra = np.fft.fft(samples.reshape(3, -1)[:, prefix:])[:, bins + empty_dc * (bins >= 0)]
    assert np.allclose(run_blocks(samples, cm.ofdm_demodulator(*layout, 1)),
                       spectra.ravel() * count ** 0.5 / size, atol=1e-4)
    carriers = noise(3 * count)
    assert np.allclose(run_blocks(carriers, cm.ofdm_modulator(*layout, prefix // 2, 0.1),
                                  cm.ofdm_demodulator(*layout, 0.1)), carriers, atol=1e-4)
