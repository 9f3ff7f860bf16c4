# SPDX-License-Identifier: GPL-3.0-or-later
"""Each receiver takes fault after fault, recovers from all, and passes nothing wrong.

CODEDMOD_FAULTS=1000 makes it the long run, which also goes past 2^32 samples.
"""

import os
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest

from helpers import SYSTEMS, command, load_json, noise, start

FAULTS = int(os.environ.get("CODEDMOD_FAULTS", 12))
# The options of tx, and the packets of one transmission. Its last third is left in peace.
SETTINGS = {"link": ("--ts", 600),
            "isdbt": ("--mode 1 --guard 1/32 --layer 13,qpsk,1/2,0", 1100)}
BURSTS = ("--ts --packet-bytes 376", 24)


def damaged(signal, kind, random):
    """Returns the samples of one transmission, in parts."""
    at, length = (int(random.uniform(0, share) * len(signal)) for share in (0.35, 0.1))
    head, rest = signal[:at], signal[at + length:]
    level = np.float32(10 ** random.uniform(-2, 2))
    return {
        "gap": lambda: [head, rest],
        "gain step": lambda: [head, level * signal[at:]],
        "NaN": lambda: [head, np.full(length, random.choice([np.nan, np.inf]), np.complex64), rest],
        "noise burst": lambda: [head, level * noise(length, at), rest],
        "restart": lambda: [head, signal],
        "pause": lambda: [head, np.float32(0.002) * noise(8 * length, at), signal],
    }[kind]()


def resident_mb(process):
    pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGESIZE") / 1e6


@pytest.mark.parametrize("system", SYSTEMS)
def test_it_recovers_from_every_fault(system):
    options, count = SETTINGS.get(system, BURSTS)
    random = np.random.default_rng(1)
    sent = [b"\x47\x01\x00\x10" + random.bytes(184) for _ in range(count)]
    command(f"tx {system} - clean.cf32 {'other.cf32' * (system == 'diversity')} {options}",
            stdin=b"".join(sent))
    signal = np.pad(np.fromfile("clean.cf32", np.complex64), 2000)
    signal *= np.exp(1e-3j * np.arange(len(signal)))
    signal += 0.002 * noise(len(signal))
    kinds = ["gap", "gain step", "NaN", "noise burst", "restart", "pause"]

    memory, arrivals, known = [], [], set(sent)
    with start(f"rx {system} - - --stats stats.json", stdin=subprocess.PIPE,
               stdout=subprocess.PIPE) as receiver:
        def read():
            while packet := receiver.stdout.read(188):
                if packet == sent[-1] or not (packet in known or packet[1] & 0x80
                                              or packet[1] == 0x1F):
                    arrivals.append(packet)

        reader = threading.Thread(target=read)
        reader.start()
        silence = np.zeros(1 << 20, np.complex64)
        for number in range(FAULTS):
            receiver.stdin.writelines(damaged(signal, kinds[number % len(kinds)], random))
            memory.append(resident_mb(receiver))
            if number == 900:
                receiver.stdin.writelines([silence] * 4096)
        receiver.stdin.close()
        reader.join()

    assert set(arrivals) == {sent[-1]}, "wrong data passed as good"
    assert len(arrivals) == FAULTS
    assert memory[-1] < memory[FAULTS // 3] + 5
    assert (load_json("stats.json")["samples"] > 2 ** 32) == (FAULTS > 900)
