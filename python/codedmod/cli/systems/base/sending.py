# SPDX-License-Identifier: GPL-3.0-or-later
"""What `tx` needs of a system."""

import abc
import argparse
from typing import Any, Optional

from ...arguments import Options
from ...files import Input
from .signal import Signal, Status


class Sending(Signal):
    def add_tx_options(self, parser: argparse.ArgumentParser) -> None:
        pass

    @abc.abstractmethod
    def transmitter(self, options: Options, own_rate: float) -> Any:
        """A block with a byte input for each stream, and a complex output for each antenna."""

    def carries_packets(self, options: Options) -> list[bool]:
        """For each stream, whether it is a transport stream."""
        return [self.takes_only_packets or options.ts]

    def check_data(self, options: Options, files: list[Optional[Input]]) -> None:
        """May look at the data to send, take settings from it, and raise CommandError.

        A stream from the network has no file.
        """

    def channels(self, options: Options, status: Status) -> list[tuple[str, float, float]]:
        """From a transmitter's status: each channel's name, bit rate and excess bit rate."""
        return [(f"this {self.name} signal", status["bit_rate"], status["excess_bit_rate"])]
