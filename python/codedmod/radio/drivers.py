# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio's UHD and Soapy blocks behind one interface."""

import abc
import contextlib
import math
import os
import time
from typing import Any, Callable, Optional

import pmt
from gnuradio import gr

from .models import Model, soapy_model

Range = tuple[float, float]
RATE_TOLERANCE = 1e-6


def lowest_from(ranges: list[Range], wanted: float) -> float:
    """The lowest value that is no lower than the wanted one; failing that, the highest."""
    enough = [max(low, wanted) for low, high in ranges if high >= wanted * (1 - 1e-9)]
    return min(enough) if enough else max((high for _, high in ranges), default=wanted)


class Driver(abc.ABC):
    FINDER: str  # the program that lists the radios
    TUNES_ASIDE: bool  # whether the radio itself undoes an offset of its oscillator
    block: Any
    model: Model

    @abc.abstractmethod
    def __init__(self, device: str, channels: int, sending: bool) -> None: ...

    @abc.abstractmethod
    def clock_sources(self) -> list[str]: ...

    @abc.abstractmethod
    def set_clock_source(self, name: str) -> None: ...

    @abc.abstractmethod
    def antennas(self, channel: int) -> list[str]: ...

    @abc.abstractmethod
    def set_antenna(self, channel: int, name: str) -> None: ...

    @abc.abstractmethod
    def frequency_range(self, channel: int) -> Range: ...

    @abc.abstractmethod
    def tune(self, channel: int, frequency_hz: float, lo_offset_hz: float) -> None: ...

    @abc.abstractmethod
    def gain_range(self, channel: int) -> Range: ...

    @abc.abstractmethod
    def set_gain(self, channel: int, gain_db: float) -> None: ...

    @abc.abstractmethod
    def _master_clock(self) -> float:
        """0 if the radio does not tell it."""

    @abc.abstractmethod
    def _take_rate(self, wanted: float) -> float:
        """Sets the lowest rate that is no lower, if there is one, and returns it."""

    def set_rate(self, wanted: float) -> float:
        """Returns the rate that the radio has taken.

        A USRP that divides its clock by an odd number bypasses its half-band filters. The CIC
        filter that is left drops the link's edges by 9 to 12 dB, so the next even divider is used.
        """
        rate = self._take_rate(wanted)
        clock = self._master_clock()
        divider = round(clock / rate)
        if divider > 1 and divider % 2 and math.isclose(divider * rate, clock,
                                                        rel_tol=RATE_TOLERANCE):
            return self._take_rate(clock / (divider - 1))
        return rate

    def set_filter(self, channel: int, width_hz: float) -> None:
        """Opens the analogue filter so far, unless the driver sees to it."""

    def radio_time(self) -> Optional[Callable[[], float]]:
        """The radio's clock, if bursts can be timed by it."""
        return None

    def underrun_counter(self, owner: gr.hier_block2) -> Optional["UnderrunCounter"]:
        """If the radio reports its underruns."""
        return None


class UnderrunCounter(gr.basic_block):
    """A burst that was too late for its time counts too."""

    def __init__(self) -> None:
        super().__init__("underrun_counter", None, None)
        self.count = 0
        self.message_port_register_in(pmt.intern("events"))
        self.set_msg_handler(pmt.intern("events"), self._count)

    def _count(self, message: Any) -> None:
        text = pmt.write_string(message)
        self.count += "underflow" in text or "time_error" in text


class UsrpClock:
    """Asking takes a round trip, so the computer's clock fills in for a second at a time."""

    def __init__(self, block: Any) -> None:
        self._block = block
        self._asked_at = -math.inf
        self._ahead = 0.0

    def __call__(self) -> float:
        if time.monotonic() > self._asked_at + 1:
            with contextlib.suppress(RuntimeError):  # a radio that has died is noticed elsewhere
                self._ahead = self._block.get_time_now().get_real_secs() - time.monotonic()
            self._asked_at = time.monotonic()
        return time.monotonic() + self._ahead


class Uhd(Driver):
    FINDER = "uhd_find_devices"
    TUNES_ASIDE = True
    model = Model(transfer_samples=1)

    def __init__(self, device: str, channels: int, sending: bool) -> None:
        os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "warning")
        from gnuradio import uhd
        self._tune_request = uhd.tune_request
        stream = uhd.stream_args(cpu_format="fc32", channels=list(range(channels)))
        self.block = (uhd.usrp_sink(device, stream, "") if sending
                      else uhd.usrp_source(device, stream))

    def clock_sources(self) -> list[str]:
        return list(self.block.get_clock_sources(0))

    def set_clock_source(self, name: str) -> None:
        self.block.set_clock_source(name, 0)

    def antennas(self, channel: int) -> list[str]:
        return list(self.block.get_antennas(channel))

    def set_antenna(self, channel: int, name: str) -> None:
        self.block.set_antenna(name, channel)

    def frequency_range(self, channel: int) -> Range:
        limits = self.block.get_freq_range(channel)
        return limits.start(), limits.stop()

    def tune(self, channel: int, frequency_hz: float, lo_offset_hz: float) -> None:
        self.block.set_center_freq(self._tune_request(frequency_hz, lo_offset_hz)
                                   if lo_offset_hz else frequency_hz, channel)

    def gain_range(self, channel: int) -> Range:
        limits = self.block.get_gain_range(channel)
        return limits.start(), limits.stop()

    def set_gain(self, channel: int, gain_db: float) -> None:
        self.block.set_gain(gain_db, channel)

    def _master_clock(self) -> float:
        return float(self.block.get_clock_rate())

    def _take_rate(self, wanted: float) -> float:
        # UHD takes the nearest rate that it can make, which may be too low to hold the signal.
        for factor in (1, 1.03, 1.1, 1.25, 1.5, 2, 3):
            self.block.set_samp_rate(wanted * factor)
            if self.block.get_samp_rate() >= wanted * (1 - RATE_TOLERANCE):
                break
        return float(self.block.get_samp_rate())

    def radio_time(self) -> Optional[Callable[[], float]]:
        return UsrpClock(self.block)

    def underrun_counter(self, owner: gr.hier_block2) -> Optional[UnderrunCounter]:
        counter = UnderrunCounter()
        owner.msg_connect(self.block, "async_msgs", counter, "events")
        return counter


class Soapy(Driver):
    """Bursts go as a plain stream: given a length tag, the sink of 3.10.5 drops a lone burst."""

    FINDER = "SoapySDRUtil --find"
    TUNES_ASIDE = False  # most modules refuse the tune argument OFFSET, and Lime's ignores it

    def __init__(self, device: str, channels: int, sending: bool) -> None:
        from gnuradio import soapy
        self._channels = channels
        self.block = (soapy.sink if sending else soapy.source)(device, "fc32", channels, "", "",
                                                               [""], [""])
        self.model = soapy_model(self.block.list_gains(0))

    def clock_sources(self) -> list[str]:
        return list(self.block.list_clock_sources())

    def set_clock_source(self, name: str) -> None:
        self.block.set_clock_source(name)

    def antennas(self, channel: int) -> list[str]:
        return list(self.block.list_antennas(channel))

    def set_antenna(self, channel: int, name: str) -> None:
        self.block.set_antenna(channel, name)

    def frequency_range(self, channel: int) -> Range:
        ranges = _ranges(self.block.get_frequency_range(channel)) or [(0, 1e12)]
        return min(low for low, _ in ranges), max(high for _, high in ranges)

    def tune(self, channel: int, frequency_hz: float, lo_offset_hz: float) -> None:
        self.block.set_frequency(channel, frequency_hz + lo_offset_hz)

    def gain_range(self, channel: int) -> Range:
        return _ranges([self.block.get_gain_range(channel)])[0]

    def set_gain(self, channel: int, gain_db: float) -> None:
        if self.block.has_gain_mode(channel):
            self.block.set_gain_mode(channel, False)
        low, high = self.gain_range(channel)
        if self.model.shares_gain:
            for stage in self.block.list_gains(channel):
                (least, most), = _ranges([self.block.get_gain_range(channel, stage)])
                self.block.set_gain(channel, stage,
                                    round(least + (most - least) * (gain_db - low) / (high - low)))
        else:
            self.block.set_gain(channel,
                                high + low - gain_db if self.model.gain_is_reduction else gain_db)

    def _master_clock(self) -> float:
        return float(self.block.get_master_clock_rate())

    def _take_rate(self, wanted: float) -> float:
        rate = lowest_from(_ranges(self.block.get_sample_rate_range(0)), wanted)
        for channel in range(self._channels):
            self.block.set_sample_rate(channel, rate)
        return float(self.block.get_sample_rate(0))

    def set_filter(self, channel: int, width_hz: float) -> None:
        if ranges := _ranges(self.block.get_bandwidth_range(channel)):
            self.block.set_bandwidth(channel, lowest_from(ranges, width_hz))


def _ranges(soapy_ranges: list[Any]) -> list[Range]:
    return [(each.minimum(), each.maximum()) for each in soapy_ranges]


DRIVERS: dict[str, type[Driver]] = {"uhd": Uhd, "soapy": Soapy}
