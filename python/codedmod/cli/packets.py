# SPDX-License-Identifier: GPL-3.0-or-later
"""Recognises MPEG transport packets, and puts any data into them for the demo and the benchmark."""

import numpy as np

from .console import CommandError
from .files import Input

PACKET_BYTES, DATA_BYTES, SYNC = 188, 179, 0x47
PACKET = np.dtype([("header", ">u4"), ("offset", ">u4"), ("length", "u1"),
                   ("data", "u1", DATA_BYTES)])
HEADER = 0x47010010  # PID 0x100


def has_long_packets(head: bytes) -> bool:
    """Whether a sync byte returns every 204 bytes."""
    return len(head) > 3 * 204 and any(set(head[start::204]) == {SYNC} for start in range(204))


def require_packets(file: Input, option: str) -> None:
    if set(file.read_head(5 * PACKET_BYTES)[::PACKET_BYTES]) - {SYNC}:
        raise CommandError(f"{file.name} does not start with 188-byte transport packets; "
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
