# SPDX-License-Identifier: GPL-3.0-or-later
"""Stepped QAM in bursts."""

from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import (command, load_fixture, load_json, noise, pipeline, random_bytes, refused,
                     run_blocks, run_graph)


def channel(**settings):
    return codedmod.channel(1e6, **dict(bandwidth_hz=5e5, signal_power=0.0625, clock_offset_ppm=20,
                                        frequency_offset_hz=500, delay_samples=0.37) | settings)


def post(block, port, packets):
    for packet in packets:
        block._post(pmt.intern(port),
                    pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(packet), list(packet))))


def stored(store):
    return [bytes(pmt.u8vector_elements(pmt.cdr(store.get_message(i))))
            for i in range(store.num_messages())]


def transmit(data, messages=(), packet_bytes=1000, **options):
    encoder = codedmod.stepped_encoder(**options)
    post(encoder, "side", messages)
    return run_blocks(data, codedmod.burst_packer(packet_bytes), encoder,
                      codedmod.burst_modulator())


def receive(signal, *chain):
    """Returns the data, the side channel's messages and the status."""
    graph, receiver = gr.top_block(), codedmod.stepped_rx()
    data, side = blocks.vector_sink_b(), blocks.message_debug()
    graph.connect(blocks.vector_source_c(signal), *chain, receiver, data)
    graph.msg_connect(receiver, "side", side, "store")
    run_graph(graph)
    return bytes(data.data()), stored(side), receiver.status()


def test_a_megabyte_arrives_whole_at_32_5_db():
    data, receiver = random_bytes(1 << 20), codedmod.stepped_rx()
    assert run_blocks(data, codedmod.stepped_tx(), channel(cn_db=32.5), receiver) == data
    status = receiver.status()
    assert status["corrections"] and status["packets_corrected"] and not status["words_failed"]
    assert status["mer_db"] == pytest.approx(32.3, abs=0.2)


@pytest.mark.parametrize("ppm, options", [
    (100, dict(points=1024)), (-100, dict(points=1024, modulus=4, length=100, side="q")),
    (100, dict(points=64, length=13)), (100, dict(strength=1, side="off")),
    (100, dict(points=1024, modulus=16, strength=3)), (-100, dict(points=64, strength=3)),
    (-100, dict(strength=0, square=True))], ids=str)
def test_pdus_of_every_length_arrive_back_to_back(ppm, options):
    lengths = (*range(1, 40), *range(292, 298), *range(2384, 2390), 65535, 1)
    packets = [random_bytes(length, length) for length in lengths]
    graph, heard, packer = gr.top_block(), blocks.message_debug(), codedmod.burst_pdu_packer()
    receiver = codedmod.stepped_rx(pdus=True)
    graph.connect(packer, codedmod.stepped_encoder(**options), codedmod.burst_modulator(),
                  channel(cn_db=39, clock_offset_ppm=ppm), receiver)
    graph.msg_connect(receiver, "pdus", heard, "store")
    post(packer, "pdus", packets)
    packer._post(pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1)))
    run_graph(graph)
    assert stored(heard) == packets
    assert receiver.status()["points"] == options.get("points", 256)


@pytest.mark.parametrize("settings", [
    dict(echoes=[(3, -10)]), dict(echoes=[(-9, -20), (21, -15, 90)]), dict(gain_db=-100, dc=0.1j),
    dict(invert=True, frequency_offset_hz=-25e3)], ids=str)
def test_1024_points_through_echoes_and_offsets(settings):
    data = random_bytes(30_000)
    assert run_blocks(data, codedmod.stepped_tx(points=1024),
                      channel(cn_db=43, clock_offset_ppm=100, **settings),
                      codedmod.stepped_rx()) == data


def test_the_settings_may_change_from_burst_to_burst():
    signals = [transmit(bytes([points % 251]) * 500, points=points) for points in (64, 1024, 256)]
    assert receive(np.concatenate(signals))[0] == b"\x40" * 500 + b"\x14" * 500 + b"\x05" * 500


@pytest.mark.parametrize("options", [dict(), dict(points=1024, modulus=4, side="i"),
                                     dict(points=1024, modulus=4, strength=3),
                                     dict(points=1024, modulus=16, length=30),
                                     dict(points=64, strength=1, length=30, packet_bytes=20)],
                         ids=str)
def test_side_messages_cross_bursts(options):
    messages = [b"\xff" * 1024, b"\x7e", bytes(3), *(random_bytes(n, n) for n in range(1, 12))]
    data = random_bytes(24_000 if "length" in options else 170_000)
    signal = transmit(data, [b"", bytes(1025), *messages], **options)
    received, heard, status = receive(signal, channel(cn_db=40))
    assert received == data and heard == messages
    assert (status["side_messages_good"], status["side_messages_failed"]) == (len(messages), 0)


def test_side_messages_wait_until_the_queue_has_room():
    messages = [random_bytes(1024, n) for n in range(20)]
    signal = transmit(random_bytes(30_000), messages, points=1024, modulus=4, length=16)
    assert receive(signal)[1] == messages


@pytest.mark.parametrize("fault", ["noise", "nan", "head"])
def test_a_fault_costs_its_own_packet_and_side_message(fault):
    data, messages = random_bytes(10_000), [random_bytes(22, n) for n in range(3)]
    signal = transmit(data, messages)
    start = 4 * len(signal) // 10 + (0 if fault == "head" else 1200)
    signal[start:][:700] = np.nan if fault == "nan" else 0.25 * noise(700)
    received, heard, status = receive(signal)
    assert received == data[:4000] + bytes(1000) + data[5000:]
    assert heard == messages[::2] and status["side_messages_failed"]


def test_other_systems_are_counted_and_left_alone():
    received, _, status = receive(run_blocks(bytes(2500), codedmod.packet_tx()))
    assert not received and status["bursts_unsupported"] == 3


@pytest.mark.parametrize("size, points", [(0, 64), (1, 256), (30_000, 1024)])
def test_the_commands(size, points):
    Path("data").write_bytes(random_bytes(size))
    options = f"--sps 4 --points {points} --length 127"
    assert pipeline(f"tx stepped data - {options}", "channel - - --esn0 41 --cfo 1k --backoff 12",
                    f"rx stepped - copy {options} --stats rx.json") == [0, 0, 0]
    assert Path("copy").read_bytes() == random_bytes(size)
    assert load_json("rx.json")["points"] == points


def test_refusals_the_demo_and_ber():
    Path("data").write_bytes(b"x")
    refused("tx stepped data x.cf32 --points 128", "64, 256, 1024")
    refused("tx stepped data x.cf32 --length 12", "13 to 255")
    refused("tx stepped data x.cf32 --points 64 --modulus 8", "4 for 64")
    command("demo stepped")
    command("ber stepped --codec --square --strength 0 --esn0 28 --workers 1 -o square.csv")
    words, errors = Path("square.csv").read_text().splitlines()[-1].split(",")[2:4]
    assert int(errors) / int(words) == pytest.approx(6.0e-3, rel=0.05)  # 15/8 Q(2.725)


def test_a_recording_of_format_version_1_decodes():
    received, heard, _ = receive(load_fixture("stepped_v1"))
    assert received == 3 * bytes(i * i % 251 for i in range(1500))
    assert heard == 3 * [b"side"]


def test_the_triple_code_and_z16_are_pinned():
    assert run_blocks(load_fixture("stepped_v1_triple_z16"), codedmod.stepped_rx()) == (
        random_bytes(400))
