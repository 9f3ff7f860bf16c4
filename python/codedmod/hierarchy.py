# SPDX-License-Identifier: GPL-3.0-or-later
"""What the hierarchical transmitters and receivers share."""

from typing import Any, Sequence

from gnuradio import gr


def stream_of(item_bytes: int, ports: int = 1) -> gr.io_signature:
    return gr.io_signature(ports, ports, item_bytes)


class receiver(gr.hier_block2):
    """Samples in, bytes out, and the message outputs "status", "points" and "channel"."""

    def __init__(self, name: str, antennas: int = 1, outputs: int = 1) -> None:
        super().__init__(name, stream_of(gr.sizeof_gr_complex, antennas),
                         stream_of(gr.sizeof_char, outputs))
        self._reporters: Sequence[Any] = ()
        for port in ("status", "points", "channel"):
            self.message_port_register_hier_out(port)

    def connect_reports(self, reporters: Sequence[Any], plots: Any) -> None:
        """Chains the status of `reporters`, in signal order, and offers the plots of `plots`."""
        self._reporters = reporters
        for earlier, later in zip(reporters, [*reporters[1:], self]):
            self.msg_connect(earlier, "status", later, "status")
        for port in ("points", "channel"):
            self.msg_connect(plots, port, self, port)

    def status(self) -> dict[str, Any]:
        """The figures of the status message, as they stand now."""
        return {key: value for stage in self._reporters for key, value in stage.status().items()}
