# SPDX-License-Identifier: GPL-3.0-or-later
"""Our FECAPI objects in gr-fec's own blocks, and against its own codes."""

import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, fec, gr

from helpers import TIMEOUT, run_graph

FRAME_BITS = 800
MODES = [fec.CC_STREAMING, fec.CC_TERMINATED, fec.CC_TRUNCATED, fec.CC_TAILBITING]
# The arguments of each pair, and a noise level at which over 0.1% of the code bits are wrong.
CODES = {"convolutional": ((FRAME_BITS, [79, 109], fec.CC_TAILBITING), 0.5),
         "rs": ((132, 100), 0.36), "ldpc": ((FRAME_BITS, 0.5), 0.6)}


def objects(code):
    decoder = "viterbi" if code == "convolutional" else code
    return (getattr(codedmod, f"fec_{code}_encoder")(*CODES[code][0]),
            getattr(codedmod, f"fec_{decoder}_decoder")(*CODES[code][0]))


def random_bits(count):
    return np.random.default_rng(1).integers(0, 2, count).tolist()


def noisy(bits, deviation):
    return (2.0 * np.array(bits) - 1 + np.random.default_rng(2).normal(0, deviation, len(bits)))


def through(source, block):
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(source, block, sink)
    run_graph(graph)
    return sink


def encode(encoder, bits, puncturing="11"):
    return through(blocks.vector_source_b(bits),
                   fec.extended_encoder(encoder, None, puncturing)).data()


def decode(decoder, soft, puncturing="11"):
    return through(blocks.vector_source_f(soft),
                   fec.extended_decoder(decoder, None, puncpat=puncturing)).data()


def reply(block, vector):
    """To one PDU, while the flowgraph goes on running."""
    graph, store = gr.top_block(), blocks.message_debug()
    graph.msg_connect(block, "out", store, "store")
    graph.start()
    block.to_basic_block()._post(pmt.intern("in"), pmt.cons(pmt.make_dict(), vector))
    deadline = time.monotonic() + TIMEOUT
    while not store.num_messages() and time.monotonic() < deadline:
        time.sleep(0.002)
    graph.stop()
    graph.wait()
    return pmt.u8vector_elements(pmt.cdr(store.get_message(0)))


@pytest.mark.parametrize("code", CODES)
def test_streams_come_back_corrected(code):
    encoder, decoder = objects(code)
    bits = random_bits(20 * FRAME_BITS)
    sent = encode(encoder, bits)
    soft = noisy(sent, CODES[code][1])
    assert np.mean((soft > 0) != sent) > 1e-3
    assert decode(decoder, soft) == bits


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("code", CODES)
def test_a_lone_pdu_comes_out_at_once(code, packed):
    encoder, decoder = objects(code)
    for length in (100, 300, 7):
        bits = random_bits(8 * length)
        data = np.packbits(bits).tolist() if packed else bits
        sent = reply(fec.async_encoder(encoder, packed, False, False),
                     pmt.init_u8vector(len(data), data))
        sent = np.unpackbits(np.array(sent, np.uint8)) if packed else sent
        soft = noisy(sent, CODES[code][1]).tolist()
        heard = reply(fec.async_decoder(decoder, packed, False),
                      pmt.init_f32vector(len(soft), soft))
        filler = 0 if code == "convolutional" else -length % 100 * (1 if packed else 8)
        assert heard == data + filler * [0]


def test_the_longest_pdu_fits_the_async_encoders_memory_with_its_filler():
    encoder = codedmod.fec_rs_encoder()
    sent = reply(fec.async_encoder(encoder, True), pmt.init_u8vector(1500, 1500 * [1]))
    assert len(sent) == 7 * 255 <= encoder.rate() * 1500


@pytest.mark.parametrize("code", CODES)
def test_tagged_packets_keep_their_lengths(code):
    encoder, decoder = objects(code)
    bits = random_bits(3 * FRAME_BITS)
    tags = [gr.python_to_tag((offset, pmt.intern("n"), pmt.from_long(length), pmt.PMT_F))
            for offset, length in ((0, 2 * FRAME_BITS), (2 * FRAME_BITS, FRAME_BITS))]
    sent = through(blocks.vector_source_b(bits, tags=tags),
                   fec.extended_tagged_encoder(encoder, "11", "n"))
    heard = through(blocks.vector_source_f(noisy(sent.data(), CODES[code][1]), tags=sent.tags()),
                    fec.extended_tagged_decoder(decoder, lentagname="n"))
    assert heard.data() == bits
    assert [pmt.to_long(tag.value) for tag in heard.tags()] == [2 * FRAME_BITS, FRAME_BITS]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("frame_bits, polynomials, padded", [
    (2048, [79, 109], False), (83, [109, 79], True), (17001, [79, -109], False),
    (8, [-109, 79], True)])
def test_the_convolutional_code_is_that_of_cc_encoder(frame_bits, polynomials, padded, mode):
    bits = random_bits(frame_bits * (3 + 2000 // frame_bits))
    sent = encode(fec.cc_encoder_make(frame_bits, 7, 2, polynomials, 0, mode, padded), bits)
    settings = frame_bits, polynomials, mode, padded
    assert encode(codedmod.fec_convolutional_encoder(*settings), bits) == sent
    soft = np.append(noisy(sent, 0.4), np.zeros(300 * (mode == fec.CC_STREAMING)))
    assert decode(codedmod.fec_viterbi_decoder(*settings), soft)[:len(bits)] == bits


def test_a_terminated_pdu_of_cc_encoder_comes_out_at_once():
    bits = random_bits(FRAME_BITS)
    soft = noisy(encode(fec.cc_encoder_make(FRAME_BITS, 7, 2, [79, 109], 0, fec.CC_TERMINATED),
                        bits), 0.5).tolist()
    decoder = fec.async_decoder(codedmod.fec_viterbi_decoder(mode=fec.CC_TERMINATED), False)
    assert reply(decoder, pmt.init_f32vector(len(soft), soft)) == bits


@pytest.mark.parametrize("pattern, deviation", [("11", 0.8), ("1101", 0.65), ("110110", 0.56),
                                                ("1101100110", 0.5)])
def test_the_viterbi_object_errs_no_more_than_cc_decoder_however_punctured(pattern, deviation):
    bits = random_bits(105 * 2048)
    soft = noisy(encode(fec.cc_encoder_make(2048, 7, 2, [79, 109]), bits, pattern), deviation)
    ours, theirs = (np.not_equal(decode(decoder, soft, pattern)[:190_000], bits[:190_000]).sum()
                    for decoder in (codedmod.fec_viterbi_decoder(),
                                    fec.cc_decoder.make(2048, 7, 2, [79, 109])))
    assert 0 < ours <= 1.15 * theirs < 5000


def test_the_reed_solomon_words_are_those_of_gr_dtv():
    from gnuradio import dtv
    bits = random_bits(8 * 188)
    graph, sink = gr.top_block(), blocks.vector_sink_b(204)
    graph.connect(blocks.vector_source_b(np.packbits(bits).tolist(), vlen=188),
                  dtv.dvbt_reed_solomon_enc(2, 8, 0x11D, 255, 239, 8, 51, 1), sink)
    run_graph(graph)
    assert np.packbits(encode(codedmod.fec_rs_encoder(204, 188), bits)).tolist() == sink.data()


@pytest.mark.parametrize("settings", [(8, 0.5), (8112, 0.25), (29200, 0.9), (8000, 0.9)])
def test_ldpc_frames_of_every_size_and_rate(settings):
    bits = random_bits(2 * settings[0])
    sent = encode(codedmod.fec_ldpc_encoder(*settings), bits)
    assert len(sent) / 2 == pytest.approx(max(settings[0] / settings[1], settings[0] + 888), abs=48)
    assert decode(codedmod.fec_ldpc_decoder(*settings), 1e-3 * noisy(sent, 0.36)) == bits


@pytest.mark.parametrize("name, settings, words", [
    ("viterbi", (0,), "frame_bits"), ("viterbi", (8, [79, 79]), "79 and 109"),
    ("viterbi", (8, [79]), "two"), ("viterbi", (8, [79, 109], 9), "mode"),
    ("rs", (256, 200), "length"), ("ldpc", (801,), "multiple of 8"), ("ldpc", (8, 1), "code_rate")])
def test_bad_settings_are_refused(name, settings, words):
    with pytest.raises(ValueError, match=words):
        getattr(codedmod, f"fec_{name}_decoder")(*settings)
