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
LEAST_MEASURED_SECONDS = 0.5  # over less, a key picture would pass for the stream's rate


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


def _why_dropped(offered_bit_rate: float, channel: str, bit_rate: float) -> str:
    """`bit_rate` is 0 where each datagram is a packet, since it then depends on their lengths."""
    if 0 < bit_rate < offered_bit_rate:
        return (f"they come at {with_prefix(offered_bit_rate, 'bit/s')}, and {channel} carries "
                f"{with_prefix(bit_rate, 'bit/s')}")
    return f"they were empty, or came faster than {channel} could take them"


class Warnings:
    """Says each kind of trouble once when it begins, and the totals at the end."""

    def __init__(self, options: Options, transmitter: Any, sources: list[Any]) -> None:
        self._options = options
        self._transmitter = transmitter
        self._sources = sources
        self._said: dict[str, str] = {}
        self._measured_at = time.monotonic()
        self._offered_bytes = [0] * len(sources)
        self._most_bit_rates = [0.0] * len(sources)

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
            stream = 0 if status["datagrams_dropped"] else 1
            name, bit_rate, _ = (max(channels, key=lambda layer: layer[1])
                                 if self._options.system.takes_only_packets else channels[stream])
            self._say("dropped", final, f"dropped {counted(dropped, 'datagram')}: "
                      + _why_dropped(self._most_bit_rates[stream], name, bit_rate))

    def _measure_offer(self) -> None:
        if (seconds := time.monotonic() - self._measured_at) < LEAST_MEASURED_SECONDS:
            return
        self._measured_at += seconds
        for stream, source in enumerate(self._sources):
            offered = source.block.items()
            bit_rate = 8 * (offered - self._offered_bytes[stream]) / seconds
            self._most_bit_rates[stream] = max(self._most_bit_rates[stream], bit_rate)
            self._offered_bytes[stream] = offered

    def _outcome(self) -> str:
        system = self._options.system
        if self._options.live and not system.takes_only_packets:
            return "it falls behind, unless leaving out its null packets is enough"
        return "it falls behind its own clock, so lower its rate"

    def _say(self, kind: str, again: bool, text: str) -> None:
        if kind not in self._said or (again and self._said[kind] != text):
            say(f"warning: {text}")
            self._said[kind] = text
