# SPDX-License-Identifier: GPL-3.0-or-later
"""How `rx` and `scan` put a receiver's status into words."""

import abc

from ...arguments import Options
from ...console import counted
from .signal import Signal, Status

RANGES_SHOWN = 4


class Unrecognised(str):
    """A problem that a wrong rate or sample format would explain. `rx` adds those it tried."""


class Reporting(Signal):
    @abc.abstractmethod
    def summary(self, status: Status) -> str:
        """The signal's quality, in a few words."""

    def status_line(self, status: Status) -> str:
        if not self.found_signal(status):
            return "searching"
        return f"{'lock' if status['lock'] else 'no lock'}, {self.summary(status)}"

    def found_signal(self, status: Status) -> bool:
        return bool(status["streams_found"])

    def warnings(self, options: Options, status: Status, ended: bool) -> list[str]:
        """What a receiver's user should know at once, though nothing is lost."""
        return []

    def problems(self, options: Options, status: Status) -> list[str]:
        """A line for each reason to exit with status 1. By default, from the stream's totals."""
        if not self.found_signal(status):
            return [Unrecognised(
                f"no {self.name} signal found in {counted(status['samples'], 'sample')}; "
                "check the frequency, the rate and the sample format")]
        return self.losses(status)

    def losses(self, status: Status) -> list[str]:
        lines = []
        if status["bytes_lost"]:
            ranges = status["lost_ranges"]
            places = ", ".join(f"{start}-{end - 1}" for start, end in ranges[:RANGES_SHOWN])
            if len(ranges) > RANGES_SHOWN:
                places += " and more, which --stats lists"
            filler = "flagged packets" if status.get("transport_stream") else "zeros"
            lines.append(f"lost {counted(status['bytes_lost'], 'byte')}, written as {filler}: "
                         f"{places}")
        if status["datagrams_lost"]:
            lines.append(f"lost {counted(status['datagrams_lost'], 'datagram')} of "
                         f"{status['datagrams_lost'] + status['datagrams_good']:,}")
        elif status["bytes_skipped"]:
            lines.append(f"lost {counted(status['bytes_skipped'], 'byte')} that the output leaves "
                         "out: the signal starts late or has a long gap")
        if status["ends_missing"]:
            lines.append("the end of the data is missing: the signal is cut off or fades out")
        return lines
