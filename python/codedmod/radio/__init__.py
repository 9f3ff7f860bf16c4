# SPDX-License-Identifier: GPL-3.0-or-later
"""A radio as a source or a sink whose samples have just the rate that was asked for."""

import math
import time
from typing import Any, Optional

from gnuradio import gr

from .. import _blocks as blocks
from .. import rates
from ..errors import ParameterError
from ..hierarchy import hierarchy, stream_of
from .tuner import Tuner

USUAL_BAND = 0.88  # of the sample rate: the link's, which is the widest of the systems
CARRIER_ROOM_HZ = 400e3  # ISDB-T's receiver takes offsets of 200 kHz either way
# Against overflows, and normally empty. A receiver that joins a stream late stalls for about 0.3 s
# while it writes up to a gigabyte of filler.
BUFFER_SECONDS = 0.5
BUFFER_SAMPLES = range(1 << 20, 1 << 23)
SHIFT_MEND = "lower the offset, or use a faster radio"


class _radio(hierarchy):
    """What both directions share: the setting up, and the setters."""

    def __init__(self, sending: bool, device: str, sample_rate: float, frequency_hz: float,
                 gain_db: Optional[float], channels: int, bandwidth_hz: float, antenna: str,
                 clock_source: str, lo_offset_hz: float, offset_hz: float, radio_rate: float,
                 seconds: float) -> None:
        if not 1 <= sample_rate <= 1e9:
            raise ParameterError("sample_rate", "sample_rate must be 1 to 1e9")
        if not frequency_hz > 0:
            raise ParameterError("frequency_hz", "frequency_hz must be set" + (
                " to a frequency on which you may transmit" if sending else ""))
        for name, value in dict(bandwidth_hz=bandwidth_hz, radio_rate=radio_rate,
                                seconds=seconds).items():
            if not 0 <= value < math.inf:
                raise ParameterError(name, f"{name} must be 0 or more")
        self._tuner = Tuner(device, channels, sending, lo_offset_hz)
        ports, none = stream_of(gr.sizeof_gr_complex, channels), stream_of(1, 0)
        super().__init__("radio_sink" if sending else "radio_source",
                         ports if sending else none, none if sending else ports)
        self._driver = self._tuner.driver
        self._width_hz = bandwidth_hz or USUAL_BAND * sample_rate
        self._shift_hz = offset_hz - self._tuner.aside_hz
        self._tuner.check_frequency(frequency_hz)
        self._tuner.choose(clock_source, antenna)
        self.radio_rate = self._tuner.set_band(radio_rate or sample_rate, self._width_hz,
                                               self._shift_hz)
        self.set_frequency_hz(frequency_hz)
        self.gain_db = self._tuner.set_gain(gain_db)
        self.max_items = max(round(min(seconds * self.radio_rate, 2 ** 63)), 1) if seconds else 0

    def set_frequency_hz(self, frequency_hz: float) -> None:
        self._tuner.set_frequency(frequency_hz)
        self.centre_hz = frequency_hz + self._tuner.aside_hz  # of the radio's own samples

    def set_gain_db(self, gain_db: Optional[float]) -> None:
        """Beyond the radio's range it takes the nearest gain, so that any slider is safe."""
        low, high = self._driver.gain_range(0)
        self.gain_db = self._tuner.set_gain(gain_db if gain_db is None
                                            else min(max(gain_db, low), high))


class radio_source(_radio):
    """A radio that receives. help() has the text of its definition in grc/."""

    def __init__(self, device: str, sample_rate: float, frequency_hz: float,
                 gain_db: Optional[float] = None, channels: int = 1, bandwidth_hz: float = 0,
                 antenna: str = "", clock_source: str = "", lo_offset_hz: float = 0,
                 offset_hz: float = 0, radio_rate: float = 0, seconds: float = 0) -> None:
        super().__init__(False, device, sample_rate, frequency_hz, gain_db, channels, bandwidth_hz,
                         antenna, clock_source, lo_offset_hz, offset_hz, radio_rate, seconds)
        self.bits = self._driver.model.bits
        self._tap = blocks.radio_tap(channels, self.max_items, watches=True)
        self._meter = blocks.level_meter(channels)
        buffer = min(max(round(BUFFER_SECONDS * self.radio_rate), BUFFER_SAMPLES.start),
                     BUFFER_SAMPLES.stop)
        for channel in range(channels):
            self._tap.set_min_output_buffer(channel, buffer)
            shift = rates.shifter(-self._shift_hz, self.radio_rate, self._width_hz, SHIFT_MEND)
            self.connect((self._driver.block, channel), (self._tap, channel),
                         *([blocks.dc_remover()] if shift else []), *shift,
                         *rates.converter(self.radio_rate, sample_rate, self._width_hz,
                                          room_hz=CARRIER_ROOM_HZ), (self, channel))
        self.connect_raw(self._meter)
        self.message_output("status", self._meter)

    def connect_raw(self, sink: Any) -> None:
        """Also gives `sink` the samples as the radio made them, on an input for each channel."""
        for channel in range(self.output_signature().max_streams()):
            self.connect((self._tap, channel), (sink, channel))

    def finish(self) -> None:
        """Ends the stream."""
        self._tap.finish()

    def items(self) -> int:
        """The radio's own samples so far, on each channel."""
        return self._tap.items()

    def status(self) -> dict[str, Any]:
        """Only a USRP's overflows are counted. For others, GNU Radio prints "sO"."""
        return self._meter.status() | {"gain_db": self.gain_db, "radio_silent": self._tap.silent(),
                                       "overflows": max(self._tap.time_tags() - 1, 0)}


class radio_sink(_radio):
    """A radio that sends. help() has the text of its definition in grc/."""

    def __init__(self, device: str, sample_rate: float, frequency_hz: float,
                 gain_db: Optional[float] = None, channels: int = 1, bandwidth_hz: float = 0,
                 antenna: str = "", clock_source: str = "", lo_offset_hz: float = 0,
                 offset_hz: float = 0, radio_rate: float = 0, seconds: float = 0,
                 bursts: bool = False) -> None:
        super().__init__(True, device, sample_rate, frequency_hz, gain_db, channels, bandwidth_hz,
                         antenna, clock_source, lo_offset_hz, offset_hz, radio_rate, seconds)
        model = self._driver.model
        self._feeder = blocks.radio_feeder(self.radio_rate, channels, model.transfer_samples,
                                           model.queue_samples, self.max_items,
                                           self._driver.radio_time() if channels > 1 else None)
        for channel in range(channels):
            self.connect((self, channel),
                         *rates.converter(sample_rate, self.radio_rate, self._width_hz, bursts),
                         *rates.shifter(self._shift_hz, self.radio_rate, self._width_hz,
                                        SHIFT_MEND),
                         (self._feeder, channel), (self._driver.block, channel))
        self._counter = self._driver.underrun_counter(self)

    def finish(self) -> None:
        """Ends the transmission at once."""
        self._feeder.finish()

    def items(self) -> int:
        """The radio's own samples so far, on each channel."""
        return self._feeder.items()

    def ended(self) -> bool:
        return self._feeder.ended()

    def wait(self) -> bool:
        """Waits for the end of the transmission. False if the radio fell silent.

        The flowgraph must then be stopped, since the driver's block never gives up.
        """
        while not self.ended():
            time.sleep(0.05)
        return not self._feeder.silent()

    def status(self) -> dict[str, Any]:
        underruns = self._counter.count if self._counter else self._feeder.underruns()
        return {"gain_db": self.gain_db, "radio_silent": self._feeder.silent(),
                "underruns": underruns}
