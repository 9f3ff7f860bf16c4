# SPDX-License-Identifier: GPL-3.0-or-later
"""Transmit diversity."""

import csv
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, gr
from gnuradio.codedmod import arrays
from gnuradio.codedmod.antennas import connect_all

from helpers import command, load_fixture, noise, random_bytes, refused, run_blocks, run_graph

# Word error rates from a separate model of these codes, in Rayleigh fading with known gains: at 15
# and 20 dB, and at 10 dB on two antennas.
MODELLED = {"qpsk": (1.3e-3, 1.3e-4, 2.2e-4), "8psk": (4.8e-3, 5.6e-4, 1.2e-3),
            "16psk": (2.0e-2, 2.8e-3, 1.1e-2)}
OWN = [[1, 1, 1j], [-1, 1j, 1], [1j, -1, -1], [-1j, -1j, -1j]]


def known_gain_rate(name, es_n0_db, rows, words):
    code = arrays.Diversity(name)
    sent = np.frombuffer(random_bytes(words), np.uint8) % 2 ** code.bits
    gains = noise(2 * rows * words, 1).reshape(rows, -1)
    received = gains * code.encode(sent) + noise(gains.size, 2).reshape(rows, -1) * np.float32(
        10 ** (-es_n0_db / 20))
    return np.mean(code.decode(received, gains) != sent)


def through(data, transmitter, gains=None, rx_antennas=1, code=None, **channel):
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    senders = transmitter.output_signature().max_streams()
    model = codedmod.antenna_channel(1e6, senders, rx_antennas, bandwidth_hz=5e5,
                                     signal_power=0.0625, **channel)
    graph.connect(blocks.vector_source_b(list(data)), transmitter)
    for antenna, gain in enumerate(gains or [1] * senders):
        graph.connect((transmitter, antenna), blocks.multiply_const_cc(gain), (model, antenna))
    connect_all(graph, model, codedmod.diversity_rx(antennas=rx_antennas, code=code), sink)
    run_graph(graph)
    return bytes(sink.data())


@pytest.mark.parametrize("name, bits, product",
                         [("qpsk", 2, 4), ("8psk", 3, 2), ("16psk", 4, 0.343)])
def test_the_codes_have_their_distances_and_the_modelled_error_rates(name, bits, product):
    code = codedmod.diversity_code(name)
    assert (code.bits, code.hamming_distance) == (bits, 2)
    assert code.product_distance == pytest.approx(product, abs=1e-3)
    for (es_n0_db, rows), modelled in zip([(15, 1), (20, 1), (10, 2)], MODELLED[name]):
        measured = known_gain_rate(name, es_n0_db, rows, round(500 / modelled))
        decades_per_db = 0.2 * rows
        assert abs(np.log10(measured / modelled)) < 0.3 * decades_per_db + 0.02


@pytest.mark.parametrize("name, antennas, product", [("8psk", 3, 1.172), ("8psk", 4, 4),
                                                     ("16psk", 3, 0.520), ("16psk", 4, 2)])
def test_three_and_four_antennas_have_full_diversity(name, antennas, product):
    words = np.array(codedmod.diversity_code(name, antennas).words)
    products = np.prod(abs(words[:, None] - words) ** 2, 2)[~np.eye(len(words), dtype=bool)]
    assert products.min() == pytest.approx(product, abs=1e-3)
    data = random_bytes(2000)
    assert through(data, codedmod.diversity_tx(code=name, antennas=antennas),
                   gains=[0] * (antennas - 1) + [1], cn_db=35) == data


def test_the_codes_for_three_and_four_antennas_are_pinned():
    assert run_blocks(load_fixture("diversity_v1_more_antennas"), codedmod.diversity_rx()) == (
        b"".join(random_bytes(40, seed) for seed in range(4)))


def test_decisions_are_those_of_an_exhaustive_search():
    words = noise(32 * 3, 3).reshape(32, 3)
    levels = np.tile([0.5, 1, 1.3, 0.9], 24).reshape(32, 3)
    words = (words / abs(words) * levels).astype(np.complex64)
    words /= np.sqrt(np.mean(abs(words) ** 2))
    received, gains = (noise(4 * 1001 * 3, seed).reshape(4, 1001, 3) for seed in (4, 5))
    distances = (abs(received[:, :, None] - gains[:, :, None] * words) ** 2).sum((0, 3))
    assert np.array_equal(arrays.Diversity(words).decode(received, gains), distances.argmin(1))


@pytest.mark.parametrize("name, buffer_symbols", [("qpsk", 1), ("8psk", 100), ("16psk", 1)])
def test_estimated_gains_cost_under_1_5_db(name, buffer_symbols):
    """The same fades and noise, decided once by the receiver and once with the true gains."""
    code, count, es_n0_db = codedmod.diversity_code(name), 400, 15
    size = 150 * code.bits
    graph, payloads = gr.top_block(), [blocks.vector_sink_b(), blocks.vector_sink_b()]
    packer = codedmod.burst_packer(size - 15)
    connect_all(graph, blocks.vector_source_b(list(random_bytes(count * (size - 15)))), packer,
                codedmod.diversity_encoder(code, buffer_symbols), codedmod.burst_modulator(2, 2),
                codedmod.antenna_channel(1e6, 2, 1, cn_db=es_n0_db, bandwidth_hz=5e5,
                                         signal_power=0.0625, fading="rayleigh", doppler_hz=50,
                                         frequency_offset_hz=500, clock_offset_ppm=20),
                codedmod.burst_synchronizer(), codedmod.diversity_demodulator(), payloads[1])
    graph.connect(packer, payloads[0])
    run_graph(graph)
    numbers = [int(str(pmt.dict_ref(tag.value, pmt.intern("sequence"), pmt.PMT_F)))
               for tag in payloads[1].tags() if str(tag.key) == "burst"]
    sent, received = (np.array(sink.data(), np.uint8).reshape(-1, size) for sink in payloads)
    wrong = np.unpackbits(sent[numbers] ^ received, bitorder="little").reshape(-1, code.bits).any(1)
    assert len(numbers) >= 0.99 * count
    assert wrong.mean() < known_gain_rate(name, es_n0_db - 1.5, 1, 300_000)


@pytest.mark.parametrize("schedule", ["alternating", "switched"])
@pytest.mark.parametrize("gains", [(1, 0), (0, 1), (1, -1)], ids=str)
def test_a_file_arrives_from_either_antenna_and_from_both_in_opposite_phase(schedule, gains):
    data, transmitter = random_bytes(30_000), codedmod.diversity_tx(code="8psk", schedule=schedule)
    assert through(data, transmitter, gains, cn_db=25, frequency_offset_hz=-9000) == data


@pytest.mark.parametrize("ppm", [-100, 100])
def test_the_longest_packet_survives_a_clock_offset(ppm):
    data, transmitter = random_bytes(65535), codedmod.diversity_tx(packet_bytes=65535, code="16psk")
    assert through(data, transmitter, cn_db=25, clock_offset_ppm=ppm, invert=True) == data


def test_four_antennas_at_each_end_and_a_code_of_ones_own():
    data = random_bytes(20_000)
    fading = dict(cn_db=12, fading="rayleigh", doppler_hz=50, rx_antennas=4)
    assert through(data, codedmod.diversity_tx(antennas=4, schedule="switched"), **fading) == data
    assert through(data, codedmod.diversity_tx(code=OWN), code=OWN, cn_db=15) == data
    assert through(data, codedmod.diversity_tx(code=OWN), cn_db=15) == b""


def test_the_code_alone_as_blocks():
    code, labels = codedmod.diversity_code(OWN), bytes(i % 4 for i in range(1001))
    gains, graph, sink = noise(3003), gr.top_block(), blocks.vector_sink_b()
    detector = codedmod.diversity_detector(code)
    symbols = run_blocks(labels, codedmod.diversity_mapper(code))
    graph.connect(blocks.vector_source_c(symbols * gains), detector, sink)
    graph.connect(blocks.vector_source_c(gains), (detector, 1))
    run_graph(graph)
    assert np.allclose(symbols[:12], np.ravel(OWN)) and bytes(sink.data()) == labels


def test_the_commands_with_a_code_book():
    Path("data").write_bytes(random_bytes(3000))
    Path("book.txt").write_text("# mine\r\n1, 1\r\n\r\n-1 -1i\r\n", encoding="utf-8-sig")
    sent = command("tx diversity data a.cf32 b.cf32 --code-book book.txt --sps 3")
    assert "Hamming distance 2, product distance 8" in sent.stderr
    command("rx diversity b.cf32 a.cf32 copy --code-book book.txt --sps 3")
    assert Path("copy").read_bytes() == random_bytes(3000)
    assert "--code-book" in command("rx diversity a.cf32 copy --sps 3", 1).stderr
    refused("tx diversity data a.cf32", "2 signals")
    for text, words in [("1 1\n-1 1", "is 1, and must be 2 or more"), ("1 1\n-1", "same length"),
                        ("1 1\n-1 -1\n1j 1j", "2, 4, 8"), ("1 one", "line 1"), ("", "no words")]:
        Path("book.txt").write_text(text)
        refused("tx diversity data a.cf32 b.cf32 --code-book book.txt", words)
    command("demo diversity")


@pytest.mark.parametrize("text", [
    "1.0 + 0.5i  1.0 + 0.5i\n-1.0 - 0.5i  -1.0 - 0.5i", "1+ 1j 1\n-1 -1",
    "1 +.5j 1\n-1 -1 1", "1 -0.5j 1 -5e-1j\n-1 -1j, -1 -1j"])
def test_a_code_book_with_spaces_inside_its_numbers_is_refused(text, refusal):
    Path("book.txt").write_text(text)
    assert "spaces inside numbers" in refusal("tx diversity - a.cf32 b.cf32 --code-book book.txt")


def test_the_curve_falls_two_decades_in_10_db():
    command("ber diversity --codec --code 8psk --fading rayleigh --cn 15,25 --words 5M -o x.csv")
    low, high = (float(row["word_error_rate"]) for row in csv.DictReader(open("x.csv")))
    assert 60 < low / high < 130


def test_a_recording_of_format_version_1_decodes():
    expected = 3 * bytes(i * i % 251 for i in range(100))
    assert run_blocks(load_fixture("diversity_v1"), codedmod.diversity_rx()) == expected


def switched(data, dead_symbols=2, sps=2, **options):
    """The one output, and the samples of each antenna behind the switch."""
    antennas = options.get("antennas", 2)
    graph, sinks = gr.top_block(), [blocks.vector_sink_c() for _ in range(1 + antennas)]
    transmitter = codedmod.diversity_tx(sps, schedule="rf-switch", stream_seed=1, **options)
    switch = codedmod.antenna_switch(antennas, dead_symbols * sps)
    graph.connect(blocks.vector_source_b(list(data)), transmitter, switch)
    graph.connect(transmitter, sinks[0])
    for antenna in range(antennas):
        graph.connect((switch, antenna), sinks[1 + antenna])
    run_graph(graph, 1000)
    return sinks[0], [np.array(sink.data(), np.complex64) for sink in sinks[1:]]


@pytest.mark.parametrize("options", [
    dict(code="qpsk"), dict(code="16psk"), dict(code="8psk", buffer_symbols=7, sps=5),
    dict(antennas=3, buffer_symbols=6), dict(antennas=4, guard_symbols=15, dead_symbols=11)],
    ids=str)
def test_one_transmitter_and_a_slow_switch_lose_nothing(options):
    data, sps = random_bytes(10_000), options.get("sps", 2)
    _, signals = switched(data, **options)
    for cn_db, gains in ((25, [1, -1j, 0.7, -1]), (30, [0, 1, 0, 0])):
        model = codedmod.channel(1e6, cn_db=cn_db, signal_power=0.0625, bandwidth_hz=1e6 / sps,
                                 frequency_offset_hz=900, clock_offset_ppm=20)
        assert run_blocks(sum(gain * signal for gain, signal in zip(gains, signals)), model,
                          codedmod.diversity_rx(sps=sps)) == data


def test_the_tags_name_the_antennas_in_turn_and_lie_in_the_guards():
    output, _ = switched(random_bytes(2500), antennas=3)
    tags = [tag for tag in output.tags() if str(tag.key) == "antenna"]
    assert [pmt.to_long(tag.value) for tag in tags] == [0, 1, 2] * (len(tags) // 3)
    assert len(tags) > 300 and tags[0].offset == 0
    samples = abs(np.array(output.data()))
    assert max(samples[tag.offset:tag.offset + 4].max() for tag in tags) < 0.03


def test_a_switch_keeps_the_diversity_in_fading():
    def lost(schedule):
        command(f"ber diversity --schedule {schedule} --fading rayleigh --doppler 50 --cn 15,25 "
                f"--packet-bytes 100 --errors 2k --words 2k -o {schedule}.csv")
        return [int(row["word_errors"]) for row in csv.DictReader(open(f"{schedule}.csv"))]

    low, high = lost("rf-switch")
    assert low > 60 and high < low / 25


def test_the_command_sends_through_a_switch():
    Path("data").write_bytes(random_bytes(3000))
    command("tx diversity data one.cf32 --schedule rf-switch --tx-antennas 3 --guard-symbols 9")
    command("rx diversity one.cf32 copy")
    assert Path("copy").read_bytes() == random_bytes(3000)
    refused("tx diversity data a.cf32 b.cf32 --schedule rf-switch", "1 signal")
    refused("tx diversity data a.cf32 b.cf32 --guard-symbols 4", "rf-switch")
    refused("tx diversity data a.cf32 --schedule rf-switch --guard-symbols 16", "1 to 15")
    refused("tx diversity data a.cf32 --schedule rf-switch --buffer-symbols 5", "at least the 6")


def test_a_recording_through_a_switch_decodes():
    expected = bytes(i * i % 251 for i in range(300))
    assert run_blocks(load_fixture("diversity_v1_guards"), codedmod.diversity_rx()) == expected
