# SPDX-License-Identifier: GPL-3.0-or-later
"""The link from end to end, through tx, channel and rx."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import command, load_json, noise, pipeline, random_bytes

OFFSETS = "--cfo 37k --ppm 50"


def send(data, channel, tx="", status=0):
    """Returns what arrives, and the receiver's totals."""
    Path("sent").write_bytes(data)
    assert pipeline(f"tx link sent - --profile classic {tx}", f"channel - - {channel}",
                    "rx link - received --stats stats.json") == [0, 0, status]
    return Path("received").read_bytes(), load_json("stats.json")


@pytest.mark.parametrize("size", [0, 1, 20_000, 20_001])
def test_small_files_come_back(size):
    data = random_bytes(size)
    assert send(data, f"--cn 15 {OFFSETS}")[0] == data


def test_no_loss_in_white_noise():
    data = random_bytes(5_000_000)
    received, stats = send(data, f"--cn 11.5 {OFFSETS}")
    assert received == data
    assert stats["cn_db"] == pytest.approx(11.5, abs=0.5)
    assert stats["frequency_offset_hz"] == pytest.approx(37e3, abs=100)
    assert stats["clock_offset_ppm"] == pytest.approx(50, abs=3)
    assert stats["peak_memory_mb"] < 200


@pytest.mark.parametrize("make", [random_bytes, bytes], ids=["random", "zeros"])
def test_no_loss_with_a_strong_echo(make):
    data = make(5_000_000)
    assert send(data, f"--cn 20 --echo 20,-3 {OFFSETS}")[0] == data


def test_a_video_comes_back():
    video = subprocess.run(
        "ffmpeg -v error -f lavfi -i testsrc2=s=320x240:d=1 -c:v libx264 -preset ultrafast "
        "-f mpegts -".split(), stdin=subprocess.DEVNULL, capture_output=True, check=True).stdout
    received, stats = send(video, f"--cn 15 --invert --dc 0.2 --gain -60 {OFFSETS}", tx="--ts")
    assert received == video and len(video) > 40_000
    assert stats["transport_stream"] and stats["inverted"]


def test_a_recording_at_another_rate():
    data = random_bytes(50_000)
    command("tx link - x.sigmf-data --format cs8 --rate 10M --link-rate 8M", stdin=data)
    assert command("rx link x - --link-rate 8M").stdout == data


def test_below_the_threshold_it_delivers_what_it_can():
    data = random_bytes(400_000)
    received, stats = send(data, "--cn 8.8", status=1)
    assert 0 < stats["bytes_lost"] < len(data) - 50_000
    expected = bytearray(data)
    for start, end in stats["lost_ranges"]:
        expected[start:end] = bytes(end - start)
    assert received == expected
    assert stats["bytes_lost"] == sum(end - start for start, end in stats["lost_ranges"])


def test_damaged_recordings_say_what_is_lost():
    data = random_bytes(100_000)
    signal = command("tx link - - --profile classic", stdin=data).stdout

    cut = command("rx link - -", status=1, stdin=signal[:len(signal) // 2 + 3])
    assert "cut off" in cut.stderr and "middle of a sample" in cut.stderr
    assert cut.stdout[:40_000] == data[:40_000]

    late = command("rx link - -", status=1, stdin=signal[80_000:])
    assert "lost 20,000 bytes, written as zeros: 0-19999" in late.stderr
    assert late.stdout == bytes(20_000) + data[20_000:]


@pytest.mark.parametrize("samples, words", [
    (noise(500_000), "no link signal found"),
    (np.full(200_000, np.nan, np.complex64), "NaN"),
], ids=["noise", "nan"])
def test_no_signal_is_said(samples, words):
    result = command("rx link - -", status=1, stdin=samples.tobytes())
    assert words in result.stderr and not result.stdout
