# SPDX-License-Identifier: GPL-3.0-or-later
"""The front end alone, and all receivers through imperfect radios and a dirty band."""

import math

import numpy as np
import pytest
from gnuradio import codedmod

from helpers import lost_share, noise, numbered_packets, power_db, random_bytes, run_blocks

ISDBT_RATE = 512e6 / 63
LINK = dict(sample_rate=8e6, bandwidth_hz=8e6 * 900 / 1024, signal_power=0.0625)
BURSTS = dict(sample_rate=1e6, bandwidth_hz=5e5, signal_power=0.0625)


def cleaned(samples, **settings):
    block = codedmod.front_end(1e6, **settings)
    return run_blocks(samples, block), block.status()


def tone(hz, level_db, count):
    return 10 ** (level_db / 20) * np.exp(2j * np.pi * hz / 1e6 * np.arange(count))


@pytest.mark.parametrize("system", ["link", "isdbt", "packet", "stepped"])
def test_a_clean_signal_passes_unchanged(system):
    """After a long quiet, so that every start could be taken for a pulse."""
    signal = run_blocks(b"".join(numbered_packets(300)), getattr(codedmod, f"{system}_tx")())
    signal = np.r_[np.zeros(50_000), signal[:1 << 20], np.zeros(50_000), signal[:100_000]]
    signal = (signal * tone(3e3, 0, len(signal)) + noise(len(signal)) / 1000).astype(np.complex64)
    out, status = cleaned(signal)
    assert np.array_equal(out, signal) and not status["pulses_blanked"]


@pytest.mark.parametrize("seed", range(1, 7))
def test_the_heads_of_short_packets_are_no_tones(seed):
    data = random_bytes(2000, seed)
    chain = (codedmod.stepped_tx(points=1024, packet_bytes=5 * seed),
             codedmod.channel(2e6, cn_db=42, frequency_offset_hz=1200, seed=seed))
    assert run_blocks(run_blocks(data, *chain), codedmod.stepped_rx()) == data


def test_one_seg_pilots_are_no_tones():
    settings = dict(mode=1, guard="1/8", partial=True, layers="1,qpsk,2/3,0 12,qpsk,1/2,0")
    signal = run_blocks(b"".join(numbered_packets(2000)), codedmod.isdbt_tx(**settings),
                        codedmod.resampler(ISDBT_RATE, ISDBT_RATE / 8))
    for start in range(0, 150_000, 25_000):
        receiver = codedmod.isdbt_rx(ISDBT_RATE / 8, oneseg=True)
        run_blocks(signal[start:start + 300_000], receiver)
        assert receiver.status()["lock"] and not receiver.status()["tones_hz"]


def test_it_finds_each_fault_and_says_so():
    signal = noise(1 << 19)
    dirty = signal + tone(123e3, 10, len(signal)) + tone(-40e3, -10, len(signal))
    dirty += 0.04j * signal.conj()
    dirty[300_000:300_020] += 30 * noise(20, 2)
    out, status = cleaned(dirty)
    assert sorted(status["tones_hz"]) == pytest.approx([-40e3, 123e3], abs=5)
    assert sorted(status["tones_db"]) == pytest.approx([-10, 10], abs=1)
    assert status["image_db"] == pytest.approx(-28, abs=1) and status["pulses_blanked"] == 1
    assert power_db(out - signal) < -33


@pytest.mark.parametrize("apart_hz", [-1500, 700, 1750])
def test_a_weak_tone_is_found_beside_another(apart_hz):
    count = 40_000
    _, status = cleaned(noise(count) + tone(0, -22, count) + tone(apart_hz, -22, count))
    assert sorted(status["tones_hz"]) == pytest.approx(sorted([0, apart_hz]), abs=30)


def test_the_output_does_not_depend_on_how_the_input_is_cut():
    dirty = run_blocks(noise(200_000), codedmod.channel(
        1e6, signal_power=1, radios="lab", pulses=(10, 20, 500), neighbour=(400e3, 20, 100e3)))
    outputs = [run_blocks(dirty, codedmod.front_end(1e6, 500e3), max_items=most)
               for most in (77, 100_000)]
    assert np.array_equal(*outputs) and power_db(outputs[0]) < 3 < 20 < power_db(dirty)


@pytest.mark.parametrize("profile, cn_db, faults", [
    ("ldpc-32", 24, dict(radios="cheap")),
    ("classic-64qam", 24, dict(radios="cheap")),
    ("ldpc-8", 9, dict(pulses=(10, 20, 500))),
    ("ldpc-8", 9, dict(tones=(-1.7e6, 10))),
], ids=str)
def test_the_link_loses_nothing(profile, cn_db, faults):
    data = random_bytes(15 * codedmod.link_profiles()[profile]["frame_bytes"])
    model = codedmod.channel(**LINK, cn_db=cn_db, frequency_offset_hz=24e3, **faults)
    assert run_blocks(data, codedmod.link_tx(profile, stream_seed=1), model,
                      codedmod.link_rx()) == data


@pytest.mark.parametrize("system, code, cn_db, faults, most", [
    ("packet", {}, 20, dict(radios="cheap"), 0.01),
    ("packet", dict(constellation="128cross"), 28, dict(radios="cheap"), 0.05),
    ("packet", {}, 27, dict(radios="cheap", echoes=[(-2, -6.03), (2, -6.03)]), 0.02),
    ("packet", {}, 21, dict(tones=(77e3, 0)), 0.02),
    ("stepped", dict(points=64), 30, dict(radios="cheap"), 0.05),
    ("stepped", dict(points=64), 30,
     dict(radios="cheap", spur_db=-math.inf, tones=(1500, -20), seed=23), 0.05),
    ("stepped", {}, 37, dict(radios="lab"), 0.03),
], ids=str)
def test_the_single_carrier_systems_lose_little(system, code, cn_db, faults, most):
    data = random_bytes(200_000)
    received = run_blocks(
        data, getattr(codedmod, f"{system}_tx")(**code, stream_seed=1),
        codedmod.channel(**BURSTS, cn_db=cn_db, frequency_offset_hz=3e3, **faults),
        getattr(codedmod, f"{system}_rx")())
    assert lost_share(data, received, 1000) <= most


@pytest.mark.parametrize("faults", [
    dict(pulses=(2, 20, 1000), tones=(1.1e6, 10)),
    dict(neighbour=(-6e6, 29)),
    dict(carrier_steps=(100, 5)),
], ids=str)
def test_television_loses_little(faults):
    packets = numbered_packets(3000)
    model = codedmod.channel(ISDBT_RATE, bandwidth_hz=5.572e6, signal_power=0.0625, cn_db=23,
                             frequency_offset_hz=24e3, **faults)
    receiver = codedmod.isdbt_rx(layer="B")
    received = run_blocks(b"".join(packets), codedmod.isdbt_tx(), model, receiver)
    arrived = {received[at:at + 188] for at in range(0, len(received), 188)}
    assert len(arrived.intersection(packets)) >= 0.98 * len(packets)
    assert receiver.status()["neighbour"] == ("neighbour" in faults)
