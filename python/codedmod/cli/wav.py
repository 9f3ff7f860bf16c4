# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the header of a WAV or RF64 recording, from a file or a pipe."""

import struct
from typing import Optional

from .console import CommandError, counted
from .files import Input
from .formats import Layout

MAX_HEADER_BYTES = 1 << 24
PCM, FLOAT, EXTENSIBLE = 1, 3, 0xFFFE
_DATATYPES = {(PCM, 8): "cu8", (PCM, 16): "ci16_le", (PCM, 24): "ci24_le", (PCM, 32): "ci32_le",
              (FLOAT, 32): "cf32_le", (FLOAT, 64): "cf64_le"}


def is_wav(head: bytes) -> bool:
    return head[:4] in (b"RIFF", b"RF64") and head[8:12] == b"WAVE"


def _take(file: Input, start: int, count: int) -> bytes:
    if start + count <= MAX_HEADER_BYTES:
        file.read_head(start + count)
    if len(file.head) < start + count:
        raise CommandError(f"{file.name}: the WAV header is cut off, or has no data chunk")
    return bytes(file.head[start:start + count])


def _layout(file: Input, chunk: bytes, datatype: Optional[str]) -> Layout:
    if len(chunk) < 16:
        raise CommandError(f"{file.name}: the WAV header lacks its format chunk")
    kind, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", chunk)
    if datatype:
        return Layout(datatype, rate or None, from_recorder=True)
    if kind == EXTENSIBLE:
        kind = int.from_bytes(chunk[24:26], "little")
    if channels != 2:
        raise CommandError(f"{file.name} has {counted(channels, 'channel')}, but I and Q "
                           "take two; record the baseband, not the audio")
    if (kind, bits) not in _DATATYPES:
        raise CommandError(f"{file.name}: cannot read this WAV's {bits}-bit samples; they must be "
                           "integers of 8, 16, 24 or 32 bits, or floats")
    return Layout(_DATATYPES[kind, bits], rate or None, from_recorder=True)


def _ends_the_data(file: Input, at: int) -> bool:
    """Whether a chunk of text, such as LIST, runs from here to the end of the file."""
    chunk = file.read_at(at, 8)
    while len(chunk) == 8 and chunk[:4].replace(b" ", b"x").isalnum():
        at += 8 + (int.from_bytes(chunk[4:], "little") + 1) // 2 * 2
        chunk = file.read_at(at, 8)
    return 0 <= at - (file.size or 0) <= 1


def read_header(file: Input, datatype: Optional[str]) -> Layout:
    """A `datatype` overrides the header's."""
    if not is_wav(_take(file, 0, 12)):
        raise CommandError(f"{file.name} is no WAV file; give --format for its samples")
    at, format_chunk, long_length = 12, b"", 0
    while True:
        name, length = struct.unpack("<4sI", _take(file, at, 8))
        at += 8
        if name == b"data":
            break
        if name == b"fmt ":
            format_chunk = _take(file, at, length)
        elif name == b"ds64":
            long_length = int.from_bytes(_take(file, at + 8, 8), "little")
        at += length + length % 2
    layout = _layout(file, format_chunk, datatype)
    del file.head[:at]
    if file.size is not None:
        # The length is 0 after a crash and wrong above 4 GiB, so it counts only if it makes sense.
        length = long_length if length == 0xFFFFFFFF else length
        sound = length and _ends_the_data(file, at + length + length % 2)
        rest = file.size - at
        layout.extents = [(file.start + at, min(length, rest) if sound else rest)]
        file.head.clear()
    return layout
