# SPDX-License-Identifier: GPL-3.0-or-later
"""Each receiver takes fault after fault, recovers from all, and passes nothing wrong.

CODEDMOD_FAULTS=1000 makes it the long run, which also goes past 2^32 samples.
"""

import contextlib
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from helpers import SYSTEMS, command, load_json, noise, numbered_packets, start

FAULTS = int(os.environ.get("CODEDMOD_FAULTS", 12))
# The options of tx, and the packets of one transmission. Its last third is left in peace.
SETTINGS = {"link": ("", 600),
            "isdbt": ("--mode 1 --guard 1/32 --layer 13,qpsk,1/2,0", 1100)}
BURSTS = ("--packet-bytes 376", 24)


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


def count_packets(output, sent):
    """How often the last packet came. All others must be among those sent, flagged or null."""
    known, count = set(sent), 0
    while packet := output.read(188):
        assert packet in known or packet[1] & 0x80 or packet[1] == 0x1F, "wrong data passed as good"
        count += packet == sent[-1]
    return count


def count_files(output, sent):
    """The same for a file, whose losses are zeros: all else must be pieces of it."""
    whole, received = b"".join(sent), output.read()
    for run in re.finditer(b"[^\0]+", received):
        at = run.start()
        while at < run.end():
            first = whole.find(received[at:min(at + 16, run.end())])
            assert first >= 0, "wrong data passed as good"
            at += len(os.path.commonprefix([whole[first:], received[at:at + len(whole)]]))
    return received.count(sent[-1])


@pytest.mark.parametrize("system, carries", [*((system, "--ts") for system in SYSTEMS),
                                             ("link", "a file"), ("packet", "a file")])
def test_it_recovers_from_every_fault(system, carries):
    options, count = SETTINGS.get(system, BURSTS)
    options += " --ts" * (carries == "--ts" and system != "isdbt")
    random = np.random.default_rng(1)
    sent = [b"\x47\x01\x01\x10" + random.integers(1, 256, 184, np.uint8).tobytes()
            for _ in range(count)]
    command(f"tx {system} - clean.cf32 {'other.cf32' * (system == 'diversity')} {options}",
            stdin=b"".join(sent))
    signal = np.pad(np.fromfile("clean.cf32", np.complex64), 2000)
    signal *= np.exp(1e-3j * np.arange(len(signal)))
    signal += 0.002 * noise(len(signal))
    kinds = ["gap", "gain step", "NaN", "noise burst", "restart", "pause"]

    memory, samples, bad_samples = [], 0, 0
    with start(f"rx {system} - - --stats stats.json", stdin=subprocess.PIPE,
               stdout=subprocess.PIPE) as receiver, ThreadPoolExecutor() as reader:
        def read():
            with receiver.stdout:  # so that a failure does not leave the receiver waiting
                return (count_packets if carries == "--ts" else count_files)(receiver.stdout, sent)

        arrivals = reader.submit(read)
        silence = np.zeros(1 << 20, np.complex64)
        with contextlib.suppress(BrokenPipeError), receiver.stdin:
            for number in range(FAULTS):
                parts = damaged(signal, kinds[number % len(kinds)], random)
                bad_samples += sum(np.count_nonzero(~np.isfinite(part)) for part in parts)
                parts += [silence] * 4096 * (number == 900)  # the last 99 come after 2^32 samples
                receiver.stdin.writelines(parts)
                samples += sum(map(len, parts))
                memory.append(resident_mb(receiver))

    assert arrivals.result() == FAULTS
    assert memory[-1] < memory[FAULTS // 3] + 5
    status = load_json("stats.json")
    assert status["samples"] == samples
    assert (samples > 2 ** 32) == (FAULTS > 900)
    # This is scaled by the receiver's own count of samples, so it shows if that has wrapped.
    assert status["bad_samples"] == pytest.approx(bad_samples, rel=1e-3)
    assert status["frequency_offset_hz"] / status["sample_rate"] == pytest.approx(
        1e-3 / (2 * np.pi), rel=0.05)


@pytest.mark.parametrize("system, options", [("link", "--ts"), ("packet", "--ts"),
                                             ("isdbt", SETTINGS["isdbt"][0])])
def test_a_live_link_outlasts_its_source_s_faults_in_flat_memory(system, options):
    """Each round stalls, restarts inside a packet, and loses a datagram."""
    sent = numbered_packets(100)
    stream, known = b"".join(sent), set(sent)
    rounds, memory = FAULTS, []
    with start(f"tx {system} - - {options} --live", stdin=subprocess.PIPE,
               stdout=subprocess.PIPE) as sender, start(
            f"rx {system} - -", stdin=sender.stdout, stdout=subprocess.PIPE) as receiver:
        for _ in range(rounds):
            sender.stdin.write(stream[:1000] + stream[:7360] + stream[8832:])
            sender.stdin.flush()
            count = 0
            while (packet := receiver.stdout.read(188)) != sent[-1]:
                assert packet in known or packet[1] == 0x1F, "wrong data passed as good"
                count += packet in known
            assert count == 5 + 39 + 52
            memory.append((resident_mb(sender), resident_mb(receiver)))
        sender.stdin.close()
        receiver.stdout.read()
    assert (sender.returncode, receiver.returncode) == (0, 0)
    # The joiner's memory of the stream fills up first, to 8 MB.
    assert (np.subtract(memory[-1], memory[rounds // 3]) < (1, 9 if rounds > 100 else 3)).all()
