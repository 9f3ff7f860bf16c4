# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem and the front end that the single-carrier systems share."""

import time
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import (TIMEOUT, command, load_fixture, load_json, noise, pipeline, random_bytes,
                     refused, run_blocks, run_graph)

SEVERE = [(-2, -6.03), (2, -6.03)]  # 0.407, 0.815, 0.407
HEAD = 2 * 372


def channel(**settings):
    return codedmod.channel(1e6, **dict(bandwidth_hz=5e5, signal_power=0.0625, clock_offset_ppm=20,
                                        frequency_offset_hz=500, delay_samples=0.37) | settings)


def receive(signal, *chain, **options):
    receiver = codedmod.packet_rx(**options)
    return run_blocks(signal, *chain, receiver), receiver.status()


def send_pdus(packets, *chain, **options):
    """Returns the PDUs that come out, and the samples that went in."""
    graph, heard, samples = gr.top_block(), blocks.message_debug(), blocks.vector_sink_c()
    packer, modulator = codedmod.burst_pdu_packer(), codedmod.burst_modulator()
    receiver = codedmod.packet_rx(pdus=True)
    graph.connect(packer, codedmod.packet_encoder(**options), modulator, *chain, receiver)
    graph.connect(modulator, samples)
    graph.msg_connect(receiver, "pdus", heard, "store")
    for packet in packets:
        packer._post(pmt.intern("pdus"),
                     pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(packet), list(packet))))
    packer._post(pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1)))
    run_graph(graph)
    messages = [heard.get_message(i) for i in range(heard.num_messages())]
    return [(pmt.to_python(pmt.car(each)), bytes(pmt.u8vector_elements(pmt.cdr(each))))
            for each in messages], samples


@pytest.mark.parametrize("delay", [0, 0.5, 1.3])
def test_the_severe_channel_at_22_5_db(delay):
    _, status = receive(random_bytes(100_000), codedmod.packet_tx(packet_bytes=100),
                        channel(cn_db=22.5, echoes=SEVERE, delay_samples=delay))
    assert status["packets_good"] > 990
    assert status["cn_db"] == pytest.approx(22.5, abs=1.2)
    assert status["frequency_offset_hz"] == pytest.approx(500, abs=40)


@pytest.mark.parametrize("echoes", [[(7, 3)], [(-9, -2), (12.5, -3, 90)], [(58, -3)], [(-40, -9)]],
                         ids=str)
def test_precursors_and_long_or_stronger_echoes(echoes):
    data = random_bytes(20_000)
    assert receive(data, codedmod.packet_tx(), channel(cn_db=27, echoes=echoes))[0] == data


@pytest.mark.parametrize("options", [
    dict(), dict(constellation="64qam", termination_points=15), dict(reed_solomon=True),
    dict(constellation="128cross", termination_points=0), dict(constellation="16qam", coded=False),
    dict(constellation="64qam", coded=False, reed_solomon=True)], ids=str)
def test_pdus_of_every_length_arrive_back_to_back(options):
    packets = [random_bytes(length, length) for length in (*range(1, 40), 124, 125, 236, 65535, 1)]
    heard, _ = send_pdus([b"", bytes(65536), *packets], channel(cn_db=35, clock_offset_ppm=100),
                         **options)
    assert [packet for _, packet in heard] == packets
    assert [metadata["sequence"] for metadata, _ in heard] == list(range(len(packets)))
    assert heard[-2][0]["mer_db"] == pytest.approx(35, abs=1)


def test_bursts_carry_the_tags_that_radios_expect():
    _, sink = send_pdus([bytes(10), bytes(3000)])
    places = {key: [tag.offset for tag in sink.tags() if str(tag.key) == key]
              for key in ("tx_sob", "tx_eob", "packet_len")}
    lengths = [pmt.to_long(tag.value) for tag in sink.tags() if str(tag.key) == "packet_len"]
    assert places["tx_sob"] == places["packet_len"] == [0, lengths[0]]
    assert places["tx_eob"] == [lengths[0] - 1, len(sink.data()) - 1]
    assert sum(lengths) == len(sink.data()) and max(map(abs, sink.data())) < 1


@pytest.mark.parametrize("settings", [
    dict(gain_db=-120), dict(gain_db=120, dc=2 - 1j), dict(invert=True, frequency_offset_hz=-25e3),
    dict(frequency_offset_hz=25e3, dc=0.5), dict(frequency_offset_hz=0, dc=0.3),
    dict(frequency_offset_hz=3906)], ids=str)
def test_any_level_dc_offset_and_inversion(settings):
    data = random_bytes(10_000)
    received, status = receive(data, codedmod.packet_tx(), channel(cn_db=22, **settings))
    assert received == data and status["inverted"] == settings.get("invert", False)


def test_taps_are_followed_through_a_long_packet():
    data = random_bytes(30_000)
    signal = run_blocks(data, codedmod.packet_tx(packet_bytes=30_000))
    time = np.linspace(0, 1, len(signal))
    changing = (signal + 0.5 * np.exp(3j * time) * np.roll(signal, 2)) * np.exp(60j * time ** 2)
    assert receive(changing, channel(cn_db=30))[0] == data


@pytest.mark.parametrize("fault", ["header", "preamble", "nan", "dropped", "gain"])
def test_a_fault_costs_its_own_packet_alone(fault):
    data = random_bytes(5000)
    signal = run_blocks(data, codedmod.packet_tx())
    start = 2 * len(signal) // 5
    if fault in ("header", "preamble"):
        signal[start + (400 if fault == "header" else 0):][:340] = 0.25 * noise(340)
    elif fault == "nan":
        signal[start + 2000:][:100] = np.nan
    elif fault == "dropped":
        signal = np.delete(signal, slice(start + HEAD + 100, start + HEAD + 3001))
    else:
        signal[start + 2000:] *= 100
    assert receive(signal)[0] == data[:2000] + bytes(1000) + data[3000:]


def test_100_million_samples_of_noise_give_nothing():
    graph, receiver = gr.top_block(), codedmod.packet_rx()
    graph.connect(blocks.null_source(gr.sizeof_gr_complex),
                  blocks.head(gr.sizeof_gr_complex, 10 ** 8),
                  codedmod.channel(cn_db=0, signal_power=1), receiver, blocks.null_sink(1))
    run_graph(graph)
    status = receiver.status()
    assert (status["samples"], status["bursts_found"]) == (10 ** 8, 0)


def test_dc_and_tones_trigger_nothing():
    for signal in (np.ones(300_000), np.exp(0.1j * np.arange(300_000)) + 0.01 * noise(300_000)):
        _, status = receive(signal)
        assert status["bursts_found"] == status["headers_unreadable"] == 0


def test_the_scheduler_may_cut_the_stream_anywhere():
    signal = run_blocks(random_bytes(20_000), codedmod.packet_tx(packet_bytes=200),
                        channel(cn_db=15))
    whole, status = receive(signal)
    assert 5 < status["packets_good"] < 95
    assert run_blocks(signal, codedmod.packet_rx(), max_items=333) == whole


@pytest.mark.parametrize("size", [0, 1, 3000])
def test_the_commands(size):
    Path("data").write_bytes(random_bytes(size))
    assert pipeline("tx packet data - --sps 5 --uncoded --packet-bytes 700",
                    "channel - - --esn0 25 --cfo 1k",
                    "rx packet - copy --sps 5 --uncoded --paths 4 --stats rx.json") == [0, 0, 0]
    assert Path("copy").read_bytes() == random_bytes(size)
    assert load_json("rx.json")["cn_db"] == pytest.approx(25, abs=1.5)


def test_refusals_and_the_demo():
    Path("data").write_bytes(b"x")
    command("tx packet data x.cf32")
    refused("tx packet data x.cf32 --packet-bytes 65536", "1 to 65535")
    refused("tx packet data x.cf32 --sps 1", "2 to 32")
    refused("tx packet data x.cf32 --constellation 16qam", "if coded")
    refused("rx packet x.cf32 copy --paths 65", "1 to 64")
    assert "--sps" in command("rx packet x.cf32 copy --sps 4", 1).stderr
    command("demo packet")


def test_a_recording_of_format_version_1_decodes():
    expected = 5 * bytes(i * i % 251 for i in range(300))
    assert receive(load_fixture("packet_v1"))[0] == expected


def test_a_recording_with_interleaved_words_decodes():
    expected = bytes(i * i % 251 for i in range(1000))
    assert receive(load_fixture("packet_v1_interleaved"))[0] == expected


def test_the_words_share_a_burst_of_errors():
    """One word could correct only 8 of these bytes."""
    data, receiver = random_bytes(900), codedmod.packet_rx()
    signal = run_blocks(data, codedmod.packet_tx(packet_bytes=900, reed_solomon=True))
    signal[2000:2080] *= -1
    assert run_blocks(signal, receiver) == data
    assert receiver.status()["raw_error_rate"] > 16 / 979


def test_dense_points_have_no_floor_from_the_carrier_estimate():
    data = random_bytes(200_000)
    signal = run_blocks(data, codedmod.packet_tx(coded=False, constellation="64qam"),
                        codedmod.channel(1e6, echoes=[(6, 3)], clock_offset_ppm=20))
    receiver = codedmod.packet_rx(1e6)
    assert run_blocks(signal, receiver) == data and receiver.status()["cn_db"] > 40


@pytest.mark.parametrize("size", [1, 65535])
def test_a_lone_pdu_arrives_without_waiting_for_the_next(size):
    graph, heard = gr.top_block(), blocks.message_debug()
    packer, receiver = codedmod.burst_pdu_packer(), codedmod.packet_rx(pdus=True)
    graph.connect(packer, codedmod.packet_encoder(), codedmod.burst_modulator(), receiver)
    graph.msg_connect(receiver, "pdus", heard, "store")
    graph.start()
    packer._post(pmt.intern("pdus"), pmt.cons(pmt.PMT_NIL, pmt.make_u8vector(size, 7)))
    deadline = time.monotonic() + TIMEOUT
    while not heard.num_messages() and time.monotonic() < deadline:
        time.sleep(0.01)
    arrived = heard.num_messages()
    graph.stop()
    graph.wait()
    assert arrived == 1
