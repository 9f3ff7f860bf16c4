# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios as the command's signals: uhd:ARGS and soapy:ARGS."""

import argparse
import time
from typing import Any, Optional

from gnuradio import gr

from ... import _blocks as blocks
from .. import arguments
from ..arguments import Options
from ..console import CommandError, span, with_prefix
from ..formats import Layout
from .chatter import Chatter
from .drivers import DRIVERS, Driver

OPTIONS = ("freq", "gain", "antenna", "clock_source", "lo_offset", "seconds")
DRAIN_SECONDS = 0.3  # for the samples that the radio still holds


def is_radio(name: str) -> bool:
    return name.partition(":")[0] in DRIVERS and ":" in name


def add_options(parser: argparse.ArgumentParser, sending: bool) -> None:
    add = parser.add_argument_group(
        "radios", "SIGNAL may be uhd:ARGS or soapy:ARGS. Name a radio twice for two of its "
        "channels.").add_argument
    add("--freq", type=arguments.positive, metavar="HZ", help="the centre frequency; required")
    add("--gain", type=arguments.number, metavar="DB",
        help=f"(default: the {'lowest' if sending else 'middle of its range'})")
    add("--antenna", metavar="NAME", help="the connector, such as TX/RX")
    add("--clock-source", metavar="NAME", help="such as external or gpsdo")
    add("--lo-offset", type=arguments.number, metavar="HZ",
        help="puts the oscillator, and its DC spike, this far from the centre")
    if sending:
        parser.set_defaults(seconds=None)
    else:
        add("--seconds", type=arguments.positive, help="stop after so long (default: at Ctrl-C)")


def uses_radio(options: Options) -> bool:
    """Checks the signals' names against the radio options, and opens nothing."""
    names = options.signals
    if not any(map(is_radio, names)):
        if given := [name for name in OPTIONS if getattr(options, name) is not None]:
            raise CommandError(f"--{given[0].replace('_', '-')} is for uhd: and soapy: signals")
        return False
    if len(set(names)) > 1 or len(names) > 4:
        raise CommandError("several signals must all be channels of one radio: give the same name "
                           "for each, up to 4 times")
    if options.format:
        raise CommandError("--format is for recordings and pipes, not for a radio")
    if options.freq is None:
        raise CommandError("a radio needs its frequency; give --freq")
    return True


class Radio:
    """Stands in for a Source or a Sink of endpoints.py. It is open and tuned once it is made."""

    total: Optional[int] = None
    unit = "sample"
    is_stdout = False

    def __init__(self, options: Options, sending: bool, wanted_rate: float) -> None:
        self.name, self._sending = options.signals[0], sending
        self.channels = list(range(len(options.signals)))
        self._chatter = Chatter()
        kind, _, device = self.name.partition(":")
        try:
            self._driver: Driver = DRIVERS[kind](device, len(self.channels), sending, options)
        except (RuntimeError, ValueError, LookupError, ImportError) as error:
            raise CommandError(f"cannot open the radio {self.name} ({_gist(error)}); check its "
                               f"cable, and list radios with {DRIVERS[kind].FINDER}") from None
        try:
            self.rate = self._set_up(options, wanted_rate)
        except (RuntimeError, ValueError, LookupError) as error:
            raise CommandError(f"{self.name} refuses a setting: {_gist(error)}") from None
        self._chatter.pass_on_warnings()
        self.layout = Layout("cf32_le", self.rate, len(self.channels))
        self.total = options.seconds and min(max(round(options.seconds * self.rate), 1), 2 ** 63)
        self.block = blocks.radio_tap(len(self.channels), self.total or 0)

    def _set_up(self, options: Options, wanted_rate: float) -> float:
        driver = self._driver
        if options.clock_source:
            _require("--clock-source", options.clock_source, driver.clock_sources())
            driver.set_clock_source(options.clock_source)
        rate = driver.set_rate(wanted_rate)
        for channel in self.channels:
            low, high = driver.frequency_range(channel)
            if not low <= options.freq <= high:
                tunable = span(with_prefix(low, "Hz"), with_prefix(high, "Hz"))
                raise CommandError(f"--freq must be {tunable} on this radio")
            if not low <= options.freq + (options.lo_offset or 0) <= high:
                raise CommandError("--lo-offset puts the oscillator outside this radio's range")
            low, high = driver.gain_range(channel)
            self.gain = low if self._sending else (low + high) / 2
            if options.gain is not None:
                if not low <= options.gain <= high:
                    gains = span(f"{low:g}", f"{high:g}")
                    raise CommandError(f"--gain must be {gains} dB on this radio")
                self.gain = options.gain
            if options.antenna:
                _require("--antenna", options.antenna, driver.antennas(channel))
            driver.tune(channel, options.freq, self.gain, options.antenna)
        return rate

    def open(self, graph: gr.top_block) -> list[tuple[Any, int]]:
        for channel in self.channels:
            ends = [(self._driver.block, channel), (self.block, channel)]
            graph.connect(*(reversed(ends) if self._sending else ends))
        self._driver.prepare(graph)
        return [(self.block, channel) for channel in self.channels]

    def totals(self) -> dict[str, Any]:
        key = "underruns" if self._sending else "overflows"
        count = max(self._chatter.count(), self._driver.underruns, self.block.time_tags() - 1)
        return {"gain_db": self.gain, key: count}

    def status_line(self) -> str:
        key, count = self.totals().popitem()
        return f"{key}: {count}"

    def failed(self) -> bool:
        return False

    def close(self) -> None:
        time.sleep(DRAIN_SECONDS if self._sending else 0.05)


def _require(flag: str, value: str, choices: list[str]) -> None:
    if value not in choices:
        raise CommandError(f"{flag} must be one of: {', '.join(choices) or 'none on this radio'}")


def _gist(error: Exception) -> str:
    return " ".join(str(error).replace("----->", "").split())[:160]
