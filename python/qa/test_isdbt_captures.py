# SPDX-License-Identifier: GPL-3.0-or-later
"""ISDB-T against the signals of other transmitters and a broadcaster's stream."""

import numpy as np
import pytest
from gnuradio import codedmod

from helpers import command, load_json, refused, run_blocks
from isdbt_signals import (RATE, USUAL, load, packets_of, pids_of, receive, right_packets,
                           unbroken_run)

# What gr-isdbt gets from each layer.
PEER_PACKETS = {USUAL: {"A": 253, "B": 10700}, "b_m1_g4_single": {"A": 2052},
                "c_m2_g16_three": {"A": 127, "B": 3228, "C": 3633}}


@pytest.fixture(scope="module")
def usual(captures):
    return load(captures)


@pytest.mark.parametrize("name", PEER_PACKETS)
def test_every_layer_decodes_with_no_settings(captures, tmp_path, name):
    command(f"rx isdbt {captures / name}.sigmf-meta out.ts")
    stream = (tmp_path / "out.ts").read_bytes()
    for layer, peer in PEER_PACKETS[name].items():
        assert unbroken_run(captures, name, layer, stream) >= peer


def test_the_layers_are_merged_as_they_were_sent(captures, usual):
    stream, _ = receive(usual)
    assert stream[188 * 2000:188 * 20000] in (captures / f"{USUAL}.mux.ts").read_bytes()


def test_our_transmitter_makes_the_same_carriers(captures, usual):
    def carriers(frame):
        bins = np.fft.fft(frame[:204 * 9216].reshape(204, -1)[:, 1024:])[:, np.arange(-2808, 2809)]
        return bins / np.sqrt(np.mean(abs(bins) ** 2))

    sent = (captures / f"{USUAL}.mux.ts").read_bytes()[:188 * 4608 * 5]
    ours = run_blocks(sent, codedmod.isdbt_tx(routes={0x100: "A"}))
    difference = carriers(ours[4 * 204 * 9216:]) - carriers(usual[587897:])
    assert abs(difference).max() < 0.07  # the capture has 8 bits; points are 0.3 apart


@pytest.mark.parametrize("layer, channel", [
    ("B", dict(cn_db=19)),
    ("A", dict(cn_db=6)),
    ("B", dict(cn_db=24, echoes=[(40, -3)])),
    ("B", dict(cn_db=24, echoes=[(-40, -3)])),
    ("A", dict(cn_db=15, fading="tu6", doppler_hz=50)),
    ("B", dict(cn_db=20, frequency_offset_hz=200e3, clock_offset_ppm=-100, gain_db=-120, dc=30)),
    ("B", dict(cn_db=20, frequency_offset_hz=-200e3, clock_offset_ppm=100, invert=True)),
], ids=str)
def test_no_loss_after_lock(captures, usual, layer, channel):
    stream, status = receive(usual, channel, layer=layer)
    assert unbroken_run(captures, USUAL, layer, stream) >= PEER_PACKETS[USUAL][layer]
    assert status["packets_failed"] == [0, 0, 0]
    assert status["frequency_offset_hz"] == pytest.approx(channel.get("frequency_offset_hz", 0),
                                                          abs=30)
    assert status["clock_offset_ppm"] == pytest.approx(channel.get("clock_offset_ppm", 0), abs=3)


@pytest.mark.parametrize("fault", ["dropped", "nan", "zeros"])
def test_recovery_within_the_depth_and_two_frames(captures, usual, fault):
    signal, hit = usual.copy(), slice(3_000_000, 3_081_270)
    signal[hit] = np.nan if fault == "nan" else 0
    stream, _ = receive(np.delete(signal, hit) if fault == "dropped" else signal)
    numbers = right_packets(captures, USUAL, "B", stream)
    assert np.all(np.diff(numbers[-int(2592 * (6.45 - 1.64 - 1 - 2)):]) == 1)
    assert unbroken_run(captures, USUAL, "A", stream) >= PEER_PACKETS[USUAL]["A"]


def test_the_16_bit_word_is_within_a_third_of_a_decibel_of_floats(usual):
    def failed(word_bits, cn_db):
        _, status = receive(usual[:5_000_000], dict(cn_db=cn_db, echoes=[(40, -3)]), layer="B",
                            word_bits=word_bits)
        return status["packets_failed"][1]

    assert failed(16, 19.3) <= failed(0, 19) < failed(12, 19.3)


@pytest.mark.parametrize("rate", [1e6, 2.048e6, 2.4e6])
def test_oneseg_from_a_dongle(captures, usual, tmp_path, rate):
    channel = codedmod.channel(RATE, cn_db=10, frequency_offset_hz=-40e3, clock_offset_ppm=80)
    narrow = run_blocks(usual, channel, codedmod.resampler(RATE, rate))
    (narrow.view(np.float32) * 1.5 + 128).clip(0, 255).astype(np.uint8).tofile("dongle.cu8")
    command(f"rx isdbt dongle.cu8 out.ts --rate {rate} --oneseg")
    assert unbroken_run(captures, USUAL, "A", (tmp_path / "out.ts").read_bytes()) >= 253
    refused(f"rx isdbt dongle.cu8 out.ts --rate {rate}", "at least 5.69")


def test_it_says_why_nothing_comes_out(captures, usual):
    single = captures / "b_m1_g4_single.sigmf-meta"
    assert "leave out --oneseg" in command(f"rx isdbt {single} out.ts --oneseg", 1).stderr
    assert "its layers (A)" in command(f"rx isdbt {single} out.ts --layer c", 1).stderr
    usual[:1_000_000].tofile("short.cf32")
    assert "mode 3 with guard 1/8" in command("rx isdbt short.cf32 out.ts", 1).stderr


@pytest.mark.parametrize("name", ["bts204_slots_864-1192.ts", "bts204_slots_1996-2195.ts"])
def test_a_broadcast_stream_keeps_its_packets_and_slots(captures, tmp_path, name):
    refused(f"tx isdbt {captures / name} signal.cs8", "does not suit the settings")
    command(f"tx isdbt {captures / name} signal.cs8 --guard 1/16 --stats tx.json")
    command("rx isdbt signal.cs8 out.ts")
    sent = np.fromfile(captures / name, np.uint8).reshape(-1, 204)
    received = packets_of((tmp_path / "out.ts").read_bytes())
    sent_slots, slots = (np.flatnonzero(pids_of(each) != 0x1FFF) for each in (sent, received))
    assert np.array_equal(received[slots], sent[sent_slots, :188])
    assert np.array_equal(np.diff(slots), np.diff(sent_slots))
    assert load_json("tx.json")["broadcast_stream"]
