# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel's radios and interference, each against its own formula."""

import math

import numpy as np
import pytest
from gnuradio import codedmod

from helpers import command, noise, power_db, refused, run_blocks

RATE = 1e6


def through(samples, **settings):
    return run_blocks(samples, codedmod.channel(RATE, signal_power=1, **settings))


def tone(hz, count):
    return np.exp(2j * np.pi * hz / RATE * np.arange(count))


def level_db(samples, hz):
    return 20 * np.log10(abs(np.vdot(tone(hz, len(samples)), samples)) / len(samples))


def test_the_two_images_mirror_about_different_centres_and_the_leak_follows_the_carrier():
    out = through(tone(100e3, 100_000), frequency_offset_hz=3e3, tx_image_db=-30, rx_image_db=-25,
                  leak_db=-20, tones=(-200e3, 10))
    for hz, expected in ((103e3, 0), (-97e3, -30), (-103e3, -25), (3e3, -20), (-200e3, 10)):
        assert level_db(out, hz) == pytest.approx(expected, abs=0.1)


def test_the_leak_stays_on_between_bursts():
    out = through(np.r_[noise(10_000), np.zeros(10_000)], leak_db=-25)
    assert power_db(out[11_000:]) == pytest.approx(-25, abs=0.01)


def test_phase_noise_has_its_level_and_its_corner():
    phase = np.angle(through(np.ones(1 << 20), phase_noise=(1.5, 10e3)))
    assert np.degrees(phase.std()) == pytest.approx(1.5, rel=0.02)
    assert np.corrcoef(phase[16:], phase[:-16])[0, 1] == pytest.approx(
        math.exp(-2 * math.pi * 0.01 * 16), abs=0.02)


def test_the_phase_wanders_drifts_and_steps():
    def phase(**settings):
        return np.unwrap(np.angle(through(np.ones(1 << 20), **settings)).astype(float))

    assert np.diff(phase(linewidth_hz=1)[::1024]).var() == pytest.approx(
        2 * math.pi * 1024 / RATE, rel=0.15)
    seconds = np.arange(1 << 20) / RATE
    assert np.polyfit(seconds, phase(drift_hz_per_s=100), 2)[0] / np.pi == pytest.approx(100, 0.01)
    hz = np.diff(phase(carrier_steps=(100, 5))[::1000]) * 1000 / (2 * np.pi)
    assert np.ptp(hz) == pytest.approx(100, abs=1) and np.sum(abs(np.diff(hz)) > 50) == 5


def test_pulses_have_their_length_level_and_rate():
    out = through(np.zeros(1 << 21), pulses=(10, 20, 500))
    assert np.mean(out != 0) == pytest.approx(500 * 10e-6, rel=0.1)
    assert power_db(out[out != 0]) == pytest.approx(20, abs=0.3)


def test_a_neighbour_has_its_power_in_its_own_band():
    out = through(np.zeros(1 << 18), neighbour=(300e3, 29, 200e3))
    spectrum = abs(np.fft.fft(out * np.hanning(len(out)))) ** 2
    beside = abs(np.fft.fftfreq(len(out), 1 / RATE) - 300e3) > 110e3
    assert power_db(out) == pytest.approx(29, abs=0.3)
    assert spectrum[beside].sum() < 1e-5 * spectrum.sum()


def test_the_converter_rounds_and_clips():
    steps = 25 * through(np.r_[noise(10_000), 100], converter=(8, 25)).view(np.float32)
    assert np.allclose(steps, np.round(steps), atol=1e-3) and steps.max() == pytest.approx(127)


def test_the_flags_reach_the_block():
    noise(50_000).tofile("in.cf32")
    command("channel in.cf32 out.cf32 --rate 1M --signal-power 1 --bandwidth 1M --radios cheap "
            "--leak -20 --tone 200k,3 --pulses 10,20,500")
    assert np.array_equal(np.fromfile("out.cf32", np.complex64), through(
        noise(50_000), radios="cheap", leak_db=-20, tones=[(200e3, 3)], pulses=(10, 20, 500)))
    refused("channel in.cf32 x.cf32 --pulses 10", "US,DB,PER_S")
    refused("channel in.cf32 x.cf32 --leak 3", "at most 0 dB")
