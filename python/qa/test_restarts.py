# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks run again after their input has ended, go on after an interruption, and report failure."""

import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod as cm, gr

from helpers import TIMEOUT, numbered_packets, random_bytes, run_graph

SMALL_ISDBT = dict(mode=1, guard="1/32", partial=False, layers="13,qpsk,1/2,0")
SINKS = {1: blocks.vector_sink_b, 2: blocks.vector_sink_s, 8: blocks.vector_sink_c}


def isdbt_stages():
    settings = cm.isdbt_settings(**SMALL_ISDBT)
    return [cm.isdbt_multiplexer(settings), cm.isdbt_encoder(settings), cm.isdbt_framer(settings),
            cm.ofdm_modulator(2048, 1405, 64, False), cm.isdbt_synchronizer(), cm.isdbt_equalizer(),
            cm.isdbt_deinterleaver(), cm.isdbt_decoder(), cm.isdbt_selector()]


def link_stages():
    return [cm.link_packer(cm.link_settings("ldpc-8", True, interleave_ms=20)), cm.link_encoder(),
            cm.link_framer(), cm.ofdm_modulator(1024, 900, 256, True, 32), cm.link_synchronizer(),
            cm.link_deframer(), cm.link_decoder(), cm.link_unpacker()]


def burst_stages(encoder, demodulator):
    return [cm.burst_packer(1000, True), encoder, cm.burst_modulator(), cm.burst_synchronizer(),
            demodulator, cm.burst_unpacker()]


# Each chain takes transport packets, and gives them back.
MODEMS = {
    "link": lambda: [cm.link_transmitter(cm.link_settings("classic", True)), cm.link_receiver()],
    "link stages": link_stages,
    "isdbt": lambda: [cm.isdbt_multiplexer(settings := cm.isdbt_settings(**SMALL_ISDBT)),
                      cm.isdbt_transmitter(settings), cm.isdbt_receiver()],
    "isdbt stages": isdbt_stages,
    "packet": lambda: burst_stages(cm.packet_encoder(), cm.packet_demodulator()),
    "stepped": lambda: burst_stages(cm.stepped_encoder(), cm.stepped_demodulator()),
}
CODE = cm.diversity_code("qpsk")
OTHERS = {
    "diversity": lambda: [cm.burst_packer(), cm.diversity_encoder(CODE), cm.burst_modulator(2, 2),
                          cm.burst_synchronizer(), cm.diversity_demodulator()],
    "switch": lambda: [cm.burst_packer(), cm.diversity_encoder(CODE, 100, 6), cm.burst_modulator(),
                       cm.antenna_switch(2, 4), cm.burst_synchronizer(),
                       cm.diversity_demodulator()],
    "channel": lambda: [cm.burst_packer(), cm.stepped_encoder(), cm.burst_modulator(),
                        cm.burst_resampler(2, 3), cm.resampler(3, 2), cm.dc_remover(),
                        cm.front_end(),
                        cm.channel(cn_db=10, echoes=[(2.5, -6)], fading="rayleigh", doppler_hz=10)],
    "codes": lambda: [cm.scrambler(1000), cm.rs_encoder(255, 239), cm.rs_decoder(255, 239),
                      cm.convolutional_encoder("3/4"), cm.viterbi_decoder("7/8")],
    "points": lambda: [cm.stepped_mapper(), cm.stepped_converter(), cm.differential_coder(7),
                       cm.frequency_interleaver([2, 0, 1]), cm.time_interleaver([0, 5, 9], 64),
                       cm.stepped_decoder()],
    "ofdm": lambda: [cm.stepped_mapper(), cm.ofdm_modulator(), cm.ofdm_demodulator()],
    "path": lambda: [cm.path_encoder(50), cm.path_decoder(50, taps=[0.5], isolated=False)],
    "multilevel": lambda: [
        cm.multilevel_encoder(*(code := [cm.link_profiles()["classic"][key]
                                         for key in ("constellation", "levels")])),
        cm.multilevel_decoder(*code)],
    "soft bits": lambda: [cm.diversity_mapper(CODE), cm.predemapper([6] * 10), cm.bit_converter(6)],
}


def wire(graph, chain):
    """Joins all the ports that two neighbours share."""
    for writer, reader in zip(chain, chain[1:]):
        wanted = reader.input_signature().min_streams()
        for port in range(max(writer.output_signature().min_streams(), wanted)):
            size = writer.output_signature().sizeof_stream_item(port)
            sink = (reader, port) if port < wanted else blocks.null_sink(size)
            graph.connect((writer, port), sink)


@pytest.mark.parametrize("name", MODEMS | OTHERS)
def test_a_second_run_equals_the_first(name):
    chain, graph = (MODEMS | OTHERS)[name](), gr.top_block()
    source = blocks.vector_source_b(list(b"".join(numbered_packets(40))))
    wire(graph, [source, *chain])
    sinks = [SINKS[block.output_signature().sizeof_stream_item(0)]() for block in chain]
    for block, sink in zip(chain, sinks):
        graph.connect(block, sink)
    runs = []
    for _ in range(2):
        run_graph(graph)
        runs.append(([np.array(sink.data()).tobytes() for sink in sinks],
                     [block.status() for block in chain if hasattr(block, "status")]))
        source.rewind()
        for sink in sinks:
            sink.reset()
    assert all(runs[0][0])
    assert not [block.name() for block, first, second in zip(chain, runs[0][0], runs[1][0])
                if first != second]
    np.testing.assert_equal(runs[0][1], runs[1][1])


def test_a_file_reader_reads_its_extents_again(tmp_path):
    (tmp_path / "data").write_bytes(data := random_bytes(1000))
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    with open(tmp_path / "data", "rb") as file:
        graph.connect(cm.file_reader(file.fileno(), "bytes", 1, [(10, 500)]), sink)
    run_graph(graph)
    run_graph(graph)
    assert bytes(sink.data()) == 2 * data[10:510]


def without_filler(stream):
    """It also asserts that the packets are in step."""
    packets = np.frombuffer(stream, np.uint8, len(stream) // 188 * 188).reshape(-1, 188)
    assert (packets[:, 0] == 0x47).all()
    return packets[packets[:, 1] == 1].tobytes()


def unlock(graph):
    graph.lock()
    graph.unlock()


def stop_and_start(graph):
    graph.stop()
    graph.wait()
    graph.start()


@pytest.mark.parametrize("name", MODEMS)
def test_packets_are_good_again_after_each_interruption(name):
    """Nothing paces the flowgraph, so its buffers are full whenever GNU Radio empties them."""
    sent = numbered_packets(500)
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    wire(graph, [blocks.vector_source_b(list(b"".join(sent)), True), *MODEMS[name](), sink])
    graph.start()
    try:
        for interrupt in (unlock, stop_and_start, unlock, None):
            deadline = time.monotonic() + TIMEOUT
            while b"".join(sent) not in without_filler(bytes(sink.data())):
                assert time.monotonic() < deadline
                time.sleep(0.05)
            if interrupt:
                interrupt(graph)
                sink.reset()
    finally:
        graph.stop()
        graph.wait()
    cm.check_failures(graph)


def test_a_failure_reaches_the_caller_of_its_own_flowgraph_until_the_next_run():
    tag = gr.tag_utils.python_to_tag((0, pmt.intern("burst"), pmt.to_pmt({"bytes": 0})))
    source = blocks.vector_source_b([1] * 100, tags=[tag])
    broken, sound = gr.top_block(), gr.top_block()
    broken.connect(source, cm.packet_encoder(), blocks.null_sink(8))
    sound.connect(blocks.vector_source_b([1]), cm.packet_tx(), blocks.null_sink(8))
    run_graph(sound)
    with pytest.raises(RuntimeError, match="packet_encoder: a burst tag has an impossible length"):
        run_graph(broken)
        cm.check_failures(broken)
    cm.check_failures(sound)
    source.set_data([1] * 100, [])
    run_graph(broken)
    cm.check_failures(broken)
