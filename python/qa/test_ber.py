# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod ber."""

import csv
import math
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from file_radio import isolated
from helpers import COMMAND, SYSTEMS, TIMEOUT, command, contents, refused, start, wait_until

SWEEP = "ber diversity --codec --fading rayleigh --cn 10,15,20 --errors 500 --words 5M"


def rows(name):
    with open(name, newline="") as file:
        return list(csv.DictReader(file))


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


@pytest.mark.skipif(not shutil.which("mpirun"), reason="needs MPI")
def test_two_mpi_ranks_give_the_same_result():
    sweep = "ber packet --cn 15,16 --errors 30 --words 200"
    command(f"{sweep} -o local.csv")
    with_loopback = ["sh", "-c", 'ip link set lo up && exec "$@"', "-"]
    subprocess.run(isolated(*with_loopback, "mpirun", "--allow-run-as-root", "--oversubscribe",
                            "-n", "2",
                            COMMAND, *sweep.split(), "-o", "mpi.csv"), check=True, timeout=TIMEOUT,
                   env=os.environ | {"OMPI_MCA_btl": "self,tcp",
                                     "OMPI_MCA_btl_tcp_if_include": "lo"})
    assert rows("mpi.csv") == rows("local.csv")
