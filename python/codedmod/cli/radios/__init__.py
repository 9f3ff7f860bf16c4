# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios as the command's signals: uhd:ARGS and soapy:ARGS."""

import argparse
import os
import threading
import time
from typing import Any, Optional

from gnuradio import gr

from ...errors import ParameterError, RateTooLow
from ...radio import radio_sink, radio_source
from ...radio.drivers import DRIVERS
from ...radio.tuner import MAX_CHANNELS, RadioError, gist
from .. import arguments
from ..arguments import Options
from ..console import BAD_USAGE, CommandError, say
from .chatter import capture_chatter

OPTIONS = ("freq", "gain", "antenna", "clock_source", "lo_offset")
LAST_SECONDS = 1.2  # after the three for which a silent radio is awaited


def is_radio(name: str) -> bool:
    return name.partition(":")[0] in DRIVERS and ":" in name


def add_tuning_options(parser: argparse.ArgumentParser, sending: bool, freq_is: str) -> Any:
    """Returns the function that adds more to their group."""
    add = parser.add_argument_group(
        "radios", "SIGNAL may be uhd:ARGS or soapy:ARGS. Name a radio twice for two of its "
        "channels.").add_argument
    add("--freq", type=arguments.positive, metavar="HZ", help=f"the centre frequency; {freq_is}")
    add("--gain", type=arguments.number, metavar="DB",
        help=f"(default: {'the lowest' if sending else 'a moderate one'})")
    add("--antenna", metavar="NAME", help="the connector, such as TX/RX")
    add("--clock-source", metavar="NAME", help="such as external or gpsdo")
    add("--lo-offset", type=arguments.number, metavar="HZ",
        help="puts the oscillator, and its DC spike, this far from the centre")
    return add


def add_options(parser: argparse.ArgumentParser, sending: bool) -> None:
    add = add_tuning_options(parser, sending, freq_is="required")
    if not sending:
        add("--seconds", type=arguments.positive, help="stop after so long (default: at Ctrl-C)")


def uses_radio(options: Options, sending: bool) -> bool:
    """Checks the signals' names against the radio options, and opens nothing."""
    names = options.signals
    if not any(map(is_radio, names)):
        wanted = OPTIONS if sending else (*OPTIONS, "seconds")
        if given := [name for name in wanted if getattr(options, name) is not None]:
            raise CommandError(f"--{given[0].replace('_', '-')} is for uhd: and soapy: signals")
        return False
    if len(set(names)) > 1 or len(names) > MAX_CHANNELS:
        raise CommandError("several signals must all be channels of one radio: give the same name "
                           f"for each, up to {MAX_CHANNELS} times")
    if not arguments.is_utf8(names[0]):
        raise CommandError(f"{names[0]}: a radio's name must be UTF-8 text")
    if options.format:
        raise CommandError("--format is for recordings and pipes, not for a radio")
    if options.freq is None:
        raise CommandError("a radio needs its frequency; give --freq")
    return True


class Radio:
    """Stands in for a Source or a Sink of endpoints.py. It is open and tuned once it is made.

    Its ports have the system's `own_rate` and a centred signal; `rate` is the radio's.
    """

    unit = "sample"
    is_stdout = False

    def __init__(self, options: Options, sending: bool, own_rate: float,
                 wanted_rate: float) -> None:
        self.name, self._sending = options.signals[0], sending
        self.channels = list(range(len(options.signals)))
        self._chatter = capture_chatter()
        self._told = threading.Event()
        self.block = self._make_block(options, own_rate, wanted_rate)
        self._chatter.pass_on_warnings()
        self.rate: float = self.block.radio_rate
        self.total: Optional[int] = self.block.max_items or None

    def _make_block(self, options: Options, own_rate: float, wanted_rate: float) -> Any:
        system = options.system
        settings = (self.name, own_rate, options.freq, options.gain, len(self.channels),
                    system.width_hz(options, own_rate), options.antenna or "",
                    options.clock_source or "", options.lo_offset or 0, options.offset, wanted_rate,
                    options.seconds or 0)
        try:
            return (radio_sink(*settings, bursts=system.sends_bursts) if self._sending
                    else radio_source(*settings))
        except RadioError as error:
            raise CommandError(str(error)) from None
        except RateTooLow as error:
            if "--oneseg" not in options.flags or options.oneseg:
                raise
            raise RateTooLow(error.parameter,
                             f"{error}; below that, receive one-seg alone (--oneseg)") from None
        except ParameterError:
            raise
        except (RuntimeError, LookupError, ValueError) as error:  # the driver's own
            raise CommandError(f"{self.name} refuses a setting: {gist(error)}") from None

    def open(self, graph: gr.top_block) -> list[tuple[Any, int]]:
        threading.Thread(target=self._watch, daemon=True).start()
        return [(self.block, channel) for channel in self.channels]

    def _watch(self) -> None:
        """A driver whose radio has gone may never return, and then nothing else would end us."""
        while not self.failed():
            time.sleep(0.05)
        say(f"the radio {self.name} has stopped {'taking' if self._sending else 'delivering'} "
            "samples; check its cable and its power")
        self._told.set()
        time.sleep(LAST_SECONDS)
        os._exit(BAD_USAGE)

    def totals(self) -> dict[str, Any]:
        status = dict(self.block.status())
        key = "underruns" if self._sending else "overflows"
        return status | {key: max(status[key], self._chatter.count())}

    def status_line(self) -> str:
        key = "underruns" if self._sending else "overflows"
        return f"{key}: {self.totals()[key]}"

    def failed(self) -> bool:
        return bool(self.block.status()["radio_silent"])

    def close(self) -> None:
        if self.failed():
            self._told.wait()
        else:
            time.sleep(0.05)  # for the driver's last marks to reach the count
