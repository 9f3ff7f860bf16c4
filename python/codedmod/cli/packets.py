# SPDX-License-Identifier: GPL-3.0-or-later
"""Recognises MPEG transport packets, and puts any data into them for the demo and the benchmark."""

from typing import Optional

import numpy as np

from .. import _blocks as blocks
from .console import CommandError
from .files import Input

DATA_BYTES = 179
PACKET = np.dtype([("header", ">u4"), ("offset", ">u4"), ("length", "u1"),
                   ("data", "u1", DATA_BYTES)])
HEADER = 0x47010010  # PID 0x100
SEARCHED_BYTES = 1 << 16
LIVE_WAIT_SECONDS = 0.2


def head_of(file: Optional[Input], live: bool) -> bytes:
    """Enough of a stream's start to find its packets in, if it has any.

    It is empty for a source that is `live` and has not begun, because its signal must not wait.
    """
    if not file:
        return b""
    while len(file.head) < SEARCHED_BYTES and not blocks.transport_spacing(bytes(file.head)):
        if live and not file.has_come(LIVE_WAIT_SECONDS):
            return b""
        if not file.read_some(SEARCHED_BYTES):
            break
    return bytes(file.head)


def require_packets(file: Optional[Input], option: str, live: bool) -> None:
    head = head_of(file, live)
    if file and head and not blocks.transport_spacing(head):
        raise CommandError(f"{file.name} does not hold 188-byte transport packets; "
                           f"leave out {option}, or convert it with ffmpeg -f mpegts")


def pack(data: bytes) -> bytes:
    room = DATA_BYTES
    offsets = np.arange(0, len(data), room)
    packets = np.zeros(len(offsets), PACKET)
    packets["header"] = HEADER + np.arange(len(offsets)) % 16
    packets["offset"] = offsets
    packets["length"] = np.minimum(len(data) - offsets, room)
    packets["data"] = np.frombuffer(data.ljust(len(offsets) * room, b"\0"), (np.uint8, room))
    return packets.tobytes()


def unpack(stream: bytes) -> bytes:
    """What is missing or flagged comes out as zeros."""
    packets = np.frombuffer(stream, PACKET)
    data = bytearray()
    for _, offset, length, payload in packets[packets["header"] & 0xFFFFFFF0 == HEADER]:
        data += bytes(max(int(offset) - len(data), 0)) + payload[:length].tobytes()
    return bytes(data)
