# SPDX-License-Identifier: GPL-3.0-or-later
"""Recognises MPEG transport packets, and puts any data into them for the demo and the benchmark."""

from typing import Optional

import numpy as np

from .console import CommandError, counted, say
from .files import Input

PACKET_BYTES, DATA_BYTES, SYNC = 188, 179, 0x47
PACKET = np.dtype([("header", ">u4"), ("offset", ">u4"), ("length", "u1"),
                   ("data", "u1", DATA_BYTES)])
HEADER = 0x47010010  # PID 0x100
HAS_CONTENT = 0x30  # in a header's last byte: an adaptation field, a payload, or both


def has_long_packets(head: bytes) -> bool:
    """Whether a sync byte returns every 204 bytes."""
    return len(head) > 3 * 204 and any(set(head[start::204]) == {SYNC} for start in range(204))


def first_packet(head: bytes) -> Optional[int]:
    """Where a sync byte starts to return every 188 bytes."""
    def doubts(start: int) -> tuple[bool, bool]:
        """A payload or the low byte of a PID may look like a sync byte too."""
        return (not all(flags & HAS_CONTENT for flags in head[start + 3::PACKET_BYTES]),
                (start - 2) % PACKET_BYTES in starts)

    reach = PACKET_BYTES if len(head) >= 3 * PACKET_BYTES else 1  # fewer could be chance
    starts = [start for start in range(reach) if set(head[start::PACKET_BYTES]) <= {SYNC}]
    return min(starts, key=doubts) if starts else None


def require_packets(file: Input, option: str) -> None:
    """Also drops the rest of a packet in which the stream starts."""
    head = file.read_head(6 * PACKET_BYTES)
    start = first_packet(head)
    if start is None:
        raise CommandError(f"{file.name} does not hold 188-byte transport packets; "
                           f"leave out {option}, or convert it with ffmpeg -f mpegts")
    if start:
        del file.head[:start]
        say(f"warning: {file.name} starts in the middle of a packet; "
            f"ignored the first {counted(start, 'byte')}")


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
