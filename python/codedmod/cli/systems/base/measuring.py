# SPDX-License-Identifier: GPL-3.0-or-later
"""What `ber` needs of a system, beyond a loopback."""

import abc
import argparse
from typing import Any

from ...arguments import Options
from .loopback import Loopback


class Measuring(Loopback):
    antennas_take_turns = False  # those of the transmitter, so that their powers do not add
    shared_options: tuple[str, ...] = ()  # that `ber` hands to the receiver too
    codec_flags: tuple[str, ...]  # that `ber` simulates both with and without --codec
    codec_only_flags: tuple[str, ...] = ()

    def add_ber_options(self, parser: argparse.ArgumentParser) -> None:
        """Those that transmitter() reads, and those of `shared_options`."""
        self.add_tx_options(parser)

    def check_ber(self, options: Options, flags: list[str]) -> None:
        """Raises CommandError if one of the typed `flags` would have no effect."""

    @abc.abstractmethod
    def trial_size(self, options: Options) -> tuple[int, int, float]:
        """For `ber`: a word's bytes, a trial's words, and the bit rate over the occupied band."""

    @abc.abstractmethod
    def codec(self, options: Options) -> Any:
        """An experiment.Experiment."""

    def peer(self, options: Options) -> Any:
        """The experiment.Experiment of another implementation, if the options ask for one."""
        return None
