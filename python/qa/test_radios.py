# SPDX-License-Identifier: GPL-3.0-or-later
"""The command with GNU Radio's UHD and Soapy blocks, on a radio made of files."""

import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from file_radio import (SOAPY_DEVICE, UHD_DEVICE, add_noise_after, all_told, data_for,
                        has_arrived, isolated, told)
from helpers import (BURST_SYSTEMS, COMMAND, ROOT, SYSTEMS, TIMEOUT, command, contents, load_json,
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
    samples, sent = Path(f"air.{antennas - 1}.cf32").stat().st_size // 8, load_json("stats.json")
    assert samples >= sent["samples"]
    if system in BURST_SYSTEMS and radio == UHD:
        ends = list(map(int, all_told("end_of_burst")))
        assert len(ends) >= 20 and ends[-1] == samples == sent["samples"]

    add_noise_after("air.0.cf32")
    on_air(f"rx {system} {radio} out --freq 433.92M --gain 17 "
           f"--seconds {seconds_of('air.0.cf32', rate)}")
    assert told("RF") == 433.92e6 and told("gain") == 17
    assert has_arrived(system, "out")


def test_antenna_clock_and_lo_offset_reach_a_usrp():
    on_air(f"tx packet - {UHD} --freq 915M --gain 9 --antenna TX/RX --clock-source external "
           "--lo-offset 2M", stdin=b"data")
    assert (told("RF"), abs(told("BB")), told("gain"), told("rate")) == (917e6, 2e6, 9, 1e6)
    assert all_told("antenna")[-1] == "TX/RX" and all_told("clock")[-1] == "external"


def test_a_soapy_radio_is_tuned_aside_and_the_signal_stays_in_its_place():
    on_air(f"tx packet - {SOAPY} --freq 915M --antenna TX/RX --clock-source external "
           "--lo-offset 2M", stdin=b"data")
    assert told("RF") == 917e6 and not told("BB")
    assert all_told("antenna")[-1] == "TX/RX" and all_told("clock")[-1] == "external"
    assert command(f"rx packet air.0.cf32 - --rate {told('rate')} --offset -2M").stdout == b"data"


@pytest.mark.parametrize("radio, system, options, clock, divider", [
    (UHD, "link", "", 100e6, 12), (UHD, "link", "", 200e6, 24), (SOAPY, "link", "", 200e6, 24),
    (UHD, "link", "--rate 4M", 100e6, 24), (UHD, "packet", "--rate 1.6M", 200e6, 124)],
    ids=lambda value: str(value)[:5])
def test_a_master_clock_gets_an_even_divider(radio, system, options, clock, divider):
    data, line = random_bytes(5000), f"{radio},master_clock={clock}"
    on_air(f"tx {system} - {line} --freq 1G {options}", stdin=data)
    rate = load_json("stats.json")["sample_rate"]
    assert rate == pytest.approx(clock / divider) == told("rate")
    add_noise_after("air.0.cf32")
    assert on_air(f"rx {system} {line} - --freq 1G {options} "
                  f"--seconds {seconds_of('air.0.cf32', rate)}").stdout == data
    assert told("rate") == pytest.approx(rate)


def test_the_command_waits_for_a_long_queue_that_the_radio_does_not_tell():
    data = random_bytes(600_000)
    on_air(f"tx link - {SOAPY},queue=4000000 --freq 1G", stdin=data)
    assert command("rx link air.0.cf32 -").stdout == data


@pytest.mark.parametrize("system, bursts", [("diversity", 20), ("link", 1)])
def test_every_burst_on_two_channels_is_timed(system, bursts):
    on_air(f"tx {system} - {UHD},master_clock=2e8 {UHD},master_clock=2e8 --freq 1G",
           stdin=random_bytes(20_000))
    starts = np.array(all_told("timed_burst"), float) * 1e-9
    lengths = np.diff([0, *map(int, all_told("end_of_burst"))]) / told("rate")
    assert not all_told("untimed_burst") and len(starts) >= bursts and starts[0] > 1000
    assert all(np.diff(starts) > lengths[:-1])


@pytest.mark.parametrize("device, direction", [(UHD, "send"), (SOAPY, "send"), (UHD, "receive")],
                         ids=lambda value: value[:5])
def test_the_blocks_run_again_and_survive_lock_and_stop(device, direction):
    subprocess.run(isolated(sys.executable, ROOT / "python/qa/radio_restarts.py",
                            f"{device},master_clock=1e8", direction), check=True, timeout=TIMEOUT)


@pytest.mark.parametrize("model, gain, stages", [
    ("Airspy", "", dict(LNA=8, MIX=8, VGA=8)), ("Airspy", "--gain 45", dict(LNA=15, VGA=15)),
    ("SDRplay", "--gain 48", dict(IFGR=20, RFGR=0)),
    ("SDRplay", "--gain 0", dict(IFGR=59, RFGR=9))])
def test_more_gain_is_louder_on_every_radio(model, gain, stages):
    on_air(f"rx packet {SOAPY},poses_as={model} out --freq 1G --seconds 0.01 {gain}", status=1)
    assert {stage: told(stage) for stage in stages} == stages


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
    line = f"tx link test: {radio} --freq 1G --rate 2M --stats stats.json"
    with running(isolated(COMMAND, *line.split()), stderr=subprocess.PIPE) as process:
        air = Path("air.0.cf32")
        wait_until(lambda: contents(air), process)
        process.send_signal(signal.SIGSTOP)
        time.sleep(0.4)
        before = air.stat().st_size
        process.send_signal(signal.SIGCONT)
        wait_until(lambda: air.stat().st_size > before + 8 * 600_000, process)
        process.send_signal(signal.SIGINT)
        assert b"underrun" in process.communicate(timeout=TIMEOUT)[1] and process.returncode == 0
    assert load_json("stats.json")["underruns"] >= 1


@pytest.mark.parametrize("system, options", [("link", "--ts"), ("isdbt", "")])
def test_a_live_stream_that_runs_dry_is_padded(system, options):
    line = f"tx {system} - {SOAPY} --freq 1G {options}"
    with running(isolated(COMMAND, *line.split()), stdin=subprocess.PIPE) as process:
        for tick in range(0, 3000, 10):  # of a PCR's 90 kHz
            pcr = (tick << 15).to_bytes(6, "big")
            process.stdin.write(b"\x47\x01\x00\x30\x07\x10" + pcr + bytes(176))
        process.stdin.flush()
        air, enough = Path("air.0.cf32"), 8 * {"isdbt": 8e6, "link": 4e6}[system]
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
    (f"rx link {SOAPY},master_clock=2e6 out --freq 1G", "cannot hold"),
    (f"tx link - {SOAPY} --freq 1G --lo-offset 1e12", "--lo-offset"),
    (f"tx link - {SOAPY} --freq 1G --format cs8", "not for a radio"),
    ("tx link - x.cf32 --freq 1G", "is for uhd:"),
], ids=lambda value: value[-24:])
def test_a_wrong_radio_or_setting_is_one_line(line, words):
    Path("out").write_bytes(b"kept")
    refused(line, words, stdin=b"data", program=isolated(COMMAND))
    assert contents(Path("out")) == b"kept"
