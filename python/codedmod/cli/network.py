# SPDX-License-Identifier: GPL-3.0-or-later
"""A UDP address as the command's data: udp://HOST:PORT."""

from typing import Any
from urllib.parse import urlsplit

from gnuradio import gr

from .. import _blocks as blocks
from .arguments import is_utf8
from .console import CommandError, counted, say


def is_udp(name: str) -> bool:
    """Other network addresses are refused, since nobody means a file by them."""
    scheme, separator, _ = name.lower().partition("://")
    if separator and scheme in ("rtp", "tcp", "srt", "rtsp", "rtmp", "http", "https"):
        raise CommandError(f"{name}: the only network address is udp://HOST:PORT, which with --ts "
                           "takes RTP too; for the rest, use a pipe")
    return bool(separator) and scheme == "udp"


def address_of(name: str) -> tuple[str, int]:
    try:
        parts = urlsplit(name)
        host, port = parts.hostname, parts.port
        bare = parts.path in ("", "/") and not (parts.query or parts.fragment)
        if host and is_utf8(host) and port and bare:
            return host, port
    except ValueError:
        pass
    raise CommandError(f"{name} is not udp://HOST:PORT with a port of 1 to 65535 and no options, "
                       "as in udp://127.0.0.1:5000")


class UdpSource:
    """Stands in for a Source of endpoints.py. It listens from now on."""

    file = total = None
    unit = "B"

    def __init__(self, name: str) -> None:
        self.block = blocks.udp_reader(*address_of(name))

    def open(self, graph: gr.top_block) -> list[tuple[Any, int]]:
        return [(self.block, 0)]

    def connect_pdus(self, graph: gr.top_block, transmitter: Any, port: str) -> None:
        from gnuradio.pdu import tagged_stream_to_pdu  # slow to import
        converter = tagged_stream_to_pdu(gr.types.byte_t, "packet_len")
        graph.connect(self.block, converter)
        graph.msg_connect(converter, "pdus", transmitter, port)

    def close(self) -> None:
        pass


class UdpSink:
    """Stands in for a Sink of endpoints.py."""

    file = None
    is_stdout = False

    def __init__(self, name: str) -> None:
        self._name = name
        self.block = blocks.udp_writer(*address_of(name))

    def open(self) -> Any:
        return self.block

    def failed(self) -> bool:
        return False

    def close(self) -> None:
        if dropped := self.block.dropped():
            say(f"warning: could not send {counted(dropped, 'datagram')} to {self._name}: too long "
                "for UDP, or refused by the system")
