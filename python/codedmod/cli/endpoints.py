# SPDX-License-Identifier: GPL-3.0-or-later
"""Where a flowgraph's data and signals come from and go to.

A source or sink is made in two steps. The constructor checks what it can and changes nothing;
open() makes the block, once the whole command has been accepted.
"""

import os
from typing import Any, Optional, Union

from gnuradio import gr

from .. import _blocks as blocks
from . import sigmf
from .console import CommandError, counted, say, span
from .files import Files, Input, Output, failure, is_stream
from .formats import DATATYPES, WRITE_FORMATS, Layout, extension, names_a_recording, raw_datatype
from .network import UdpSink, is_udp
from .radios import is_radio
from .recordings import open_recording
from .sigmf_writer import Writer, describe, writer_for

Port = tuple[Any, int]  # a block and the number of an output


class Source:
    """Bytes or samples from a file or a pipe."""

    def __init__(self, file: Input, layout: Layout, total: Optional[int], unit: str,
                 repeat: bool = False) -> None:
        self.file = file
        self.layout = layout
        self.total = total
        self.unit = unit
        self._repeat = repeat
        self.channels = list(range(layout.channels))  # those that are wanted
        self.block: Any = None

    def open(self, graph: gr.top_block) -> list[Port]:
        if self._repeat:
            self.file.head.clear()  # the extent holds it too
        self.block = blocks.file_reader(self.file.descriptor, self.layout.datatype,
                                        self.layout.channels, self.layout.extents,
                                        bytes(self.file.head), self._repeat)
        self.file.head.clear()
        for channel in set(range(self.layout.channels)) - set(self.channels):
            from gnuradio.blocks import null_sink  # slow to import
            graph.connect((self.block, channel), null_sink(gr.sizeof_gr_complex))
        return [(self.block, channel) for channel in self.channels]

    def close(self) -> None:
        if self.block.error():
            raise failure("read", self.file.name, self.block.error())
        if stray := self.block.stray_bytes():
            say(f"warning: {self.file.name} ends in the middle of a sample; "
                f"ignored the last {counted(stray, 'byte')}")


class Sink:
    """Bytes or samples to a file or a pipe."""

    def __init__(self, file: Output, datatype: str,
                 container: Optional[Writer] = None) -> None:
        self.file = file
        self.is_stdout = file.is_stdout
        self.block: Any = None
        self._datatype = datatype
        self._container = container

    def open(self, live_rate: float = 0) -> Any:
        if self._container:
            self._container.begin()
        self.block = blocks.file_writer(self.file.descriptor, self._datatype,
                                        truncate=self.file.spared and self.file.size() > 0,
                                        live_rate=live_rate)
        return self.block

    def failed(self) -> bool:
        return bool(self.block.error())

    def close(self) -> None:
        if self.block.error():
            raise failure("write", self.file.name, self.block.error())
        if self._container:
            self._container.end(self.block.items() * blocks.sample_bytes(self._datatype))
        if self.block.clipped() > self.block.items() / 10000:  # rarer peaks do no harm
            say(f"warning: {self.block.clipped() / self.block.items() / 2:.2%} of the values in "
                f"{self.file.name} were clipped; lower the level or write cf32")


def data_source(files: Files, name: str, repeat: bool = False) -> Source:
    file = files.input(name)
    if repeat and file.size:
        return Source(file, Layout("bytes", extents=[(file.start, file.size)]), None, "B", True)
    return Source(file, Layout("bytes"), file.size, "B")


def data_sink(files: Files, name: str) -> Union[Sink, UdpSink]:
    if is_udp(name):
        return UdpSink(name)
    if names_a_recording(name) and os.path.exists(name):
        raise CommandError(f"{name} is a recording, and would be overwritten; the last argument is "
                           "where the data goes")
    return Sink(files.output(name, spared=True), "bytes")


def _require_file(name: str) -> None:
    if is_radio(name):
        raise CommandError(f"{name}: only tx and rx open radios; use a recording or a pipe")
    if is_udp(name):
        raise CommandError(f"{name}: UDP carries DATA, not a signal; use a recording or a pipe")


def signal_source(files: Files, name: str, format_name: Optional[str], channel: Optional[int],
                  verify: bool = False) -> Source:
    _require_file(name)
    file, layout, seekable = open_recording(files, name, format_name, channel is not None, verify)
    stride = blocks.sample_bytes(layout.datatype) * layout.channels
    if not seekable:
        file.read_head(stride)
    size = sum(length for _, length in layout.extents) if seekable else len(file.head)
    if size < stride:
        raise CommandError(f"{file.name} is empty: it holds no whole sample; check what made it")
    source = Source(file, layout, size // stride if seekable else None, "sample")
    if channel is not None:
        if channel not in source.channels:
            raise CommandError(f"{file.name} has {counted(layout.channels, 'channel')}; "
                               f"--recording-channel must be {span(0, layout.channels - 1)}")
        source.channels = [channel]
    return source


def signal_sink(files: Files, name: str, format_name: Optional[str], flag: str,
                rate: float) -> Sink:
    _require_file(name)
    if extension(name) in sigmf.EXTENSIONS:
        if format_name == "sc16q11":
            raise CommandError(f"{name}: SigMF has no name for sc16q11; use cs16")
        datatype = DATATYPES[format_name or "cf32"]
        container = writer_for(files, name, describe(datatype, rate))
        return Sink(container.data, datatype, container)
    file = files.output(name)
    if file.is_stdout and os.isatty(file.descriptor):
        raise CommandError("stdout is a terminal; pipe the signal on or name a recording")
    return Sink(file, raw_datatype(name, format_name, is_stream(name), flag, WRITE_FORMATS))


def known_rate(chosen: Optional[float], sources: list[Source]) -> Optional[float]:
    """--rate, else the recordings' own."""
    rates = {source.layout.rate for source in sources if source.layout.rate}
    if len(rates) > 1:
        raise CommandError("the recordings have different sample rates; record them at one rate")
    return chosen or (float(rates.pop()) if rates else None)


def require_channels(sources: list[Source], allowed: range, user: str) -> int:
    """The number of antennas that the sources amount to."""
    count = sum(len(source.channels) for source in sources)
    if count not in allowed:
        takes = f"{allowed[0]} to {allowed[-1]} signals" if len(allowed) > 1 else counted(
            allowed[0], "signal")
        in_one_file = count > len(sources) and isinstance(sources[0], Source)
        mend = "pick one with --recording-channel" if in_one_file else "see --help"
        raise CommandError(f"{user} takes {takes}, not {count}; {mend}")
    return count
