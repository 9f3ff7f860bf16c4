# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the header of an SDRangel recording, from a file or a pipe."""

import struct
import zlib
from typing import Optional

from .console import CommandError
from .files import Input
from .formats import Layout

HEADER = struct.Struct("<IQQIII")  # rate, centre, time, bits of a number, zero, CRC-32 of those
_DATATYPES = {16: "ci16_le", 24: "ci32q23_le"}


def is_sdriq(head: bytes) -> bool:
    if len(head) < HEADER.size:
        return False
    *_, bits, _, crc = HEADER.unpack_from(head)
    return bits in _DATATYPES and crc == zlib.crc32(head[:HEADER.size - 4])


def read_header(file: Input, datatype: Optional[str]) -> Layout:
    """A `datatype` overrides the header's."""
    if not is_sdriq(bytes(file.head)):
        raise CommandError(f"{file.name}: the SDRangel header is damaged or cut off; give --format "
                           "and --rate to read the samples without it")
    rate, _, _, bits, _, _ = HEADER.unpack_from(file.head)
    layout = Layout(datatype or _DATATYPES[bits], rate or None, from_recorder=True)
    del file.head[:HEADER.size]
    if file.size is not None:
        layout.extents = [(file.start + HEADER.size, file.size - HEADER.size)]
    return layout
