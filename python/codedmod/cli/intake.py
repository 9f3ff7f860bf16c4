# SPDX-License-Identifier: GPL-3.0-or-later
"""What tx takes in: how its data is sent, and warnings about what could not be."""

import hashlib
import time
from typing import Any, Optional

from .arguments import Options
from .console import CommandError, counted, say, with_prefix
from .endpoints import data_source
from .files import Files, Input
from .network import UdpSource, is_udp
from .systems import Status

HASHED_BYTES = 1 << 28  # of a longer file, the hash would delay the start by seconds
CHUNK_BYTES = 1 << 20


def _seed_of(files: list[Input]) -> Optional[int]:
    """From all of the data, so that the same file makes the same signal; None for a random one."""
    digest = hashlib.sha256()
    for file in files:
        if (file.is_pipe and not file.size) or (file.size or 0) > HASHED_BYTES:
            return None
        for offset in range(0, file.size or 0, CHUNK_BYTES):
            digest.update(file.read_at(offset, CHUNK_BYTES))
    return int.from_bytes(digest.digest()[:4], "big")


class Intake:
    """Opens the data, and settles the options `live`, `datagrams` and `stream_seed`."""

    def __init__(self, options: Options, files: Files, on_air: bool) -> None:
        system = options.system
        names = [options.data, *system.more_data(options)]
        self.sources: list[Any] = [UdpSource(name) if is_udp(name) else
                                   data_source(files, name, options.loop) for name in names]
        inputs = [source.file for source in self.sources]
        if options.loop and not any(file and file.size for file in inputs):
            raise CommandError("--loop needs a file that is not empty; a pipe cannot be read again")
        system.check_data(options, inputs)

        packets = system.carries_packets(options)
        has_udp = None in inputs
        arrives = has_udp or any(file.is_pipe and not file.size for file in inputs)
        # A plain file is all there already, so a radio has no need to wait for any of it.
        options.live |= has_udp or (on_air and (arrives or any(packets)))
        options.datagrams = [not file and not ts for file, ts in zip(inputs, packets)]
        options.stream_seed = None if options.live or options.loop else _seed_of(inputs)
        self.endless = has_udp or options.loop
        self.runs_by_itself = self.endless or (options.live and arrives)
        self.plays_files = options.loop or (options.live and not arrives)
        self._datagrams = options.datagrams

    def connect(self, graph: Any, transmitter: Any) -> None:
        port = 0
        for source, datagrams, name in zip(self.sources, self._datagrams, ("pdus", "second_pdus")):
            if datagrams:
                source.connect_pdus(graph, transmitter, name)
            else:
                graph.connect(*source.open(graph), (transmitter, port))
                port += 1


def _of_both_streams(status: Status, key: str) -> int:
    return int(status.get(key, 0) + status.get("second", {}).get(key, 0))


class Warnings:
    """Says each kind of trouble once when it begins, and the totals at the end."""

    def __init__(self, options: Options, transmitter: Any, sources: list[Any]) -> None:
        self._options = options
        self._transmitter = transmitter
        self._sources = sources
        self._said: dict[str, str] = {}
        self._offered = (time.monotonic(), 0)
        self._most_bit_rate = 0.0

    def totals(self) -> Status:
        """The transmitter's status, with the datagrams that never reached it."""
        status: Status = self._transmitter.status()
        status.pop("error", None)  # a failure ends the command with its own message
        for source, totals in zip(self._sources, (status, status.get("second"))):
            if isinstance(source, UdpSource) and totals is not None:
                totals["datagrams_dropped"] = (totals.get("datagrams_dropped", 0)
                                               + source.block.dropped())
        return status

    def dropped(self) -> int:
        return _of_both_streams(self.totals(), "datagrams_dropped")

    def check(self, final: bool = False) -> None:
        status = self.totals()
        self._measure_offer()
        channels = self._options.system.channels(self._options, status)
        for name, bit_rate, excess in channels:
            if excess:
                self._say(name, False, f"the stream runs at {with_prefix(excess, 'bit/s')}, and "
                          f"{name} carries {with_prefix(bit_rate, 'bit/s')}; {self._outcome()}")
        if skipped := _of_both_streams(status, "bytes_skipped"):
            self._say("skipped", final, f"skipped {counted(skipped, 'byte')} of the input, which "
                      "were no whole transport packets")
        if dropped := _of_both_streams(status, "datagrams_dropped"):
            name, bit_rate, _ = max(channels, key=lambda channel: channel[1])
            cause = (f"they come at {with_prefix(self._most_bit_rate, 'bit/s')}, and {name} "
                     f"carries {with_prefix(bit_rate, 'bit/s')}" if self._most_bit_rate > bit_rate
                     else "they were empty, or came faster than the signal could take them")
            self._say("dropped", final, f"dropped {counted(dropped, 'datagram')}: {cause}")

    def _measure_offer(self) -> None:
        now = time.monotonic(), sum(source.block.items() for source in self._sources)
        if (seconds := now[0] - self._offered[0]) > 0.5:
            self._most_bit_rate = max(self._most_bit_rate,
                                      8 * (now[1] - self._offered[1]) / seconds)
            self._offered = now

    def _outcome(self) -> str:
        system = self._options.system
        if self._options.live and not system.takes_only_packets:
            return "it falls behind, unless leaving out its null packets is enough"
        return "it falls behind its own clock, so lower its rate"

    def _say(self, kind: str, again: bool, text: str) -> None:
        if kind not in self._said or (again and self._said[kind] != text):
            say(f"warning: {text}")
            self._said[kind] = text
