# SPDX-License-Identifier: GPL-3.0-or-later
"""The command with GNU Radio's UHD and Soapy blocks, on a radio made of files."""

import shlex
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

from file_radio import (SOAPY_DEVICE, UHD_DEVICE, add_noise_after, all_told, data_for,
                        has_arrived, isolated, told)
from helpers import (BURST_SYSTEMS, COMMAND, SYSTEMS, TIMEOUT, command, contents, load_json,
                     random_bytes, refused, running, wait_until)

UHD, SOAPY = f"uhd:{UHD_DEVICE}", f"soapy:{SOAPY_DEVICE}"
RATES = {"link": 8e6, "isdbt": 512e6 / 63}
both_drivers = pytest.mark.parametrize("radio", [UHD, SOAPY], ids=["uhd", "soapy"])


def on_air(line, **more):
    return command(f"{line} --stats stats.json", program=isolated(COMMAND), **more)


def receive_until_the_end(line):
    """Presses Ctrl-C when the radio has no more. Returns the exit status and the statistics."""
    Path("air.log").unlink(missing_ok=True)
    with running(isolated(COMMAND, *shlex.split(line), "--stats", "stats.json")) as process:
        wait_until(lambda: told("exhausted"), process)
        process.send_signal(signal.SIGINT)
        return process.wait(TIMEOUT), load_json("stats.json")


def seconds_of(name, rate):
    return Path(name).stat().st_size / 8 / rate * 0.9999


@both_drivers
@pytest.mark.parametrize("system", SYSTEMS)
def test_every_system_sends_and_receives(system, radio):
    Path("data").write_bytes(data_for(system))
    rate, antennas = RATES.get(system, 1e6), 2 if system == "diversity" else 1
    on_air(f"tx {system} data {f'{radio} ' * antennas} --freq 915M")
    for channel in range(antennas):
        assert told("rate", channel) == pytest.approx(rate)
        assert told("RF", channel) == 915e6 and told("gain", channel) == 0
    samples = Path(f"air.{antennas - 1}.cf32").stat().st_size // 8
    assert samples == load_json("stats.json")["samples"]
    if system in BURST_SYSTEMS and radio == UHD:
        ends = sorted(set(map(int, all_told("end_of_burst"))))
        assert len(ends) >= 20 and ends[-1] == samples

    add_noise_after("air.0.cf32")
    on_air(f"rx {system} {radio} out --freq 433.92M --gain 17 "
           f"--seconds {seconds_of('air.0.cf32', rate)}")
    assert told("RF") == 433.92e6 and told("gain") == 17
    assert has_arrived(system, "out")


@both_drivers
def test_antenna_clock_and_lo_offset_reach_the_radio(radio):
    on_air(f"tx packet - {radio} --freq 915M --gain 9 --antenna TX/RX --clock-source external "
           "--lo-offset 2M", stdin=b"data")
    assert (told("RF"), abs(told("BB")), told("gain")) == (917e6, 2e6, 9)
    assert all_told("antenna")[-1] == "TX/RX" and all_told("clock")[-1] == "external"


@both_drivers
@pytest.mark.parametrize("system, only_rate", [("link", 10e6), ("packet", 2.5e6)])
def test_a_radio_that_cannot_make_the_rate(radio, system, only_rate):
    data = random_bytes(5000)
    on_air(f"tx {system} - {radio},only_rate={only_rate:.0f} --freq 1G", stdin=data)
    assert load_json("stats.json")["sample_rate"] == only_rate
    if (system, radio) == ("packet", UHD):
        assert told("end_of_burst") == Path("air.0.cf32").stat().st_size // 8
    add_noise_after("air.0.cf32")
    assert on_air(f"rx {system} {radio},only_rate={only_rate:.0f} - --freq 1G "
                  f"--seconds {seconds_of('air.0.cf32', only_rate)}").stdout == data


@both_drivers
def test_an_overflow_is_counted_and_survived_and_ctrl_c_keeps_the_output(radio):
    data = random_bytes(200_000)
    command("tx link - air.0.cf32", stdin=data)
    add_noise_after("air.0.cf32")
    status, stats = receive_until_the_end(f"rx link {radio},overflow_at=600000 out --freq 1G")
    output = Path("out").read_bytes()
    assert (status, stats["overflows"]) == (1, 1) and 0 < stats["bytes_lost"] < 50_000
    assert output[:30_000] == data[:30_000] and output[-50_000:] == data[-50_000:]


def test_two_receive_antennas():
    data = random_bytes(5000)
    command("tx link - air.1.cf32", stdin=data)
    add_noise_after("air.1.cf32")
    np.zeros(Path("air.1.cf32").stat().st_size, np.uint8).tofile("air.0.cf32")
    assert receive_until_the_end(f"rx link {UHD} {UHD} out --freq 1G")[0] == 0
    assert Path("out").read_bytes() == data and told("RF", 1) == 1e9


@both_drivers
def test_an_underrun_is_counted(radio):
    key = "underrun_at" if radio == UHD else "write_underrun_at"
    result = on_air(f"tx link - {radio},{key}=1000,paced=1 --freq 1G",
                    stdin=random_bytes(500_000))
    assert load_json("stats.json")["underruns"] == 1 and "1 underrun" in result.stderr


@pytest.mark.parametrize("system, options", [("link", "--ts"), ("packet", "--ts"), ("isdbt", "")])
def test_a_live_stream_that_runs_dry_is_padded(system, options):
    line = f"tx {system} - {SOAPY},paced=1 --freq 1G {options}"
    with running(isolated(COMMAND, *line.split()), stdin=subprocess.PIPE) as process:
        for tick in range(0, 3000, 10):  # of a PCR's 90 kHz
            pcr = (tick << 15).to_bytes(6, "big")
            process.stdin.write(b"\x47\x01\x00\x30\x07\x10" + pcr + bytes(176))
        process.stdin.flush()
        air, enough = Path("air.0.cf32"), 8 * {"isdbt": 8e6, "link": 4e6, "packet": 5e5}[system]
        wait_until(lambda: air.exists() and air.stat().st_size > enough, process)
        process.stdin.close()
        assert process.wait(TIMEOUT) == 0
    packets = np.frombuffer(command(f"rx {system} air.0.cf32 -").stdout, np.uint8).reshape(-1, 188)
    assert (packets[:, 1] == 1).sum() == 300 and (packets[:, 1] & 0x1F == 0x1F).sum() > 100


@pytest.mark.parametrize("options, frequency", [("--channel 13 --region japan", 473_142_857),
                                                ("--channel 14 --region brazil", 473_142_857),
                                                ("--channel 27 --region japan", 557_142_857)])
def test_television_channels(options, frequency):
    add_noise_after("air.0.cf32")
    on_air(f"rx isdbt {SOAPY} out {options} --seconds 0.01", status=1)
    assert told("RF") == pytest.approx(frequency, abs=1)


@pytest.mark.parametrize("line, words", [
    ("rx link uhd:type=b200 out --freq 1G", "uhd_find_devices"),
    ("rx link soapy:driver=nothing out --freq 1G", "SoapySDRUtil"),
    (f"tx link - {SOAPY}", "--freq"),
    (f"tx link - {SOAPY} --freq 1k", "--freq must be 40 MHz"),
    (f"tx link - {UHD} --freq 1G --gain 99", "--gain must be 0 to 60"),
    (f"tx link - {SOAPY} --freq 1G --antenna roof", "TX/RX"),
    (f"rx link {SOAPY},only_rate=2000000 out --freq 1G", "cannot hold"),
    (f"tx link - {SOAPY} --freq 1G --lo-offset 1e12", "--lo-offset"),
    (f"tx link - {SOAPY} --freq 1G --format cs8", "not for a radio"),
    ("tx link - x.cf32 --freq 1G", "is for uhd:"),
], ids=lambda value: value[-24:])
def test_a_wrong_radio_or_setting_is_one_line(line, words):
    Path("out").write_bytes(b"kept")
    refused(line, words, stdin=b"data", program=isolated(COMMAND))
    assert contents(Path("out")) == b"kept"
