# SPDX-License-Identifier: GPL-3.0-or-later
"""The link's profiles, interleaver, second stream and antennas, end to end."""

import os
import time
import zlib
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import command, load_fixture, load_json, random_bytes, run_blocks, run_graph

THRESHOLDS = {"ldpc-4": 1.5, "ldpc-8": 6.0, "ldpc-16": 12.2, "ldpc-24": 17.5, "ldpc-32": 22.5}
ECHO = [(20, -3)]


def channel(**settings):
    return codedmod.channel(8e6, bandwidth_hz=8e6 * 900 / 1024, frequency_offset_hz=37e3,
                            clock_offset_ppm=50, **settings)


def arrives(count, model, **options):
    data = random_bytes(count)
    return run_blocks(data, codedmod.link_tx(**options), model, codedmod.link_rx()) == data


@pytest.mark.parametrize("profile", THRESHOLDS)
def test_five_megabytes_in_noise_and_with_an_echo(profile):
    assert codedmod.link_profiles()[profile]["frame_bytes"] * 400 >= int(profile[5:]) * 1e6
    assert arrives(5_000_000, channel(cn_db=THRESHOLDS[profile]), profile=profile)
    assert arrives(5_000_000, channel(cn_db=THRESHOLDS[profile] + 4, echoes=ECHO), profile=profile)


@pytest.mark.parametrize("profile, cn_db", [("classic-8psk", 21), ("classic-16qam", 23),
                                            ("classic-64qam", 29)])
def test_the_coherent_classic_profiles_hold_an_echo(profile, cn_db):
    assert arrives(500_000, channel(cn_db=cn_db, echoes=ECHO), profile=profile)


def test_interleaving_holds_in_urban_fading():
    def fading():
        return channel(cn_db=14, fading="tu6", doppler_hz=50)

    assert arrives(3_000_000, fading(), interleave_ms=200)
    assert not arrives(1_000_000, fading())


@pytest.mark.parametrize("start", [0, 1_000_000, 1_430_000, 1_600_000])
def test_interleaving_bridges_a_dropout_of_5_ms(start):
    data = random_bytes(210_000)
    signal = run_blocks(data, codedmod.link_tx(interleave_ms=200))
    signal[start:start + 40_000] = 0
    assert run_blocks(signal, channel(cn_db=12, signal_power=0.062), codedmod.link_rx()) == data


def test_two_streams_and_two_antennas_from_the_command_line():
    video, sound = random_bytes(200_000), random_bytes(9000, 2)
    Path("video").write_bytes(video)
    Path("sound").write_bytes(sound)
    command("tx link video a.cf32 b.cf32 --profile ldpc-24 --second sound --interleave-ms 30")
    first, second = (np.fromfile(name, np.complex64) for name in ("a.cf32", "b.cf32"))
    (first + 0.5j * second).tofile("x.cf32")
    (first - second).tofile("y.cf32")
    command("rx link x.cf32 y.cf32 video2 --second sound2 --stats rx.json")
    assert (Path("video2").read_bytes(), Path("sound2").read_bytes()) == (video, sound)
    status = load_json("rx.json")
    assert (status["tx_antennas"], status["interleave_ms"]) == (2, 40)

    command("channel y.cf32 weak.cf32 --cn 5")
    assert "lost 200,000 bytes" in command("rx link weak.cf32 video2 --second sound2", 1).stderr
    assert Path("sound2").read_bytes() == sound


def test_messages_change_the_profile_and_the_user_bytes():
    data, receiver = random_bytes(3_000_000), codedmod.link_rx()
    transmitter = codedmod.link_tx("ldpc-4", user_bytes=b"first", interleave_ms=40)
    sink, heard = blocks.vector_sink_b(), blocks.message_debug()

    class Controller(gr.basic_block):
        """Answers the first user bytes that arrive."""

        def __init__(self):
            super().__init__("controller", None, None)
            self.message_port_register_in(pmt.intern("in"))
            self.set_msg_handler(pmt.intern("in"), self.answer)
            for port in ("profile", "user_bytes"):
                self.message_port_register_out(pmt.intern(port))

        def answer(self, message):
            self.message_port_pub(pmt.intern("profile"), pmt.intern("no such profile"))
            self.message_port_pub(pmt.intern("profile"), pmt.intern("ldpc-32"))
            self.message_port_pub(pmt.intern("user_bytes"), pmt.init_u8vector(4, list(b"next")))

    graph, controller = gr.top_block(), Controller()
    graph.connect(blocks.vector_source_b(np.frombuffer(data, np.uint8)), transmitter, receiver,
                  sink)
    graph.msg_connect(receiver, "user_bytes", controller, "in")
    graph.msg_connect(receiver, "user_bytes", heard, "store")
    for port in ("profile", "user_bytes"):
        graph.msg_connect(controller, port, transmitter, port)
    run_graph(graph)
    assert bytes(sink.data()) == data and receiver.status()["profile"] == "ldpc-32"
    assert [bytes(pmt.u8vector_elements(pmt.cdr(heard.get_message(i))))
            for i in range(heard.num_messages())] == [b"first\0\0\0", b"next\0\0\0\0"]


def test_the_stages_make_the_same_signal_and_decode_it():
    data = random_bytes(100_000)
    options = dict(profile="ldpc-16", interleave_ms=200, stream_seed=1)
    signal = run_blocks(data, codedmod.link_packer(codedmod.link_settings(**options)),
                        codedmod.link_encoder(), codedmod.link_framer(), codedmod.ofdm_modulator())
    assert np.array_equal(signal, run_blocks(data, codedmod.link_tx(**options)))

    signal[800_000:840_000] = 0
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    deframer, decoder = codedmod.link_deframer(), codedmod.link_decoder()
    graph.connect(blocks.vector_source_c(signal), codedmod.link_synchronizer(), deframer, decoder,
                  codedmod.link_unpacker(), sink)
    graph.connect((deframer, 1), (decoder, 1))
    run_graph(graph)
    assert bytes(sink.data()) == data


@pytest.mark.parametrize("profile", ["classic", "ldpc-8"])
def test_the_general_blocks_can_replace_the_encoder(profile):
    data, coding = random_bytes(50_000), codedmod.link_profiles()[profile]
    assert data == run_blocks(
        data, codedmod.link_packer(codedmod.link_settings(profile)),
        codedmod.scrambler(coding["frame_bytes"]),
        codedmod.multilevel_encoder(coding["constellation"], coding["levels"]),
        codedmod.frequency_interleaver(codedmod.link_permutation(profile)),
        codedmod.link_framer(), codedmod.ofdm_modulator(), codedmod.link_rx())


def test_a_recording_of_format_version_2_decodes():
    graph, receiver = gr.top_block(), codedmod.link_rx(streams=2)
    sinks = blocks.vector_sink_b(), blocks.vector_sink_b()
    graph.connect(blocks.vector_source_c(load_fixture("link_v2_mixed")), receiver, sinks[0])
    graph.connect((receiver, 1), sinks[1])
    run_graph(graph)
    assert [bytes(sink.data()) for sink in sinks] == [bytes(i * i % 251 for i in range(count))
                                                      for count in (5000, 3000)]


def test_every_profile_keeps_its_code():
    """A recording of each would be large. Their points pin them as well."""
    crcs = {}
    for name, coding in codedmod.link_profiles().items():
        points = run_blocks(bytes(i * i % 251 for i in range(coding["block_bytes"])),
                            codedmod.multilevel_encoder(coding["constellation"], coding["levels"]))
        crcs[name] = zlib.crc32(np.round(20 * points.view(np.float32)).astype(np.int8))
    assert crcs.items() >= {
        "classic": 0x924B3AA1, "classic-8psk": 0x7EE283F3, "classic-16qam": 0xD0B94B70,
        "classic-64qam": 0xAFC5C88B, "ldpc-4": 0x0920A4F9, "ldpc-8": 0x9DBBEF59,
        "ldpc-16": 0x628D1594, "ldpc-24": 0xEE6CA217, "ldpc-32": 0x7E91BCF7,
    }.items()


@pytest.mark.parametrize("first, then", [("ldpc-8", "classic"), ("classic", "classic-16qam")])
def test_a_change_between_differential_and_coherent_frames_loses_nothing(first, then):
    data, sink = random_bytes(400_000), blocks.vector_sink_b()
    transmitter, receiver = codedmod.link_tx(first, interleave_ms=60), codedmod.link_rx()
    outlet, inlet = os.pipe()
    graph = gr.top_block()
    graph.connect(codedmod.file_reader(outlet, "bytes"), transmitter, receiver, sink)
    os.close(outlet)
    graph.start()
    with open(inlet, "wb") as pipe:
        pipe.write(data[:250_000])
        while not sink.data():
            time.sleep(0.01)
        transmitter.set_profile(then)
        pipe.write(data[250_000:])
    graph.wait()
    assert bytes(sink.data()) == data and receiver.status()["profile"] == then
