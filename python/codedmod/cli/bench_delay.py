# SPDX-License-Identifier: GPL-3.0-or-later
"""The benchmark's delays: from a datagram into `tx` to the same out of `rx`, in real time."""

import contextlib
import os
import random
import socket
import statistics
import subprocess
import sys
import threading
import time
from typing import Any, Iterator

from .console import CommandError

HOST = "127.0.0.1"
SAMPLE_BYTES = 8
RELAY_SECONDS = 0.002  # as a radio's driver takes its samples
DATAGRAMS = 30
MEAN_GAP_SECONDS = 0.06
START_SECONDS = 30
LONGEST_DELAY_SECONDS = 4
# By name: the system, its sample rate, and more options of tx.
CASES = {
    "link, 8 Msample/s": ("link", 8e6, ""),
    "link, 2 Msample/s": ("link", 2e6, ""),
    "link, transport stream": ("link", 8e6, "--ts"),
    "isdbt": ("isdbt", 512e6 / 63, ""),
    "packet": ("packet", 1e6, ""),
}
PACKET_HEAD = bytes([0x47, 1, 0, 0x10])


def relay(source: int, sink: int, rate: float) -> None:
    """Stands in for two radios. It takes samples no faster than they would, so tx stands full."""
    due = time.monotonic()
    with contextlib.suppress(BrokenPipeError), open(sink, "wb", 0, closefd=False) as output:
        while samples := os.read(source, round(rate * RELAY_SECONDS) * SAMPLE_BYTES):
            due = max(due, time.monotonic() - RELAY_SECONDS) + len(samples) / SAMPLE_BYTES / rate
            time.sleep(max(due - time.monotonic(), 0))
            output.write(samples)


def _free_port() -> int:
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


@contextlib.contextmanager
def _running(*words: str, **pipes: int) -> Iterator[Any]:
    command = [sys.executable, sys.argv[0], *words, "--quiet"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **pipes) as process:  # type: ignore
        try:
            yield process
        finally:
            process.kill()


class _Probe:
    """Sends numbered transport packets, one to a datagram, and notes how long each takes."""

    def __init__(self, port: int) -> None:
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        self.socket.bind((HOST, 0))
        self._port = port
        self._sent: list[float] = []
        self.delays: dict[int, float] = {}

    def send(self) -> int:
        number = len(self._sent)
        self._sent.append(time.monotonic())
        self.socket.sendto((PACKET_HEAD + number.to_bytes(4, "big")).ljust(188, b"\0"),
                           (HOST, self._port))
        return number

    def listen(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        with contextlib.suppress(socket.timeout):
            while (left := end - time.monotonic()) > 0:
                self.socket.settimeout(left)
                data = self.socket.recv(65536)
                for at in range(0, len(data), 188):
                    if data.startswith(PACKET_HEAD, at):
                        number = int.from_bytes(data[at + 4:at + 8], "big")
                        self.delays[number] = time.monotonic() - self._sent[number]


def _median_delay(probe: _Probe) -> float:
    chance, start = random.Random(1), time.monotonic()
    while not probe.delays and time.monotonic() < start + START_SECONDS:
        probe.send()
        probe.listen(0.1)
    probe.listen(0.5)  # for rx to catch up with what came while it started
    numbers = []
    for _ in range(DATAGRAMS):
        numbers.append(probe.send())
        probe.listen(chance.uniform(0, 2 * MEAN_GAP_SECONDS))
    end = time.monotonic() + LONGEST_DELAY_SECONDS
    while numbers[-1] not in probe.delays and time.monotonic() < end:
        probe.listen(0.1)
    if not probe.delays.keys() >= set(numbers):
        raise CommandError("tx and rx lost datagrams, so their delay is void")
    return statistics.median(probe.delays[number] for number in numbers)


def delay_ms(case: str) -> float:
    system, rate, options = CASES[case]
    port, common = _free_port(), ("--rate", repr(rate))
    probe = _Probe(port)
    with probe.socket, _running("tx", system, f"udp://{HOST}:{port}", "-", *common,
                                *options.split(), stdout=subprocess.PIPE) as sender, _running(
            "rx", system, "-", f"udp://{HOST}:{probe.socket.getsockname()[1]}", *common,
            stdin=subprocess.PIPE) as receiver:
        radios = threading.Thread(target=relay, daemon=True,
                                  args=(sender.stdout.fileno(), receiver.stdin.fileno(), rate))
        radios.start()
        try:
            return 1e3 * _median_delay(probe)
        finally:
            sender.kill()
            radios.join(LONGEST_DELAY_SECONDS)
