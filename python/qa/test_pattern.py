# SPDX-License-Identifier: GPL-3.0-or-later
"""The test pattern, and what a tester sees and keeps: the level, the log and the recording."""

import csv
import json
import math
import os
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, codedmod, gr

from file_radio import SOAPY_DEVICE, UHD_DEVICE, add_noise_after, isolated
from helpers import (COMMAND, SYSTEMS, command, load_json, noise, pipeline, random_bytes,
                     run_graph)

SOAPY, UHD = f"soapy:{SOAPY_DEVICE}", f"uhd:{UHD_DEVICE}"
QUICK_ISDBT = "--mode 1 --layer 13,16qam,1/2,0"


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_clean_pattern_that_is_joined_late_and_cut_off_has_no_errors(system):
    names = ["a.cf32", "b.cf32"][:2 if system == "diversity" else 1]
    command(f"tx {system} test: {' '.join(names)} --seconds 0.37 "
            f"{QUICK_ISDBT if system == 'isdbt' else ''}")
    signal = sum(np.fromfile(name, np.complex64) for name in names)
    result = command(f"rx {system} - test: --stats -", stdin=signal[len(signal) // 7:].tobytes())
    stats = json.loads(result.stdout)
    assert stats["bit_error_rate"] == stats["block_error_rate"] == 0
    assert stats["pattern_blocks"] >= 10 and "block error rate 0 " in result.stderr


@pytest.mark.parametrize("system, options, cn_db, seconds, band", [
    ("link", "--profile classic", 9.2, 0.5, "--rate 8M --bandwidth 7031250"),
    ("packet", "--packet-bytes 100", 14.3, 0.4, "--rate 1M --bandwidth 500k")],
    ids=["link", "packet"])
def test_the_block_error_rate_agrees_with_ber(system, options, cn_db, seconds, band):
    assert pipeline(f"tx {system} test: - {options} --seconds {seconds}",
                    f"channel - - {band} --cn {cn_db} --signal-power 0.0625 --seed 1",
                    f"rx {system} - test: --stats stats.json") == [0, 0, 1]
    stats = load_json("stats.json")
    command(f"ber {system} {options} --cn {cn_db} --errors 1000000 --workers 1 -o ber.csv "
            f"--words {stats['pattern_blocks']}")
    row, = csv.DictReader(Path("ber.csv").read_text().splitlines())
    expected = int(row["word_errors"]) / int(row["words"])
    deviation = math.sqrt(2 * expected * (1 - expected) / stats["pattern_blocks"])
    assert 0.02 < expected < 0.9 and abs(stats["block_error_rate"] - expected) < 3 * deviation
    assert stats["bit_error_rate"] == pytest.approx(stats["block_error_rate"] / 2, rel=0.05)


@pytest.mark.parametrize("share", [1, 0.5])
@pytest.mark.parametrize("system, options, rms", [("link", "--seconds 0.4", 0.25),
                                                  ("packet", "--seconds 0.2", 0.13),
                                                  ("isdbt", f"--seconds 0.4 {QUICK_ISDBT}", 0.17)],
                         ids=["link", "packet", "isdbt"])
def test_failures_count_though_no_good_block_follows_them(system, options, rms, share):
    signal = np.frombuffer(command(f"tx {system} test: - {options}").stdout, np.complex64).copy()
    count = int(share * len(signal))
    signal[-count:] += rms * noise(count)
    stats = json.loads(command(f"rx {system} - test: --stats -", 1, signal.tobytes()).stdout)
    assert stats["block_error_rate"] == pytest.approx(share, abs=0.1)
    assert stats["bit_error_rate"] == pytest.approx(stats["block_error_rate"] / 2, rel=0.05)


def test_null_packets_that_fail_before_the_pattern_do_not_raise_its_error_rate():
    """They leave the time interleaver first."""
    pipeline("tx isdbt test: - --mode 1 --layer 13,16qam,1/2,16 --seconds 0.9",
             "channel - - --cn 7.6", "rx isdbt - test: --stats stats.json")
    stats = load_json("stats.json")
    counts = [stats[f"packets_{kind}"][0] for kind in ("good", "corrected", "failed")]
    share = counts[-1] / sum(counts)
    assert 0.05 < share < 0.6 and stats["block_error_rate"] == pytest.approx(share, rel=0.1)


def tail(deviations):
    return math.erfc(deviations / math.sqrt(2)) / 2


def raw_error_rate(system, options, cn_db, seconds):
    assert pipeline(f"tx {system} test: - {options} --seconds {seconds}",
                    f"channel - - --cn {cn_db}", f"rx {system} - test: --stats stats.json")[0] == 0
    return load_json("stats.json")["raw_error_rate"]


def test_the_error_rate_before_decoding_is_that_of_uncoded_points():
    """To within the 1 dB that estimating the channel may cost, and the count's own scatter."""
    qpsk = [tail(10 ** (cn_db / 20)) for cn_db in (7, 6)]
    assert 0.98 * qpsk[0] < raw_error_rate("link", "--profile ldpc-8", 7, 0.2) < qpsk[1]
    qam = [2 * 15 / 16 * tail(math.sqrt(10 ** (cn_db / 10) / 85)) for cn_db in (30.8, 29.5)]
    assert qam[0] < raw_error_rate("stepped", "--square", 30.5, 0.4) < qam[1]


def test_the_error_rate_before_reed_solomon_is_given_only_where_there_is_one():
    rates = raw_error_rate("isdbt", QUICK_ISDBT, 9, 0.4)
    assert 1e-5 < rates[0] < 5e-3 and rates[1:] == [None, None]
    assert 1e-4 < raw_error_rate("packet", "--reed-solomon", 15.5, 0.2) < 8 / 255
    assert raw_error_rate("packet", "", 15.5, 0.02) is None


def test_other_data_is_no_pattern_and_the_pattern_is_no_file(refusal):
    signal = command("tx packet - -", stdin=random_bytes(5000)).stdout
    assert "no test pattern" in command("rx packet - test:", status=1, stdin=signal).stderr
    assert "give --seconds" in refusal("tx link test: x.cf32")
    assert "leave out --ts" in refusal("tx link test: - --ts")
    assert not os.listdir()


def test_the_blocks_run_again():
    graph, head = gr.top_block(), blocks.head(gr.sizeof_char, 20_000)
    sink, meter = codedmod.pattern_sink(), codedmod.level_meter()
    transmitter = codedmod.packet_tx(packet_bytes=500)
    graph.connect(codedmod.pattern_source(500), head, transmitter, codedmod.packet_rx(), sink)
    graph.connect(transmitter, meter)
    for _ in range(2):
        head.reset()
        run_graph(graph)
        status = sink.status()
        assert (status["pattern_blocks"], status["bit_errors"]) == (40, 0)
        assert not status["pattern_restarts"]
        assert meter.status()["level_dbfs"] == pytest.approx(-12, abs=0.3)


@pytest.mark.parametrize("gain_db, cn_db, advice", [(14, 40, "lower the gain"),
                                                    (-26, 40, "raise the gain"), (0, 12, None)])
def test_the_gain_is_blamed_only_when_it_is_the_cause(gain_db, cn_db, advice):
    pipeline("tx link test: - --profile ldpc-32 --seconds 0.1",
             f"channel - x.cs8 --cn {cn_db} --gain {gain_db}")
    text = command("rx link x.cs8 test: --stats stats.json", status=1).stderr
    assert advice in text if advice else "the gain" not in text
    parts, stats = np.fromfile("x.cs8", np.int8).reshape(-1, 2) / 128, load_json("stats.json")
    assert stats["level_dbfs"] == pytest.approx(10 * np.log10(2 * parts.var()), abs=0.2)
    assert stats["samples_clipped"] == (abs(parts) >= 0.98).any(1).sum()


def on_air(data):
    command("tx packet - air.0.cf32", stdin=data)
    add_noise_after("air.0.cf32")


def test_a_reception_is_logged_and_recorded_while_it_is_decoded():
    on_air(data := random_bytes(20_000))
    result = command(f"rx packet {SOAPY} - --freq 915M --gain 21 --seconds 1.2 --record kept "
                     "--log log", program=isolated(COMMAND))
    assert result.stdout == data == command("rx packet kept -").stdout
    meta = load_json("kept.sigmf-meta")
    assert meta["global"]["core:hw"] == f"{SOAPY}, gain 21 dB"
    assert meta["global"]["core:sample_rate"] == 1e6
    assert meta["captures"][0]["core:frequency"] == 915e6
    assert Path("kept.sigmf-data").stat().st_size == 4 * 1_200_000
    lines = [json.loads(line) for line in Path("log").read_text().splitlines()]
    assert len(lines) >= 2 and lines[-1]["packets_good"] == 20
    assert {"level_dbfs", "clipped_share", "overflows", "cn_db"} <= set(lines[0])
    start, first = (np.datetime64(text[:23]) for text in (meta["captures"][0]["core:datetime"],
                                                          lines[0]["time"]))
    assert np.timedelta64(1, "s") <= first - start < np.timedelta64(60, "s")


def test_two_channels_are_recorded_into_one_archive():
    on_air(data := random_bytes(3000))
    Path("air.0.cf32").rename("air.1.cf32")
    (1e-3 * noise(1000)).tofile("air.0.cf32")
    command(f"rx diversity {UHD} {UHD} out --freq 1G --seconds 0.05 --record kept.sigmf", status=1,
            program=isolated(COMMAND))
    assert command("rx packet kept.sigmf - --recording-channel 1").stdout == data


@pytest.mark.parametrize("name", ["kept", "kept.sigmf"])
def test_a_full_disk_stops_the_recording_and_not_the_decoding(name):
    """A limit on the size of files fails a write just as a full disk does, in mid-sample too."""
    on_air(data := random_bytes(40_000))
    result = command(f"rx packet {SOAPY} - --freq 1G --seconds 0.3 --record {name} --log /dev/full",
                     program=isolated("prlimit", "--fsize=400001", COMMAND))
    assert result.stdout == data and result.stderr.count("warning: the recording stops") == 1
    assert "the log stops here: cannot write /dev/full: No space" in result.stderr
    kept = command(f"rx packet {name} -", status=1)
    assert kept.stdout[:15_000] == data[:15_000] and "middle of a sample" not in kept.stderr
