# SPDX-License-Identifier: GPL-3.0-or-later
"""The examples."""

import subprocess
import sys
from pathlib import Path

import pytest

from file_radio import (PACKET, UHD_DEVICE, add_noise_after, all_told, data_for, has_arrived,
                        isolated, told)
from helpers import BURST_SYSTEMS, ROOT, SYSTEMS, TIMEOUT, command, contents, running, wait_until

EXAMPLES = ROOT / "examples"


@pytest.fixture(scope="module")
def compiled(tmp_path_factory, installed):
    """The installed examples as scripts, and the environment of the installed module."""
    prefix, environment = installed
    folder = tmp_path_factory.mktemp("examples")
    environment = environment | {"HOME": str(folder)}
    subprocess.run(["grcc", "-o", folder, *prefix.glob("share/gnuradio/examples/codedmod/*.grc")],
                   env=environment, check=True)
    return folder, environment


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_loopback_delivers_data(compiled, system):
    folder, environment = compiled
    output = Path("received.ts" if system == "isdbt" else "received.bin")
    pattern = PACKET if system == "isdbt" else bytes(range(256))
    with running([sys.executable, folder / f"{system}_loopback.py"], env=environment) as flowgraph:
        wait_until(lambda: 100 * pattern in contents(output), flowgraph)


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_usrp_examples_send_and_receive_whatever_the_master_clock(compiled, system):
    """One end divides 100 MHz, and the other 200; and the command decodes what was sent."""
    folder, environment = compiled
    Path("data").write_bytes(data_for(system))

    def example(side, path, clock):
        return isolated(sys.executable, folder / f"{system}_usrp_{side}.py", "--path", path,
                        "--device", f"{UHD_DEVICE},master_clock={clock}", "--freq", "915M",
                        "--gain", "12")

    subprocess.run(example("tx", "data", 100e6), env=environment, check=True, timeout=TIMEOUT)
    assert told("RF") == 915e6 and told("gain") == 12
    assert (len(all_told("end_of_burst")) >= 20) == (system in BURST_SYSTEMS)
    assert not all_told("untimed_burst") or system != "diversity"
    command(f"rx {system} air.0.cf32 copy --rate {told('rate')}")
    assert has_arrived(system, "copy")
    add_noise_after("air.0.cf32")
    with running(example("rx", "out", 200e6), env=environment) as flowgraph:
        wait_until(lambda: has_arrived(system, "out"), flowgraph)


def test_a_usrp_example_sends_nothing_without_a_frequency(compiled):
    folder, environment = compiled
    Path("send.bin").write_bytes(b"data")
    result = subprocess.run(isolated(sys.executable, folder / "link_usrp_tx.py", "--device",
                                     UHD_DEVICE),
                            env=environment, capture_output=True, text=True, timeout=TIMEOUT)
    assert result.returncode == 1 and "may transmit" in result.stderr
    assert not contents(Path("air.0.cf32"))


def test_our_codec_works_around_the_stock_fft():
    result = subprocess.run([sys.executable, EXAMPLES / "codec_with_stock_ofdm.py"], check=True,
                            capture_output=True, text=True, timeout=TIMEOUT)
    assert "510 of 510 blocks" in result.stdout
