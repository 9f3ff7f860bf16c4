# SPDX-License-Identifier: GPL-3.0-or-later
"""The link's blocks, against NumPy and against the format in docs/formats/link.md."""

import zlib

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import load_fixture, noise, power_db, random_bytes, run_blocks, run_graph

BINS = np.r_[-450:0, 1:451]


def carriers_of(signal):
    return np.fft.fft(signal.reshape(-1, 1280)[:, 256:])[:, BINS] * 30 / 256


def scrambler_sequence(count):
    stages, bits = [1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0], []
    for _ in range(8 * count):
        bits.append(stages[13] ^ stages[14])
        stages = [bits[-1], *stages[:-1]]
    return np.packbits(bits)


def test_a_recording_of_format_version_1_decodes():
    signal = load_fixture("link_v1_classic")
    receiver = codedmod.link_rx()
    assert run_blocks(signal, receiver) == bytes(i * i % 251 for i in range(20300))
    assert receiver.status()["user_bytes"] == b"version1".hex()


def test_the_signal_is_as_the_manual_says():
    data = random_bytes(20000)
    symbols = carriers_of(run_blocks(data, codedmod.link_tx("classic", user_bytes=b"abc")))
    sequence = scrambler_sequence(20000)
    turns = 1j ** (sequence >> 6)
    chirp = np.exp(1j * np.pi * np.arange(900) ** 2 / 900)
    assert np.allclose(symbols[:3], [0 * chirp, chirp * turns[:900], chirp], atol=0.03)

    crc = zlib.crc32(data).to_bytes(4, "big")
    word = b"\1\0\3" + bytes(4) + crc + bytes(6) + b"\0\x4e\x20" + crc + b"abc".ljust(20, b"\0")
    state = zlib.crc32(word)
    bits = run_blocks(word + state.to_bytes(4, "big"),
                      codedmod.multilevel_encoder("bpsk", "rs(80,48)")).real
    axes = np.arange(3600)
    service = (symbols[3:5] / chirp).ravel() / turns[900:2700]
    assert np.allclose(service.view(float) * 2 ** 0.5,
                       bits[(101 * axes + 53 * (axes // 720) ** 2) % 720], atol=0.03)

    points = run_blocks((np.frombuffer(data, np.uint8) ^ sequence).tobytes(),
                        codedmod.multilevel_encoder("qpsk", "3*rs(40,30) rs(120,110)"))
    for before, now, sent in zip(symbols[4:], symbols[5:], points.reshape(120, 900)):
        state = (1664525 * state + 1013904223) % 2 ** 32
        received = now / before / turns[state >> 20:][:900]
        assert np.allclose(received[101 * np.arange(900) % 900], sent, atol=0.03)


@pytest.mark.parametrize("data", [bytes(100000), random_bytes(100000)], ids=["zeros", "random"])
def test_level_and_shoulder(data):
    signal = run_blocks(data, codedmod.link_tx())
    assert abs(signal).max() < 1
    assert power_db(signal) == pytest.approx(-12.1, abs=0.1)
    pieces = signal[:190 * 4096].reshape(-1, 4096) * np.blackman(4096)
    density = np.mean(abs(np.fft.fft(pieces)) ** 2, axis=0)
    mhz = abs(np.fft.fftfreq(4096, 1 / 8))
    inside = density[mhz < 3.4].mean()
    assert density[mhz > 3.75].max() < inside * 10 ** -4.2
    assert density[mhz > 3.9].max() < inside * 10 ** -5.5


@pytest.mark.parametrize("max_items", [1000, 7777, 10_000_000])
def test_the_scheduler_may_cut_the_stream_anywhere(max_items):
    data = random_bytes(60001)
    assert run_blocks(data, codedmod.link_tx(), codedmod.link_rx(), max_items=max_items) == data


def test_the_last_status_message_holds_the_totals_of_all_stages():
    receiver, status, points = codedmod.link_rx(), blocks.message_debug(), blocks.message_debug()
    graph = gr.top_block()
    graph.connect(blocks.vector_source_b([1] * 50000), codedmod.link_tx(), receiver,
                  blocks.null_sink(1))
    graph.msg_connect(receiver, "status", status, "store")
    graph.msg_connect(receiver, "points", points, "store")
    run_graph(graph)
    last = pmt.to_python(status.get_message(status.num_messages() - 1))
    assert (last["samples"], last["frames_good"], last["bytes_good"]) == (480000, 3, 50000)
    assert last.keys() == receiver.status().keys()
    assert np.allclose(pmt.to_python(pmt.cdr(points.get_message(0))) ** 4, -1, atol=0.1)


def test_the_modulator_is_an_inverse_fft_with_a_prefix():
    carriers = noise(5 * 21).reshape(5, 21)
    bins = np.zeros((5, 64), complex)
    bins[:, np.arange(-10, 11)] = carriers
    expected = np.fft.ifft(bins)[:, np.arange(-16, 64)] * 64 * 0.1 / 21 ** 0.5
    modulator = codedmod.ofdm_modulator(64, 21, 16, empty_dc=False, taper_samples=0, rms=0.1)
    assert np.allclose(run_blocks(carriers.ravel(), modulator), expected.ravel(), atol=1e-6)


def test_differential_coding_runs_along_time():
    points = np.exp(1j * noise(40).real).reshape(8, 5)
    encoded = run_blocks(points.ravel(), codedmod.differential_coder(5))
    assert np.allclose(encoded, np.cumprod(points, axis=0).ravel(), atol=1e-5)
    decoded = run_blocks(encoded, codedmod.differential_coder(5, decode=True))
    assert np.allclose(decoded, points.ravel(), atol=1e-5)


@pytest.mark.parametrize("make, words", [
    (lambda: codedmod.link_tx("fast"), "one of: classic"),
    (lambda: codedmod.link_tx(user_bytes=bytes(9)), "0 to 8 bytes"),
    (lambda: codedmod.link_tx(interleave_ms=401), "0 to 400"),
    (lambda: codedmod.link_tx(antennas=3), "1 or 2"),
    (lambda: codedmod.link_tx(second_profile="ldpc-4", second_sixths=6), "1 to 5"),
    (lambda: codedmod.link_rx(antennas=0), "1 or 2"),
    (lambda: codedmod.link_rx(float("nan")), "1 to 1e12"),
    (lambda: codedmod.scrambler(-1), "1 to 16777216"),
    (lambda: codedmod.frequency_interleaver([0, 2, 2]), "each of 0 to 2 once"),
    (lambda: codedmod.frequency_interleaver([0], item_bytes=3), "1, 2, 4 or 8"),
    (lambda: codedmod.differential_coder(0), "1 to 1048576"),
    (lambda: codedmod.ofdm_modulator(carriers=1024), "1 to 1023"),
])
def test_bad_parameters_name_their_range(make, words):
    with pytest.raises(ValueError, match=words):
        make()
