# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel and the resampler, against theory."""

import math
from pathlib import Path

import numpy as np
import pytest
from gnuradio import codedmod
from helpers import command, load_json, noise, power_db, refused, run_blocks


def shaped_noise(count, shape):
    """Noise whose power spectrum is shape(|cycles a sample|)."""
    response = np.sqrt(shape(abs(np.fft.fftfreq(count))).astype(float))
    return np.fft.ifft(np.fft.fft(noise(count)) * response).astype(np.complex64)


def raised_cosine(frequency, symbol_rate=0.25, rolloff=0.35):
    slope = np.clip((frequency / symbol_rate - 0.5) / rolloff, -0.5, 0.5)
    return 0.5 - 0.5 * np.sin(np.pi * slope)


def through(samples, **settings):
    return run_blocks(samples, codedmod.channel(1e6, **settings))


@pytest.mark.parametrize("count", [0, 1, 1023, 1024, 1048, 300_001])
def test_the_default_channel_changes_nothing(count):
    assert np.array_equal(through(noise(count)), noise(count))


def test_noise_is_white_circular_and_gaussian():
    added = through(np.zeros(1 << 21), cn_db=0, signal_power=1)
    assert power_db(added) == pytest.approx(0, abs=0.01)
    assert abs(added.mean()) < 3e-3 and abs(np.mean(added ** 2)) < 4e-3
    for sigmas in (1, 2, 3, 4):
        expected = 2 * len(added) * math.erfc(sigmas / math.sqrt(2))
        beyond = np.sum(abs(added.view(np.float32)) > sigmas / math.sqrt(2))
        assert abs(beyond - expected) < 4 * math.sqrt(expected)
    correlation = abs(np.fft.ifft(abs(np.fft.fft(added)) ** 2))
    assert correlation[1:].max() / correlation[0] < 5 / math.sqrt(len(added))


def test_the_block_measures_the_signal_without_its_silences():
    signal = np.concatenate([3 * noise(100_000), np.zeros(100_000)])
    added = through(signal, cn_db=10, bandwidth_hz=0.5e6) - signal
    assert power_db(added[100_000:]) == pytest.approx(10 * math.log10(9 / 10 / 0.5), abs=0.06)


def test_offsets_delays_gain_and_dc_follow_their_formula():
    time = np.arange(200_000)

    def tones(at):
        return np.exp(2j * np.pi * 0.44 * at) + np.exp(-2j * np.pi * 0.1 * at)

    out = through(tones(time), clock_offset_ppm=80, delay_samples=2.3, echoes=[(-100.5, -6, 90)],
                  invert=True, frequency_offset_hz=-37e3, dc=0.1j, gain_db=20)
    assert len(out) == math.ceil(len(time) / 1.00008) + 103
    echo = 1j * 10 ** (-6 / 20)
    paths = tones((time - 102.8) * 1.00008) + echo * tones((time - 2.3) * 1.00008)
    turn = np.exp(-2j * np.pi * 0.037 * time)
    expected = 10 * (paths.conj() / math.hypot(1, abs(echo)) * turn + 0.1j)
    assert power_db(out[200:199_000] - expected[200:199_000]) - power_db(out) < -60


def test_close_echoes_leave_the_power_in_the_band():
    signal = shaped_noise(1 << 18, lambda frequency: frequency < 0.25)
    out = through(signal, echoes=[(0.5, -1)], bandwidth_hz=0.5e6)
    assert power_db(out) == pytest.approx(power_db(signal), abs=0.05)


def test_fading_is_rayleigh_with_clarkes_correlation():
    gain = through(np.ones(1 << 21), fading="rayleigh", doppler_hz=2000)
    assert power_db(gain) == pytest.approx(0, abs=0.2)
    for level in (0.01, 0.1, 1):
        assert np.mean(abs(gain) ** 2 < level) == pytest.approx(1 - math.exp(-level), rel=0.1)
    for lag, bessel in ((80, 0.763), (191, 0), (305, -0.403)):  # J0(2 pi 0.002 lag)
        assert np.vdot(gain[:-lag], gain[lag:]) / len(gain) == pytest.approx(bessel, abs=0.04)


def test_urban_fading_has_six_paths():
    pulses = np.zeros((4000, 100))
    pulses[:, 0] = 1
    out = run_blocks(pulses.ravel(), codedmod.channel(10e6, fading="tu6", doppler_hz=50e3))
    profile = np.mean(abs(out[:pulses.size].reshape(pulses.shape)) ** 2, axis=0)
    assert list(np.flatnonzero(profile)) == [0, 2, 5, 16, 23, 50]
    assert 10 * np.log10(profile[profile > 0]) + 4.22 == pytest.approx(
        [-3, 0, -2, -6, -8, -10], abs=0.4)


def test_the_seed_alone_decides_the_output():
    def run(seed, max_items):
        model = codedmod.channel(cn_db=5, fading="tu6", doppler_hz=50, clock_offset_ppm=9,
                                 frequency_offset_hz=1e3, seed=seed)
        return run_blocks(noise(50_000), model, max_items=max_items)

    assert np.array_equal(run(1, 77), run(1, 100_000))
    assert power_db(run(1, 1000) - run(2, 1000)) > -3


def test_a_refused_setter_changes_nothing():
    model = codedmod.channel()
    with pytest.raises(ValueError, match="65536"):
        model.set_echoes([(1e9, 0)])
    model.set_gain_db(20)
    assert np.allclose(run_blocks(noise(100), model), 10 * noise(100))


@pytest.mark.parametrize("shape, share, piped", [
    (lambda frequency: frequency < 450 / 1024, 900 / 1024, False),
    (raised_cosine, 0.25, True),
], ids=["ofdm", "single carrier"])
def test_the_command_finds_the_band_and_the_power(shape, share, piped):
    signal = np.concatenate([np.zeros(100_000, np.complex64), shaped_noise(1 << 19, shape) / 50])
    signal.tofile("in.cf32")
    command(f"channel {'-' if piped else 'in.cf32'} out.cf32 --cn 12 --stats s.json",
            stdin=signal.tobytes() if piped else b"")
    assert load_json("s.json")["bandwidth_hz"] == pytest.approx(8e6 * share, rel=0.02)
    added = np.fromfile("out.cf32", np.complex64) - signal
    cn_db = power_db(signal[100_000:]) - power_db(added) - 10 * math.log10(share)
    assert cn_db == pytest.approx(12, abs=0.1)


@pytest.mark.parametrize("options, words", [
    ("--cn 10", "no signal to measure"),
    ("--echo 20", "MICROSECONDS,DB"),
    ("--cfo -5M", "half the sample rate"),
    ("--doppler 5", "--fading"),
])
def test_the_command_refuses_what_it_cannot_do(options, words):
    Path("in.cf32").write_bytes(bytes(80_000))
    refused(f"channel in.cf32 out.cf32 {options}", words)
    assert not Path("out.cf32").exists()


@pytest.mark.parametrize("rates", [(20e6, 512e6 / 63), (1e6, 512e6 / 63), (64, 1), (1, 64)])
def test_the_resampler_block_keeps_the_tail(rates):
    out = run_blocks(np.ones(20_000), codedmod.resampler(*rates))
    assert len(out) == math.ceil(20_000 * rates[1] / rates[0])
    assert out[len(out) // 2] == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("smoothness", [0.5, 3, 100])
def test_the_amplifier_follows_rapps_formula(smoothness):
    sent = noise(5000)
    sent[[7, 1030]] = 0, 1e30
    expected = sent * np.exp(-np.logaddexp(0, smoothness * np.log(
        abs(sent.astype(complex)) ** 2 / 10 ** 0.3 + 1e-300)) / (2 * smoothness))
    received = through(sent, signal_power=1, backoff_db=3, smoothness=smoothness, delay_samples=40)
    assert np.allclose(received[40:], expected, atol=1e-5)


def test_the_back_off_refers_to_the_measured_power():
    sent = 0.01 * noise(50_000)
    limited = through(sent, backoff_db=3, smoothness=100)
    assert max(abs(limited[10_000:])) == pytest.approx(0.01 * 10 ** 0.15, rel=0.02)
    model = codedmod.channel(1e6, backoff_db=3, smoothness=100)
    assert np.array_equal(run_blocks(sent, model, max_items=333), limited)
    sent.tofile("in.cf32")
    command("channel in.cf32 out.cf32 --backoff 6 --smoothness 100")
    assert max(abs(np.fromfile("out.cf32", np.complex64))) == pytest.approx(0.02, rel=0.02)
    refused("channel in.cf32 out.cf32 --backoff 61", "-20 to 60")
    refused("channel in.cf32 out.cf32 --backoff 6 --smoothness 0", "0.5 to 100")
    refused("channel in.cf32 out.cf32 --smoothness 2", "needs --backoff")


def test_one_echo_needs_no_list():
    signal = noise(2000)
    assert np.array_equal(run_blocks(signal, codedmod.channel(echoes=(2, -6))),
                          run_blocks(signal, codedmod.channel(echoes=[(2, -6)])))


def test_a_guessed_rate_comes_with_those_that_tx_uses():
    noise(2000).tofile("in.cf32")
    assert "give --rate 1M after a plain tx packet" in command(
        "channel in.cf32 out.cf32 --cfo 1k").stderr
