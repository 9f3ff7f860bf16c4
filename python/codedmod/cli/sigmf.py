# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads SigMF recordings: a pair of files, or an archive of the pair."""

import hashlib
import json
import os
import re
import tarfile
from dataclasses import dataclass
from typing import Any, Iterator, Optional

from .. import _blocks as blocks
from . import compression
from .arguments import MAX_RATE
from .console import CommandError
from .files import Files, Input
from .formats import Extent, Layout, extension

ARCHIVE, META, DATA = ".sigmf", ".sigmf-meta", ".sigmf-data"
EXTENSIONS = (ARCHIVE, META, DATA)
COLLECTION = ".sigmf-collection"
MAX_META_BYTES = 1 << 26
_FILE_NAME = re.compile(r"[^/\\\0\ud800-\udfff]+")
_BACKSLASH_AFTER_LEAD_BYTE = re.compile(r"(?<=[^\0-\x7f])\\")


def sibling(stem: str, ending: str) -> str:
    """The file that has this ending in any letter case, else the usual name."""
    folder, base = os.path.split(stem)
    if not os.path.exists(stem + ending) and os.path.isdir(folder or "."):
        for name in sorted(os.listdir(folder or ".")):
            if name.startswith(base) and name[len(base):].lower() == ending:
                return os.path.join(folder, name)
    return stem + ending


def find(name: str) -> Optional[str]:
    """The metadata file or archive that `name` means: either file of a pair, or their stem."""
    if extension(name) == COLLECTION:
        raise CommandError(f"{name} only lists recordings; name their .sigmf-meta files instead")
    if compression.is_compressed(name) and extension(os.path.splitext(name)[0]) == ARCHIVE:
        return name
    if extension(name) == DATA:
        return sibling(name[:-len(DATA)], META)
    if name == "-" or os.path.isfile(name):
        return name if extension(name) in EXTENSIONS else None
    stem = name[:-len(ARCHIVE)] if extension(name) == ARCHIVE else name
    endings = (META, ARCHIVE, *(ARCHIVE + ending for ending in compression.EXTENSIONS))
    found = filter(os.path.isfile, (sibling(stem, ending) for ending in endings))
    return next(found, name if extension(name) in EXTENSIONS else None)


@dataclass(frozen=True)
class Reading:
    """What the user has asked of a recording."""

    datatype: Optional[str] = None  # in place of the metadata's
    one_channel: bool = False
    verify: bool = False


def _parse(raw: bytes) -> Any:
    """Free text comes in any code page, and with raw line ends."""
    text = raw.decode(json.detect_encoding(raw), "replace")
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError:
        # In Shift JIS, GBK and Big5, the second byte of a character may be that of a backslash.
        return json.loads(_BACKSLASH_AFTER_LEAD_BYTE.sub("", text), strict=False)


class _Metadata:
    def __init__(self, name: str, text: bytes) -> None:
        self._name = name
        if len(text) > MAX_META_BYTES:
            raise self._invalid(f"the metadata is over {MAX_META_BYTES >> 20} MiB")
        try:
            document = _parse(text)
        except (ValueError, RecursionError) as error:
            raise self._invalid(f"the JSON is broken: {error}") from None
        if not isinstance(document, dict) or not isinstance(document.get("global"), dict):
            raise self._invalid('there is no "global" object')
        self._global = document["global"]
        self._captures = document.get("captures") or []
        if not (isinstance(self._captures, list)
                and all(isinstance(capture, dict) for capture in self._captures)):
            raise self._invalid('"captures" must be a list of objects')

    def _invalid(self, reason: str) -> CommandError:
        return CommandError(f"{self._name}: {reason}; mend the SigMF metadata")

    def _number(self, entries: dict[str, Any], key: str, low: float, high: float) -> Any:
        value = entries.get(key)
        if value is not None and not (type(value) in (int, float) and low <= value <= high):
            raise self._invalid(f"{key} must be a number from {low:g} to {high:g}")
        return value

    def _count(self, entries: dict[str, Any], key: str, low: int = 0, high: int = 1 << 62) -> int:
        value = self._number(entries, key, low, high) or low
        if value % 1:
            raise self._invalid(f"{key} must be a whole number")
        return int(value)

    def dataset(self) -> Optional[str]:
        name = self._global.get("core:dataset")
        if name is not None and not (isinstance(name, str) and _FILE_NAME.fullmatch(name)):
            raise self._invalid("core:dataset must name a file in the same folder")
        return name

    def _verify(self, data: Input, start: int, size: int) -> None:
        expected = self._global.get("core:sha512")
        if not isinstance(expected, str):
            raise CommandError(f"{self._name} has no core:sha512 to check; leave out --verify")
        digest = hashlib.sha512()
        for at in range(0, size, compression.PIECE_BYTES):
            digest.update(data.read_at(start + at, min(compression.PIECE_BYTES, size - at)))
        if digest.hexdigest() != expected.strip().lower():
            raise CommandError(f"the samples do not match core:sha512 in {self._name}: the "
                               "recording is damaged or was edited; copy it again")

    def layout(self, data: Input, start: int, size: int, reading: Reading) -> Layout:
        """For a dataset of `size` bytes, at `start` in its file."""
        if reading.verify:
            self._verify(data, start, size)
        datatype = reading.datatype or str(self._global.get("core:datatype", ""))
        channels = self._count(self._global, "core:num_channels", 1, 64)
        is_real = str(self._global.get("core:datatype")).startswith("r")
        if is_real and channels == 2 and not reading.one_channel:  # a WAV file's I and Q
            datatype, channels = "c" + datatype[1:], 1
        try:
            stride = blocks.sample_bytes(ascii(datatype)[1:-1])
        except ValueError as error:
            raise self._invalid(f"core:datatype is {datatype[:20]!r}, but {error}") from None
        rate = self._number(self._global, "core:sample_rate", 1, MAX_RATE)
        extents = self._extents(stride * channels, size)
        return Layout(datatype, rate, channels, [(start + at, length) for at, length in extents])

    def _extents(self, stride: int, size: int) -> list[Extent]:
        """The runs of samples between the captures' headers."""
        end = size - self._count(self._global, "core:trailing_bytes")
        first = self._count(self._global, "core:offset")
        starts = [self._count(capture, "core:sample_start") for capture in self._captures]
        if starts and starts[0] < first:  # this writer counts from the dataset's own start
            first = 0
        extents = []
        position = 0
        for capture, start in zip(self._captures, starts):
            if header := self._count(capture, "core:header_bytes"):
                if start < first:
                    raise self._invalid("the captures are not in order of core:sample_start")
                extents.append((position, (start - first) * stride))
                position += (start - first) * stride + header
                first = start
        extents.append((position, end - position))
        return [(at, min(length, end - at)) for at, length in extents if at < end and length]


def open_recording(files: Files, name: str, reading: Reading) -> tuple[Input, Layout]:
    """Opens what find() named."""
    file = files.input(name)
    if compression.is_compressed(name):
        file = compression.as_tar(files, file)
    if extension(name) != META:
        return file, _archive_layout(file, reading)
    metadata = _Metadata(name, file.read_head(MAX_META_BYTES + 1))
    dataset = metadata.dataset()
    data = files.input(os.path.join(os.path.dirname(name) or ".", dataset) if dataset
                       else sibling(name[:-len(META)], DATA))
    return data, metadata.layout(data, 0, data.size or 0, reading)


def _members(archive: tarfile.TarFile, size: int) -> Iterator[tarfile.TarInfo]:
    """tarfile believes any size, and a negative one sends it round in circles."""
    for member in archive:
        if not (member.offset_data <= archive.offset and 0 <= member.size
                and (member.issparse() or member.offset_data + member.size <= size)):
            raise tarfile.ReadError(f"{member.name} does not fit in it")
        yield member


def _archive_layout(file: Input, reading: Reading) -> Layout:
    """The samples are read where they lie: nothing is unpacked."""
    try:
        with open(file.descriptor, "rb", closefd=False) as stream, \
                tarfile.open(fileobj=stream, mode="r:") as archive:
            # macOS adds a "._NAME" beside each member.
            members = {member.name: member for member in _members(archive, file.size or 0)
                       if member.isfile() and not member.issparse()
                       and not os.path.basename(member.name).startswith("._")}
            metas = [name for name in members if extension(name) == META]
            if len(metas) != 1:
                raise CommandError(f"{file.name} holds {len(metas)} recordings, not one; "
                                   "unpack it with tar and name a recording")
            meta = members[metas[0]]
            text = os.pread(file.descriptor, min(meta.size, MAX_META_BYTES + 1), meta.offset_data)
    except (tarfile.TarError, EOFError, ValueError, OverflowError) as error:
        raise CommandError(f"{file.name} is not a whole tar archive ({error}); "
                           "unpack it with tar and name a recording") from None
    metadata = _Metadata(file.name, text)
    dataset = metadata.dataset()
    wanted = (os.path.join(os.path.dirname(meta.name), dataset) if dataset
              else meta.name[:-len(META)] + DATA)
    for name, member in members.items():
        if name.lower() == wanted.lower():
            return metadata.layout(file, member.offset_data, member.size, reading)
    raise CommandError(f"{file.name} lacks {wanted}; pack it with the metadata")
