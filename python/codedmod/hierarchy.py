# SPDX-License-Identifier: GPL-3.0-or-later
"""What the hierarchical transmitters and receivers share."""

from typing import Any, Sequence

from gnuradio import gr

from . import _blocks as blocks


def stream_of(item_bytes: int, ports: int = 1) -> gr.io_signature:
    return gr.io_signature(ports, ports, item_bytes)


class hierarchy(gr.hier_block2):
    """One with message ports. With msg_connect() to itself, it would never be freed."""

    def message_input(self, port: str, block: Any, inner_port: str = "") -> None:
        """Makes a message input of `block` one of our own."""
        self.message_port_register_hier_in(port)
        self._connect_messages(self, port, block, inner_port or port)

    def message_output(self, port: str, block: Any) -> None:
        """Makes a message output of `block` one of our own."""
        self.message_port_register_hier_out(port)
        self._connect_messages(block, port, self, port)

    def _connect_messages(self, source: Any, source_port: str, sink: Any, sink_port: str) -> None:
        blocks._connect_messages(self.to_basic_block(), source.to_basic_block(), source_port,
                                 sink.to_basic_block(), sink_port)


class transmitter(hierarchy):
    """Data in, samples out, and the message output "status"."""

    def connect_status(self, reporter: Any) -> None:
        """`reporter` is the stage that takes the data in."""
        self.intake = reporter
        self.message_output("status", reporter)

    def status(self) -> dict[str, Any]:
        """The figures of the status message, as they stand now."""
        return dict(self.intake.status())


class receiver(hierarchy):
    """Samples in, bytes out, and the message outputs "status", "points" and "channel"."""

    def __init__(self, name: str, antennas: int = 1, outputs: int = 1) -> None:
        super().__init__(name, stream_of(gr.sizeof_gr_complex, antennas),
                         stream_of(gr.sizeof_char, outputs))
        self._reporters: Sequence[Any] = ()

    def connect_reports(self, reporters: Sequence[Any], plots: Any) -> None:
        """Chains the status of `reporters`, in signal order, and offers the plots of `plots`."""
        self._reporters = reporters
        for earlier, later in zip(reporters, reporters[1:]):
            self.msg_connect(earlier, "status", later, "status")
        self.message_output("status", reporters[-1])
        for port in ("points", "channel"):
            self.message_output(port, plots)

    def connect_bytes(self, block: Any, outputs: int) -> None:
        """Makes the byte outputs of `block` our own. Without any, its first is thrown away."""
        for port in range(outputs):
            self.connect((block, port), (self, port))
        if not outputs:
            from gnuradio.blocks import null_sink  # slow to import
            self.connect(block, null_sink(gr.sizeof_char))

    def status(self) -> dict[str, Any]:
        """The figures of the status message, as they stand now."""
        return {key: value for stage in self._reporters for key, value in stage.status().items()}
