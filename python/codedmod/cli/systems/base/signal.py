# SPDX-License-Identifier: GPL-3.0-or-later
"""What every subcommand needs to know of a system's signal."""

import abc
from typing import Any

from ...arguments import Options

Status = dict[str, Any]
COMMON_DEFAULTS = dict(
    live=False,  # what comes is sent at once
    datagrams=(False, False),  # for each stream
    stream_seed=0,  # so that experiments can be repeated; tx chooses its own
    resamples=False)  # the system's block takes any rate by itself


class Signal(abc.ABC):
    name: str
    purpose: str
    default_rate: float
    sends_bursts = False
    takes_only_packets = False  # of an MPEG transport stream

    def usual_rate(self, options: Options) -> float:
        """That of a signal which does not say its own."""
        return self.default_rate

    def own_rate(self, options: Options, signal_rate: float) -> float:
        """The rate at which the system's blocks run. The command resamples to and from it."""
        return signal_rate

    @abc.abstractmethod
    def bandwidth_hz(self, options: Options, own_rate: float) -> float:
        """The occupied band."""

    def width_hz(self, options: Options, own_rate: float) -> float:
        """What a sample rate must hold."""
        return self.bandwidth_hz(options, own_rate)

    def choose_frequency(self, options: Options) -> None:
        """May set --freq from options of its own."""

    def more_data(self, options: Options) -> list[str]:
        """The files of the streams after the first."""
        return []
