# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes what surrounds the samples of a SigMF recording."""

import json
import os
import tarfile
from typing import Any, Optional, Union

from .. import _blocks as blocks
from .files import Files
from .formats import extension
from .sigmf import ARCHIVE, DATA, META, sibling


def describe(datatype: str, rate: float, capture: Optional[dict[str, Any]] = None,
             **more: Any) -> bytes:
    """The metadata. `capture` and `more` hold further keys of the core, without its prefix."""
    def core(entries: dict[str, Any]) -> dict[str, Any]:
        return {f"core:{key}": value for key, value in entries.items()}

    return json.dumps({
        "global": core(dict(datatype=datatype, sample_rate=rate, version="1.0.0",
                            recorder=f"codedmod {blocks.version}", **more)),
        "captures": [core(dict(sample_start=0, **capture or {}))],
        "annotations": [],
    }, indent=2).encode() + b"\n"


class PairWriter:
    """begin() runs before the samples are written, and end() after."""

    def __init__(self, files: Files, name: str, metadata: bytes) -> None:
        stem = os.path.splitext(name)[0]
        self.data = files.output(name if extension(name) == DATA else sibling(stem, DATA))
        self._meta = files.output(name if extension(name) == META else sibling(stem, META))
        self._text = metadata

    def begin(self) -> None:
        self._meta.write(self._text)

    def end(self, data_bytes: int) -> None:
        pass


class ArchiveWriter:
    """As PairWriter. The samples come last, and their length is filled in at the end."""

    def __init__(self, files: Files, name: str, metadata: bytes) -> None:
        self.data = files.output(name)
        self._stem = os.path.splitext(os.path.basename(name))[0]
        self._text = metadata

    def _header(self, ending: str, size: int) -> bytes:
        member = tarfile.TarInfo(f"{self._stem}/{self._stem}{ending}")
        member.size = size
        member.pax_headers = {"size": str(size)}  # so the header is as long for any size
        return member.tobuf(tarfile.PAX_FORMAT)

    def _front(self, data_bytes: int) -> bytes:
        return (self._header(META, len(self._text)) + self._text
                + bytes(-len(self._text) % tarfile.BLOCKSIZE) + self._header(DATA, data_bytes))

    def begin(self) -> None:
        self.data.write(self._front(0))

    def end(self, data_bytes: int) -> None:
        os.pwrite(self.data.descriptor, self._front(data_bytes), 0)  # even if the disk is full
        self.data.write(bytes(-data_bytes % tarfile.BLOCKSIZE + 2 * tarfile.BLOCKSIZE))


Writer = Union[PairWriter, ArchiveWriter]


def writer_for(files: Files, name: str, metadata: bytes) -> Writer:
    kind: type[Writer] = ArchiveWriter if extension(name) == ARCHIVE else PairWriter
    return kind(files, name, metadata)
