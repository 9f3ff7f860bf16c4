# SPDX-License-Identifier: GPL-3.0-or-later
"""What `rx` and `scan` need of a system, to build its receiver."""

import abc
import argparse
from typing import Any

from ...arguments import Options
from .signal import Signal, Status


class Receiving(Signal):
    rx_antennas = range(1, 2)
    lead_in_samples = 0  # at the signal's start, with another spectrum than the rest

    def add_rx_options(self, parser: argparse.ArgumentParser) -> None:
        pass

    @abc.abstractmethod
    def receiver(self, options: Options, own_rate: float, antennas: int) -> Any:
        """A hierarchy.receiver."""

    def radio_rate(self, options: Options) -> float:
        """What a receiving radio is asked for."""
        return self.usual_rate(options)

    def synchronizer(self, options: Options, own_rate: float) -> list[Any]:
        """If the signal scales with its rate: blocks that look for it, for has_synchronized()."""
        return []

    def has_synchronized(self, status: Status) -> bool:
        return bool(status["lock"])
