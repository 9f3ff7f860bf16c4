# SPDX-License-Identifier: GPL-3.0-or-later
"""GNU Radio's UHD and Soapy blocks behind one interface."""

import abc
import os
from typing import Any, Optional

import pmt
from gnuradio import gr

from ..arguments import Options

Range = tuple[float, float]


def rate_from(ranges: list[Range], wanted: float) -> float:
    """The lowest rate that is no lower than the wanted one; failing that, the highest."""
    enough = [max(low, wanted) for low, high in ranges if high >= wanted * (1 - 1e-9)]
    return min(enough) if enough else max((high for _, high in ranges), default=wanted)


class Driver(abc.ABC):
    FINDER: str  # the program that lists the radios
    block: Any
    underruns = 0

    @abc.abstractmethod
    def __init__(self, device: str, channels: int, sending: bool, options: Options) -> None: ...

    @abc.abstractmethod
    def clock_sources(self) -> list[str]: ...

    @abc.abstractmethod
    def antennas(self, channel: int) -> list[str]: ...

    @abc.abstractmethod
    def frequency_range(self, channel: int) -> Range: ...

    @abc.abstractmethod
    def gain_range(self, channel: int) -> Range: ...

    @abc.abstractmethod
    def set_rate(self, wanted: float) -> float:
        """Returns the rate that the radio has taken."""

    @abc.abstractmethod
    def tune(self, channel: int, frequency: float, gain: float, antenna: Optional[str]) -> None: ...

    def prepare(self, graph: gr.top_block) -> None:
        """The last step before the flowgraph starts."""

    def set_clock_source(self, name: str) -> None:
        self.block.set_clock_source(name)


class UnderrunCounter(gr.basic_block):
    def __init__(self, driver: Driver) -> None:
        super().__init__("underrun_counter", None, None)
        self._driver = driver
        self.message_port_register_in(pmt.intern("events"))
        self.set_msg_handler(pmt.intern("events"), self._count)

    def _count(self, message: Any) -> None:
        self._driver.underruns += "underflow" in pmt.write_string(message)


class Uhd(Driver):
    FINDER = "uhd_find_devices"

    def __init__(self, device: str, channels: int, sending: bool, options: Options) -> None:
        os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "warning")
        from gnuradio import uhd
        self._uhd, self._sending, self._channels = uhd, sending, channels
        self._lo_offset = options.lo_offset
        stream = uhd.stream_args(cpu_format="fc32", channels=list(range(channels)))
        self.block = (uhd.usrp_sink(device, stream, "") if sending
                      else uhd.usrp_source(device, stream))

    def clock_sources(self) -> list[str]:
        return list(self.block.get_clock_sources(0))

    def set_clock_source(self, name: str) -> None:
        self.block.set_clock_source(name, 0)

    def antennas(self, channel: int) -> list[str]:
        return list(self.block.get_antennas(channel))

    def frequency_range(self, channel: int) -> Range:
        limits = self.block.get_freq_range(channel)
        return limits.start(), limits.stop()

    def gain_range(self, channel: int) -> Range:
        limits = self.block.get_gain_range(channel)
        return limits.start(), limits.stop()

    def set_rate(self, wanted: float) -> float:
        # UHD takes the nearest rate that it can make, which may be too low to hold the signal.
        for factor in (1, 1.1, 1.25, 1.5, 2, 3):
            self.block.set_samp_rate(wanted * factor)
            if self.block.get_samp_rate() >= wanted * (1 - 1e-6):
                break
        return float(self.block.get_samp_rate())

    def tune(self, channel: int, frequency: float, gain: float, antenna: Optional[str]) -> None:
        self.block.set_gain(gain, channel)
        self.block.set_center_freq(self._uhd.tune_request(frequency, self._lo_offset)
                                   if self._lo_offset else frequency, channel)
        if antenna:
            self.block.set_antenna(antenna, channel)

    def prepare(self, graph: gr.top_block) -> None:
        if not self._sending:
            return
        self._counter = UnderrunCounter(self)
        graph.msg_connect(self.block, "async_msgs", self._counter, "events")
        if self._channels > 1:  # only a timed start keeps the channels in step
            self.block.set_start_time(self.block.get_time_now() + self._uhd.time_spec(0.2))


class Soapy(Driver):
    """Bursts go as a plain stream: given a length tag, the sink of 3.10.5 drops a lone burst."""

    FINDER = "SoapySDRUtil --find"

    def __init__(self, device: str, channels: int, sending: bool, options: Options) -> None:
        from gnuradio import soapy
        self._sending, self._channels = sending, channels
        tuning = f"OFFSET={options.lo_offset}" if options.lo_offset else ""
        self.block = (soapy.sink if sending else soapy.source)(device, "fc32", channels, "", "",
                                                               [tuning], [""])

    def clock_sources(self) -> list[str]:
        return list(self.block.list_clock_sources())

    def antennas(self, channel: int) -> list[str]:
        return list(self.block.list_antennas(channel))

    def frequency_range(self, channel: int) -> Range:
        ranges = self.block.get_frequency_range(channel)
        return (min((each.minimum() for each in ranges), default=0),
                max((each.maximum() for each in ranges), default=1e12))

    def gain_range(self, channel: int) -> Range:
        limits = self.block.get_gain_range(channel)
        return limits.minimum(), limits.maximum()

    def set_rate(self, wanted: float) -> float:
        ranges = [(each.minimum(), each.maximum()) for each in self.block.get_sample_rate_range(0)]
        for channel in range(self._channels):
            self.block.set_sample_rate(channel, rate_from(ranges, wanted))
        return float(self.block.get_sample_rate(0))

    def tune(self, channel: int, frequency: float, gain: float, antenna: Optional[str]) -> None:
        if self.block.has_gain_mode(channel):
            self.block.set_gain_mode(channel, False)
        self.block.set_gain(channel, gain)
        self.block.set_frequency(channel, frequency)
        if antenna:
            self.block.set_antenna(channel, antenna)


DRIVERS: dict[str, type[Driver]] = {"uhd": Uhd, "soapy": Soapy}
