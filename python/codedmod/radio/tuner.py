# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a radio and sets it up, alike for sending and receiving."""

import math
import re
from typing import Optional

from .. import rates
from ..errors import ParameterError
from ..wording import span, with_prefix
from .drivers import DRIVERS, Driver

MAX_CHANNELS = 4
USABLE_BAND = 0.9  # of a radio's rate: its digital filters droop beyond
FILTER_MARGIN = 1.05  # an analogue filter is 3 dB down at its nominal width
NARROWEST_FILTER = 0.75  # of the rate, as drivers choose; a narrower one gains nothing
_TOO_FEW_CHANNELS = re.compile(r"Only (\d+) channels available")  # as Soapy's blocks say it


class RadioError(RuntimeError):
    """A radio cannot be opened, or its driver refuses a setting."""


def gist(error: Exception) -> str:
    return " ".join(str(error).replace("----->", "").split())[:160]


def _lack_of_channels(device: str, count: int, sending: bool) -> str:
    verb = "send" if sending else "receive"
    if not count:
        return f"the radio {device} cannot {verb}; use another"
    return f"the radio {device} can {verb} on no more channels than {count}; use one with more"


def _require(argument: str, value: str, choices: list[str]) -> None:
    if value not in choices:
        raise ParameterError(argument,
                             f"{argument} must be one of: "
                             f"{', '.join(choices) or 'none on this radio'}")


class Tuner:
    """A setting that the radio lacks raises ParameterError."""

    def __init__(self, device: str, channels: int, sending: bool, lo_offset_hz: float) -> None:
        if not 1 <= channels <= MAX_CHANNELS:
            raise ParameterError("channels", f"channels must be 1 to {MAX_CHANNELS}")
        kind, _, arguments = device.partition(":")
        if kind not in DRIVERS:
            kind, arguments = "uhd", device
        try:
            self.driver: Driver = DRIVERS[kind](arguments, channels, sending)
        except (RuntimeError, ValueError, LookupError, ImportError) as error:
            if found := _TOO_FEW_CHANNELS.search(gist(error)):
                raise RadioError(_lack_of_channels(device, int(found[1]), sending)) from None
            raise RadioError(f"cannot open the radio {device} ({gist(error)}); check its cable, "
                             f"and list radios with {DRIVERS[kind].FINDER}") from None
        self._channels, self._sending = range(channels), sending
        self._lo_offset_hz = lo_offset_hz
        # How far the centre of the samples lies above the frequency that is set.
        self.aside_hz = 0 if self.driver.TUNES_ASIDE else lo_offset_hz

    def choose(self, clock_source: str, antenna: str) -> None:
        if clock_source:
            _require("clock_source", clock_source, self.driver.clock_sources())
            self.driver.set_clock_source(clock_source)
        for channel in self._channels if antenna else ():
            _require("antenna", antenna, self.driver.antennas(channel))
            self.driver.set_antenna(channel, antenna)

    def set_band(self, wanted_rate: float, width_hz: float, shift_hz: float) -> float:
        """For a signal that lies `shift_hz` off the centre of the samples. Returns their rate."""
        extent_hz = 2 * abs(shift_hz) + width_hz
        if not rates.fits(shift_hz, wanted_rate, width_hz) or self.aside_hz:
            wanted_rate = max(wanted_rate, extent_hz / USABLE_BAND)
        rate = self.driver.set_rate(wanted_rate)
        for channel in self._channels:
            self.driver.set_filter(channel, max(FILTER_MARGIN * extent_hz, NARROWEST_FILTER * rate))
        return rate

    def check_frequency(self, frequency_hz: float) -> None:
        for channel in self._channels:
            low, high = self.driver.frequency_range(channel)
            tunable = span(with_prefix(low, "Hz"), with_prefix(high, "Hz"))
            if not low <= frequency_hz <= high:
                raise ParameterError("frequency_hz",
                                     f"frequency_hz must be {tunable} on this radio")
            if not low <= frequency_hz + self._lo_offset_hz <= high:
                raise ParameterError("lo_offset_hz",
                                     f"lo_offset_hz must leave the oscillator within {tunable}")

    def set_frequency(self, frequency_hz: float) -> None:
        self.check_frequency(frequency_hz)
        for channel in self._channels:
            self.driver.tune(channel, frequency_hz, self._lo_offset_hz)

    def set_gain(self, gain_db: Optional[float]) -> float:
        """Returns the gain, which matters if it was left to the default."""
        low, high = self.driver.gain_range(0)
        if gain_db is None:
            gain_db = low if self._sending else self.driver.model.rx_gain_db or (low + high) / 2
        if not (math.isfinite(gain_db) and low <= gain_db <= high):
            raise ParameterError("gain_db",
                                 f"gain_db must be {span(f'{low:g}', f'{high:g}')} dB "
                                 "on this radio")
        for channel in self._channels:
            self.driver.set_gain(channel, gain_db)
        return gain_db
