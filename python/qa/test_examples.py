# SPDX-License-Identifier: GPL-3.0-or-later
"""The examples."""

import os
import random
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from file_radio import (PACKET, UHD_DEVICE, add_noise_after, all_told, data_for, has_arrived,
                        isolated, told)
from helpers import (BURST_SYSTEMS, ROOT, SYSTEMS, TIMEOUT, command, contents, free_port, load_json,
                     running, wait_until)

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


@pytest.mark.parametrize("name", ["multilevel_in_stock_ofdm", "compact_deinterleaver",
                                  "path_decoder_beside_dfe", "stepped_through_amplifier",
                                  "codes_in_gr_fec"])
def test_an_example_made_of_stages_delivers_data(compiled, name):
    folder, environment = compiled
    data = random.Random(1).randbytes(4096)
    with running([sys.executable, folder / f"{name}.py"], env=environment) as flowgraph:
        wait_until(lambda: 3 * data in contents(Path("received.bin")), flowgraph)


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


# Runs the tutorial's flowgraph until the pattern has been counted, and gives the errors.
TUTORIAL_SCRIPT = """
from PyQt5 import Qt
import tutorial
application = Qt.QApplication([])
graph = tutorial.tutorial()
graph.start()
while graph.errors.status()["pattern_blocks"] < 100:
    application.processEvents()
graph.stop()
graph.wait()
print("bit errors:", graph.errors.status()["bit_errors"])
"""


def test_the_tutorials_flowgraph_carries_the_pattern(compiled):
    folder, environment = compiled
    result = subprocess.run([sys.executable, "-c", TUTORIAL_SCRIPT], cwd=folder, env=environment,
                            capture_output=True, text=True, timeout=TIMEOUT)
    assert "bit errors: 0\n" in result.stdout, result


def test_our_codec_works_around_the_stock_fft():
    result = subprocess.run([sys.executable, EXAMPLES / "codec_with_stock_ofdm.py"], check=True,
                            capture_output=True, text=True, timeout=TIMEOUT)
    assert "510 of 510 blocks" in result.stdout


def test_the_video_example_passes_a_live_stream_on(compiled):
    folder, environment = compiled
    with socket.socket(type=socket.SOCK_DGRAM) as near:
        near.bind(("127.0.0.1", 0))
        near.settimeout(TIMEOUT)
        port = free_port()
        with running([sys.executable, folder / "live_video.py", "--in-port", str(port),
                      "--out-port", str(near.getsockname()[1])], env=environment):
            for _ in range(100_000):  # null packets come all the time
                if PACKET in near.recv(2000):
                    return
                near.sendto(PACKET, ("127.0.0.1", port))
    pytest.fail("no packet came")


# Both ends are in namespaces of their own, so nothing can take a shorter way.
TUNNEL_SCRIPT = """
set -e
trap 'kill $far $flowgraph' EXIT
unshare -n sleep 100 & far=$!
timeout 100 "$@" & flowgraph=$!
until ip link show link0 && ip link show link1; do kill -0 $flowgraph; sleep 0.1; done &>/dev/null
ip link set link1 netns $far
ip address add 10.9.0.1/24 dev link0 && ip link set link0 up
nsenter -t $far -n sh -c 'ip address add 10.9.0.2/24 dev link1 && ip link set link1 up'
ping -q -c 1 -w 60 10.9.0.2
ping -q -c 20 -i 0.02 -s 3000 -W 30 10.9.0.2
"""


@pytest.mark.skipif(not os.access("/dev/net/tun", os.W_OK), reason="there is no TUN device here")
def test_pings_cross_the_tunnel_example(compiled):
    folder, environment = compiled
    result = subprocess.run(isolated("bash", "-c", TUNNEL_SCRIPT, "-", sys.executable,
                                     folder / "tunnel_loopback.py", "--samp-rate", "2M"),
                            env=environment, capture_output=True, text=True, timeout=TIMEOUT)
    assert "20 packets transmitted, 20 received" in result.stdout, result


@pytest.mark.skipif(not os.access("/dev/net/tun", os.W_OK), reason="there is no TUN device here")
def test_the_usrp_tunnel_sends_and_listens_on_two_frequencies(compiled):
    folder, environment = compiled
    add_noise_after("far.0.cf32")
    with running(isolated(sys.executable, folder / "tunnel_usrp.py", "--device", UHD_DEVICE,
                          "--rx-device", UHD_DEVICE.replace("air", "far"),
                          "--tx-freq", "915M", "--rx-freq", "905M", "--samp-rate", "1M"),
                 env=environment) as flowgraph:
        wait_until(lambda: len(contents(Path("air.0.cf32"))) > 8_000_000, flowgraph)
    assert told("RF") == 915e6 and "RF 0 905000000" in Path("far.log").read_text()
    command(f"rx link air.0.cf32 out --rate {told('rate')} --stats stats.json", 1)
    assert load_json("stats.json")["frames_good"] >= 3
