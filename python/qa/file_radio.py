# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs programs on the stand-in radios of radio/, whose air is the files air.N.cf32."""

import functools
import subprocess
from pathlib import Path

import pytest

from helpers import BUILD, contents, noise, random_bytes

SOAPY_DEVICE = "driver=fileradio,path=air"
UHD_DEVICE = f"type=soapy,{SOAPY_DEVICE}"
PACKET = bytes([0x47, 1, 0, 0x10, *range(184)])


@functools.cache
def _without_network():
    for words in (["unshare", "-n"], ["unshare", "-rn"]):
        if subprocess.run([*words, "true"], capture_output=True).returncode == 0:
            return words
    pytest.skip("unshare is not allowed here, and UHD's search would broadcast")


def isolated(*arguments):
    """A command line that sees the test radios, and no network or real radio of their kinds."""
    return [*_without_network(), "env", f"SOAPY_SDR_PLUGIN_PATH={BUILD / 'soapy'}",
            f"LD_LIBRARY_PATH={BUILD / 'stand-ins'}", *arguments]


def all_told(what, channel=0):
    lines = map(str.split, contents(Path("air.log")).decode().splitlines())
    return [words[2] for words in lines if words[:2] == [what, str(channel)] and len(words) == 3]


def told(what, channel=0):
    """The last number that the radio was given for a setting, or None."""
    values = all_told(what, channel)
    return float(values[-1]) if values else None


def data_for(system):
    return PACKET * 3000 if system == "isdbt" else random_bytes(20_000)


def has_arrived(system, name):
    output = contents(Path(name))
    return output.count(PACKET) == 3000 if system == "isdbt" else output == data_for(system)


def add_noise_after(name):
    """A radio goes on when the signal has ended."""
    with open(name, "ab") as file:
        (1e-3 * noise(400_000)).tofile(file)
