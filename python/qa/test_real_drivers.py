# SPDX-License-Identifier: GPL-3.0-or-later
"""Debian's own SoapyHackRF and SoapyRTLSDR, in real time, over stand-ins for the libraries."""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from file_radio import PACKET, SOAPY_DEVICE, UHD_DEVICE, isolated, told
from helpers import (BUILD, COMMAND, TIMEOUT, command, contents, load_json, random_bytes, refused,
                     running, wait_until)

HACKRF, RTLSDR = "soapy:driver=hackrf", "soapy:driver=rtlsdr"


@pytest.fixture(autouse=True)
def stand_ins():
    """Without them, these tests would open a real radio."""
    if not all((BUILD / f"stand-ins/lib{name}.so.0").exists() for name in ("hackrf", "rtlsdr")):
        pytest.skip("the vendors' headers are not installed")


def on_air(line, *settings, **more):
    return command(f"{line} --stats stats.json", program=isolated(*settings, COMMAND), **more)


@pytest.mark.parametrize("system, size, filter_hz", [("packet", 20_000, 1.75e6),
                                                     ("link", 3_000_000, 8e6)])
def test_a_file_reaches_the_air_whole_and_once_through_a_hackrf(system, size, filter_hz):
    data = random_bytes(size)
    Path("data").write_bytes(data)
    on_air(f"tx {system} data {HACKRF} --freq 915M")
    assert (told("RF"), told("filter"), told("amplifier")) == (915e6, filter_hz, 0)
    assert command(f"rx {system} air.0.cf32 - --stats stats.json").stdout == data
    stats = load_json("stats.json")
    assert stats.get("packets_good", 20) == 20 and not stats.get("frames_failed")


def test_a_lone_packet_leaves_a_hackrf_while_the_input_stays_open():
    line = f"tx packet - {HACKRF} --freq 915M --rate 4M --packet-bytes 100"
    with running(isolated(COMMAND, *line.split()), stdin=subprocess.PIPE) as process:
        process.stdin.write(bytes(101))
        process.stdin.flush()
        wait_until(lambda: contents(Path("air.0.cf32")).strip(b"\0"), process)


def test_a_hackrf_receives_isdbt_with_a_wide_filter_and_without_its_amplifier():
    on_air(f"rx isdbt {HACKRF} out --freq 473M --rate 6M --seconds 0.01", status=1)
    assert (told("rate"), told("filter"), told("amplifier")) == (6e6, 6e6, 0)
    assert told("LNA") > 0 and told("VGA") > 0


@pytest.mark.parametrize("line, words", [(f"tx link - {RTLSDR}", "cannot send"),
                                         (f"tx diversity - {HACKRF} {HACKRF}", "channels than 1")])
def test_a_radio_that_lacks_the_channels_is_not_taken_for_an_unplugged_one(line, words):
    refused(f"{line} --freq 1G", words, stdin=b"data", program=isolated(COMMAND))


@pytest.fixture(scope="module")
def oneseg(tmp_path_factory):
    """The spectrum of a second of ISDB-T. Its first five frames give a receiver time to lock."""
    name = tmp_path_factory.mktemp("oneseg") / "whole.cf32"
    command(f"tx isdbt - {name} --mode 1 --guard 1/8 --partial --layer 1,qpsk,2/3,4 "
            "--layer 12,qpsk,1/2,0 --pid 0x100=A",
            stdin=(PACKET[:4] + bytes(184)) * 80 + PACKET * 100)
    whole = np.fromfile(name, np.complex64)
    name.unlink()
    return np.fft.fft(whole, 1 << (len(whole) - 1).bit_length()).astype(np.complex64)


@pytest.mark.parametrize("lo_offset", [0, 300e3])
def test_one_seg_decodes_through_an_rtl_sdr(oneseg, lo_offset):
    """The air is what the dongle would see, at the rate and the frequency that it is set to."""
    line = f"rx isdbt {RTLSDR} out --oneseg --freq 473M --lo-offset {lo_offset}"
    on_air(f"{line} --seconds 0.01", status=1)
    rate, spacing = told("rate"), 512e6 / 63 / len(oneseg)
    assert told("RF") == 473e6 + lo_offset
    count = round(rate / spacing)
    bins = np.fft.fftfreq(count, 1 / count).round().astype(int) + round(lo_offset / spacing)
    seen = np.fft.ifft(oneseg[bins])
    (seen * 0.2 / seen.std()).astype(np.complex64).tofile("air.0.cf32")
    result = command(f"{line} --seconds {count / rate}", program=isolated(COMMAND))
    assert Path("out").read_bytes().count(PACKET) == 100, result.stderr


@pytest.mark.parametrize("radio", [HACKRF, RTLSDR])
def test_an_overflow_in_the_module_is_counted(radio):
    result = on_air(f"rx link {radio} out --freq 1G --rate 2M --seconds 0.7", "AIR_BURST_AT=300000",
                    status=1)
    assert load_json("stats.json")["overflows"] >= 1 and "overflow" in result.stderr


def test_a_radio_that_goes_silent_ends_the_command_within_five_seconds():
    """All at once, since each only waits. It allows two more for a loaded machine."""
    def outcome(number, line):
        folder = Path(str(number))
        folder.mkdir()
        log = folder / "air.log"
        with running(isolated("AIR_DIES_AT=300000", COMMAND, *line.split(), "--freq", "1G"),
                     cwd=folder, stderr=subprocess.PIPE, text=True) as process:
            wait_until(lambda: b"died" in contents(log), process)
            start = time.monotonic()
            return process.communicate(timeout=TIMEOUT)[1], process.returncode, (
                time.monotonic() - start)

    uhd, soapy = f"uhd:{UHD_DEVICE},dies_at=300000", f"soapy:{SOAPY_DEVICE},dies_at=300000"
    lines = [f"tx packet test: {HACKRF}", f"rx packet {RTLSDR} out --seconds 2",
             f"tx packet test: {uhd}", f"rx packet {uhd} out", f"tx packet test: {soapy},hangs=1",
             f"rx packet {soapy},hangs=1 test:"]
    with ThreadPoolExecutor(len(lines)) as pool:
        for line, (text, status, seconds) in zip(lines, pool.map(outcome, range(9), lines)):
            assert status == 2 and "has stopped" in text and seconds < 7, (line, text)
            assert "check the frequency" not in text
