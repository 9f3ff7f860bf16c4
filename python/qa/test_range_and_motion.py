# SPDX-License-Identifier: GPL-3.0-or-later
"""The boost, fast fading, and the link's two transmit antennas."""

import csv

import numpy as np
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import (command, load_fixture, lost_share, numbered_packets, power_db, random_bytes,
                     refused, run_blocks, run_graph)

BAND_HZ = 8e6 * 900 / 1024
# In white noise, from one antenna.
THRESHOLDS = {"ldpc-4": 0, "ldpc-8": 5, "ldpc-16": 11, "ldpc-24": 16.25, "ldpc-32": 21.5,
              "classic-8psk": 13, "classic-16qam": 15, "classic-64qam": 21.5}


def frames_of(profile, count):
    return random_bytes(count * codedmod.link_profiles()[profile]["frame_bytes"])


def channel(**settings):
    return codedmod.channel(8e6, bandwidth_hz=BAND_HZ, frequency_offset_hz=24e3,
                            clock_offset_ppm=50, **settings)


def peak(signal):
    """At four times the rate."""
    spectrum, half = np.fft.fft(signal), len(signal) // 2
    return 4 * abs(np.fft.ifft(np.r_[spectrum[:half], np.zeros(3 * len(signal)),
                                     spectrum[half:]])).max()


def mer_db(ideal, signal):
    gain = np.vdot(ideal, signal) / np.vdot(ideal, ideal)
    return power_db(gain * ideal) - power_db(signal - gain * ideal)


def from_two_antennas(data, **options):
    graph, sinks = gr.top_block(), [blocks.vector_sink_c(), blocks.vector_sink_c()]
    transmitter = codedmod.link_tx(antennas=2, stream_seed=1, **options)
    graph.connect(blocks.vector_source_b(np.frombuffer(data, np.uint8)), transmitter, sinks[0])
    graph.connect((transmitter, 1), sinks[1])
    run_graph(graph)
    return [np.array(sink.data(), np.complex64) for sink in sinks]


@pytest.mark.parametrize("profile, gain_db", [("ldpc-4", 7), ("ldpc-8", 6.75), ("ldpc-32", 3.4),
                                              ("classic-16qam", 4.5)])
def test_a_boost_decodes_in_more_noise_at_the_same_peak(profile, gain_db):
    """Unboosted, the peak is full scale and the power 1/16."""
    data = frames_of(profile, 8)
    signal = run_blocks(data, codedmod.link_tx(profile, stream_seed=1, boost=True))
    assert abs(signal).max() < 1 and 0.95 < peak(signal[:320_000]) < 1.02
    model = channel(signal_power=0.0625, cn_db=THRESHOLDS[profile] - gain_db)
    assert run_blocks(signal, model, codedmod.link_rx()) == data

    spectrum = np.mean(abs(np.fft.fft(signal.reshape(-1, 1600) * np.hanning(1600))) ** 2, axis=0)
    offsets = abs(np.fft.fftfreq(1600, 1 / 8e6))
    assert spectrum[offsets >= 3.75e6].max() < 10 ** -4.2 * spectrum[offsets < 3.4e6].mean()


def test_a_boost_spares_the_denser_of_two_streams():
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    transmitter = codedmod.link_tx("ldpc-4", second_profile="ldpc-32", boost=True)
    for stream in range(2):
        graph.connect(blocks.vector_source_b(list(random_bytes(9000))), (transmitter, stream))
    graph.connect(transmitter, sink)
    run_graph(graph)
    alone = run_blocks(bytes(9000), codedmod.link_tx("ldpc-32", boost=True))
    assert power_db(sink.data()) == pytest.approx(power_db(alone), abs=0.1)


@pytest.mark.parametrize("mode", [1, 3])
def test_boosted_television_keeps_its_mer(mode):
    settings = dict(mode=mode, guard="1/32", partial=False, layers="13,64qam,3/4,0")
    stream = b"".join(numbered_packets(500))
    plain, boosted = (run_blocks(stream, codedmod.isdbt_tx(**settings, boost=boost))[:1 << 19]
                      for boost in (False, True))
    assert mer_db(plain, boosted) > 35.4  # the pilots have 0.35 dB of the power
    assert power_db(boosted) - power_db(plain) > 3.3 and peak(boosted) < 1.02


def test_ber_counts_from_the_peak():
    def errors(options):
        command(f"ber link --cn 11 --words 100 {options} -o {len(options)}.csv")
        return int(next(csv.DictReader(open(f"{len(options)}.csv")))["word_errors"])

    assert errors("--peak --boost") == errors("--boost") == 0 and errors("--peak") > 100
    refused("ber plot 6.csv 7.csv both.png", "--peak")
    refused("ber link --cn 11 --peak --backoff 5", "--peak")


@pytest.mark.parametrize("doppler_hz", [30, 75, 140, 300, 500])
def test_nothing_is_lost_in_fast_fading_and_its_pace_is_reported(doppler_hz):
    data, receiver = frames_of("ldpc-8", 15), codedmod.link_rx()
    model = channel(cn_db=16, signal_power=0.0625, fading="tu6", doppler_hz=doppler_hz)
    assert run_blocks(data, codedmod.link_tx(interleave_ms=100, stream_seed=1), model,
                      receiver) == data
    assert receiver.status()["doppler_hz"] == pytest.approx(doppler_hz, rel=0.25)


@pytest.mark.parametrize("seed", [104, 188])
def test_the_end_of_a_fade_in_filler_is_no_frame(seed):
    data, receiver = np.random.default_rng(3).bytes(40_000), codedmod.link_rx()
    signal = run_blocks(data, codedmod.link_tx(interleave_ms=100, stream_seed=2))
    model = codedmod.channel(8e6, bandwidth_hz=BAND_HZ, signal_power=0.0625, cn_db=16, seed=seed,
                             frequency_offset_hz=24e3, clock_offset_ppm=-50, fading="tu6",
                             doppler_hz=300)
    assert run_blocks(signal, model, receiver) == data
    assert receiver.status()["frames_found"] == len(signal) // 160_000


def test_a_faded_head_hardly_counts_for_the_clock():
    """The second head is weak, and drifts as if the clock were 300 ppm out."""
    data = frames_of("ldpc-8", 4)
    signal = run_blocks(data, codedmod.link_tx(stream_seed=1)).copy()
    head = signal[160_000:166_400].reshape(5, 1280)
    delays = np.outer(np.arange(5) * 1280 * 300e-6, np.fft.fftfreq(1280))
    head[:] = 0.2 * np.fft.ifft(np.fft.fft(head) * np.exp(-2j * np.pi * delays))
    model = channel(cn_db=22, signal_power=0.0625, fading="tu6", doppler_hz=300)
    assert run_blocks(signal, model, codedmod.link_rx()).endswith(data[len(data) // 2:])


def test_dense_points_survive_a_path_that_was_faded_in_the_head():
    data = frames_of("ldpc-32", 3)
    model = channel(cn_db=34, signal_power=0.0625, fading="tu6", doppler_hz=25)
    assert run_blocks(data, codedmod.link_tx("ldpc-32", interleave_ms=100, stream_seed=1), model,
                      codedmod.link_rx()) == data


@pytest.mark.parametrize("profile", THRESHOLDS)
def test_either_antenna_may_be_dead(profile):
    data = frames_of(profile, 3)
    for signal in from_two_antennas(data, profile=profile):
        model = channel(cn_db=THRESHOLDS[profile] + 1, signal_power=0.0625)
        assert run_blocks(signal, model, codedmod.link_rx()) == data


def test_two_antennas_with_long_echoes_in_fast_fading():
    data = frames_of("ldpc-8", 10)
    first, second = from_two_antennas(data, interleave_ms=100)
    signal = sum(run_blocks(part, codedmod.channel(8e6, fading="tu6", doppler_hz=200,
                                                   echoes=[(20, -3)], seed=seed))
                 for seed, part in enumerate((first, second), 1))
    assert run_blocks(signal, channel(cn_db=16, signal_power=0.125), codedmod.link_rx()) == data


def test_two_antennas_add_their_powers_whatever_their_phases():
    """So a block fails only if the sum fades, which makes the curve twice as steep."""
    data = frames_of("ldpc-16", 2)
    first, second = from_two_antennas(data, profile="ldpc-16")
    for cn_db, lost in ((12, 0), (10, 1)):
        for gains in ((1, 1), (1, -1), (0.5, 1.32j)):
            received = run_blocks(gains[0] * first + gains[1] * second,
                                  channel(cn_db=cn_db, signal_power=0.125), codedmod.link_rx())
            assert lost_share(data, received, 6684) == lost


def test_the_second_antenna_sends_alamoutis_code():
    bins = np.r_[-450:0, 1:451]
    first, second = (np.fft.fft(signal[5 * 1280 + 256:6 * 1280])[bins] for signal in
                     from_two_antennas(frames_of("ldpc-16", 1), profile="ldpc-16"))
    data = (abs(first) > 0.1) & (abs(second) > 0.1)  # each pilot comes from one alone
    x, y = first[data].reshape(-1, 2), second[data].reshape(-1, 2)
    assert len(x) == 432
    assert np.allclose((x * y.conj()).sum(axis=1), 0, atol=0.1)


def test_a_recording_of_format_version_4_decodes():
    receiver = codedmod.link_rx()
    assert run_blocks(load_fixture("link_v4_two_antennas"), receiver) == bytes(
        i * i % 251 for i in range(40_000))
    assert receiver.status()["tx_antennas"] == 2
