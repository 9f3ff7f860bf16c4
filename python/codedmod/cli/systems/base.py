# SPDX-License-Identifier: GPL-3.0-or-later
"""What the subcommands need to know of a system."""

import abc
import argparse
from typing import Any, Optional

from ..arguments import Options
from ..console import counted
from ..files import Input

Status = dict[str, Any]
RANGES_SHOWN = 4
COMMON_DEFAULTS = dict(
    live=False,  # what comes is sent at once
    datagrams=(False, False),  # for each stream
    stream_seed=0,  # so that experiments can be repeated; tx chooses its own
    resamples=False)  # the system's block takes any rate by itself


class System(abc.ABC):
    name: str
    purpose: str
    default_rate: float
    rx_antennas = range(1, 2)
    sends_bursts = False
    takes_only_packets = False  # of an MPEG transport stream
    antennas_take_turns = False  # those of the transmitter, so that their powers do not add
    shared_options: tuple[str, ...] = ()  # that `ber` hands to the receiver too
    codec_flags: tuple[str, ...]  # that `ber` simulates both with and without --codec
    codec_only_flags: tuple[str, ...] = ()
    demo_channel: dict[str, Any]  # arguments of codedmod.channel
    demo_radios = "cheap"
    demo_options = ""  # of tx
    bench_peer: Optional[str] = None  # a key of dvbt.SETTINGS
    bench_fft: Optional[tuple[int, int]] = None  # its size, and the samples of a whole symbol
    # By name, the options of tx and the channel. Without any: no options, and the demo's channel.
    bench_cases: dict[str, tuple[str, dict[str, Any]]] = {}

    def add_tx_options(self, parser: argparse.ArgumentParser) -> None:
        pass

    def add_rx_options(self, parser: argparse.ArgumentParser) -> None:
        pass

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

    def usual_rate(self, options: Options) -> float:
        """That of a signal which does not say its own."""
        return self.default_rate

    def radio_rate(self, options: Options) -> float:
        """What a receiving radio is asked for."""
        return self.usual_rate(options)

    def own_rate(self, options: Options, signal_rate: float) -> float:
        """The rate at which the system's blocks run. The command resamples to and from it."""
        return signal_rate

    @abc.abstractmethod
    def bandwidth_hz(self, options: Options, own_rate: float) -> float:
        """The occupied band."""

    def width_hz(self, options: Options, own_rate: float) -> float:
        """What a sample rate must hold."""
        return self.bandwidth_hz(options, own_rate)

    def synchronizer(self, options: Options, own_rate: float) -> list[Any]:
        """If the signal scales with its rate: blocks that look for it, for has_synchronized()."""
        return []

    def has_synchronized(self, status: Status) -> bool:
        return bool(status["lock"])

    def choose_frequency(self, options: Options) -> None:
        """May set --freq from options of its own."""

    def carries_packets(self, options: Options) -> list[bool]:
        """For each stream, whether it is a transport stream."""
        return [self.takes_only_packets or options.ts]

    @abc.abstractmethod
    def transmitter(self, options: Options, own_rate: float) -> Any:
        """A block with a byte input for each stream, and a complex output for each antenna."""

    def simulated_antennas(self, options: Options) -> list[Any]:
        """The blocks that stand for any hardware between the transmitter and its antennas."""
        return []

    @abc.abstractmethod
    def receiver(self, options: Options, own_rate: float, antennas: int) -> Any:
        """A hierarchy.receiver."""

    def more_data(self, options: Options) -> list[str]:
        """The files of the streams after the first."""
        return []

    def check_data(self, options: Options, files: list[Optional[Input]]) -> None:
        """May look at the data to send, take settings from it, and raise CommandError.

        A stream from the network has no file.
        """

    def channels(self, options: Options, status: Status) -> list[tuple[str, float, float]]:
        """From a transmitter's status: each channel's name, bit rate and excess bit rate."""
        return [(f"this {self.name} signal", status["bit_rate"], status["excess_bit_rate"])]

    def pack(self, data: bytes) -> bytes:
        """Any bytes, in the form that the transmitter takes."""
        return data

    def unpack(self, received: bytes) -> bytes:
        return received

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
            return [f"no {self.name} signal found in {counted(status['samples'], 'sample')}; "
                    "check the frequency, the rate and the sample format"]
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

    def default_options(self, tx_line: str = "") -> tuple[Options, Options]:
        """Those of the transmitter and of the receiver."""
        tx, rx = argparse.ArgumentParser(), argparse.ArgumentParser()
        tx.set_defaults(signals=["-"], **COMMON_DEFAULTS)
        rx.set_defaults(**COMMON_DEFAULTS)
        self.add_tx_options(tx)
        self.add_rx_options(rx)
        return tx.parse_args(tx_line.split()), rx.parse_args([])
