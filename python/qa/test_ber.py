# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod ber."""

import csv
import math
import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from gnuradio.codedmod.cli.ber.chain import random_echoes
from gnuradio.codedmod.cli.ber.recipe import continues, sweep
from gnuradio.codedmod.cli.ber.table import Point, crossing
from gnuradio.codedmod.cli.ber.trials import experiment_of

from file_radio import isolated
from helpers import COMMAND, SYSTEMS, TIMEOUT, command, contents, refused, start, wait_until

SWEEP = "ber diversity --codec --fading rayleigh --cn 10,15,20 --errors 500 --words 5M"


def rows(name):
    with open(name, newline="") as file:
        return list(csv.DictReader(file))


def trial_rate(options, cn_db):
    """The word error rate of one trial, without the time that the command takes to start."""
    experiment = experiment_of(("ber", *options.split(), "--cn", "0"))
    counts = experiment.trial(cn_db, np.random.default_rng(1))
    return counts.word_errors / counts.words


def test_the_interval_holds_the_rate_that_theory_gives():
    command("ber diversity --codec --cn 2,4,6 --errors 3000 --words 1M -o x.csv")
    for row in rows("x.csv"):  # a repetition of QPSK in white noise gains 3 dB
        bit = math.erfc(10 ** (float(row["cn_db"]) / 20)) / 2
        assert float(row["low_95"]) < 1 - (1 - bit) ** 2 < float(row["high_95"])
        assert row["seed"] == "1" and row["command"].startswith("codedmod ber diversity")
    assert Path("x.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("codec", ["", "--codec"])
@pytest.mark.parametrize("system", SYSTEMS)
def test_every_system_fails_in_noise_and_is_clean_without(system, codec):
    command(f"ber {system} {codec} --cn=-3,40 --errors 1 --words 1 --workers 1 -o x.csv")
    assert [int(row["word_errors"]) > 0 for row in rows("x.csv")] == [True, False]


def test_workers_and_an_interruption_change_nothing():
    command(f"{SWEEP} --workers 1 -o one.csv")
    with start(f"{SWEEP} --workers 3 -o three.csv", stdout=subprocess.PIPE) as process:
        wait_until(lambda: b"\n10" in contents(Path("three.csv")), process)
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=TIMEOUT)  # a worker that lived on would hold the pipe open
    assert rows("three.csv") != rows("one.csv")
    command(f"{SWEEP} --workers 2 -o three.csv")
    assert rows("three.csv") == rows("one.csv")
    refused(f"{SWEEP} --seed 2 -o one.csv", "one.csv")


def test_a_result_grows_into_that_of_a_fresh_run_and_crosses_where_theory_says():
    line = "ber stepped --codec --square --strength 0 --workers 1 --target 6e-3"
    command(f"{line} --cn 27.3,30.3 --errors 1 --words 1 -o grown.csv")
    for name in ("fresh.csv", "grown.csv"):
        said = command(f"{line} --cn 27.3:40:1 --errors=15k --words 2M -o {name}").stdout
    assert rows("grown.csv")[:2] == rows("fresh.csv")
    assert [(row["cn_db"], row["trials"]) for row in rows("grown.csv")] == [
        ("27.3", "2"), ("28.3", "3"), ("30.3", "1")]  # the last is beyond the target, and is kept
    assert float(said.split()[-2]) == pytest.approx(28, abs=0.05)  # 15/8 Q(2.725)
    command("ber plot fresh.csv grown.csv both.png")
    assert Path("both.png").read_bytes().startswith(b"\x89PNG")


def test_points_run_upwards_and_once_each():
    assert sweep("20,4,6,4.0,10") == [4, 6, 10, 20]
    assert sweep("1:1.000001:1e-7") == [1, 1.000001]


@pytest.mark.parametrize("line, goes_on", [
    ("--esn0 0:3 --words 1e5 --errors=51", True), ("--cn 1,3 --errors 50", False),
    ("--cn 1,2 --errors 49", False), ("--cn 1,2 --words 99k", False),
    ("--cn 1,2 --ppm 1", False)])
def test_only_a_longer_run_of_the_same_trials_resumes(line, goes_on):
    assert continues(f"ber link {line}", "ber link --cn 1,2 --errors 50") == goes_on


@pytest.mark.parametrize("errors, words", [
    ([900, 500], "not reached by 1 dB"), ([50, 5], "already at 0 dB"),
    ([500, 0], "between 0 and 1 dB"), ([1000, 1000, 10], "at 1.50 dB")])
def test_a_crossing_is_given_only_as_closely_as_it_is_known(errors, words):
    assert words in crossing([Point(i, 1, 1000, count) for i, count in enumerate(errors)], 0.1)


def test_random_paths_are_rayleigh_about_their_mean_powers():
    random = np.random.default_rng(1)
    _, gains_db, degrees = np.array([random_echoes([[2, -6]], random)[0] for _ in range(2000)]).T
    # The ratio of two exponential powers has its quartiles at 1/3, 1 and 3.
    assert np.percentile(gains_db + 6, [25, 50, 75]) == pytest.approx([-4.77, 0, 4.77], abs=0.6)
    assert abs(np.mean(np.exp(1j * np.radians(degrees)))) < 0.06


@pytest.mark.parametrize("paths", ["--echo 2,6.03 --echo 4,0",
                                   "--echo 2,0 --echo 4,0 --echo 6,0 --random-paths"])
def test_the_packet_modem_beats_the_stock_equaliser(paths):
    ours = trial_rate(f"packet {paths} --cfo 500 --ppm 20", 22.5)
    assert ours < min(0.02, trial_rate(f"packet {paths} --stock-dfe", 22.5) / 3)
    assert trial_rate(f"packet {paths} --stock-dfe", 34) < 0.05  # it does work


def test_stepped_beats_square_qam_through_the_same_amplifier():
    stepped, square = (trial_rate(f"stepped --sps 4 --backoff 6 {shape}", 30.5)
                       for shape in ("", "--square"))
    assert stepped < 0.1 and square > 3 * stepped + 0.05


@pytest.mark.parametrize("line, words", [
    ("diversity --cn 9 --backoff 6", "one transmit"), ("packet --cn 9 --random-paths", "--echo"),
    ("plot data.csv other.csv", "must end in .png"), ("plot data.csv x.png", "not a result"),
    ("stepped --codec --cn -1e9", "-100 to 200"), ("stepped --codec --cn 1e9", "-100 to 200"),
    ("link --cn -200", "-100 to 200"), ("link --cn 1:2:1:5", "FIRST:LAST:STEP"),
    ("packet --cn 9 --paths 65", "--paths"), ("packet --cn 9 --codec --taps 1e-60,1", "--taps")])
def test_a_refusal_writes_nothing(line, words, refusal):
    Path("data.csv").write_text("a,b\n1,2\n")
    assert words in refusal(f"ber {line}")
    assert os.listdir() == ["data.csv"]


@pytest.mark.parametrize("line, settings", [
    ("link", ["--tx-antennas 3", "--coherent", "--erasures none", "--doppler 5"]),
    ("link --codec", ["--tx-antennas 2", "--rx-antennas 2", "--interleave-ms=40", "--echo 20,-3",
                      "--doppler 5 --fading rayleigh", "--fading tu6", "--erasures none"]),
    ("isdbt", ["--code-rate 1/2"]),
    ("isdbt --codec", ["--layer 13,64qam,3/4,2", "--word-bits 16", "--mode 1"]),
    ("packet", ["--taps 1,1", "--ts", "--paths 4 --stock-dfe", "--reed-solomon --stock-dfe"]),
    ("packet --codec", ["--reed-solomon", "--sps 4", "--fading rayleigh", "--stock-dfe"]),
    ("stepped --codec", ["--backoff 0", "--packet-bytes 10"]),
    ("diversity", ["--tx-antennas 9", "--buffer-symbols 50", "--code 8psk --code-book book"]),
    ("diversity --codec", ["--tx-antennas 1", "--tx-antennas 3 --code-book book",
                           "--schedule switched"]),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_setting_that_would_not_be_simulated_is_refused(line, settings, refusal):
    Path("book").write_text("1 1\n-1 -1")
    for setting in settings:
        assert setting.replace("=", " ").split()[0] in refusal(f"ber {line} --cn 9 {setting}")
    assert os.listdir() == ["book"]


def test_the_codec_simulates_the_settings_that_it_takes():
    fading = "diversity --codec --fading rayleigh"
    assert trial_rate(f"{fading} --tx-antennas 3", 10) < trial_rate(fading, 10) / 3
    assert trial_rate("isdbt --codec --code-rate 1/2", 4) < trial_rate("isdbt --codec", 4) / 3


@pytest.mark.skipif(not shutil.which("mpirun"), reason="needs MPI")
def test_two_mpi_ranks_give_the_same_result():
    line = "ber packet --cn 15,16 --errors 30 --words 200"
    command(f"{line} -o local.csv")
    with_loopback = ["sh", "-c", 'ip link set lo up && exec "$@"', "-"]
    subprocess.run(isolated(*with_loopback, "mpirun", "--allow-run-as-root", "--oversubscribe",
                            "-n", "2",
                            COMMAND, *line.split(), "-o", "mpi.csv"), check=True, timeout=TIMEOUT,
                   env=os.environ | {"OMPI_MCA_btl": "self,tcp",
                                     "OMPI_MCA_btl_tcp_if_include": "lo"})
    assert rows("mpi.csv") == rows("local.csv")
