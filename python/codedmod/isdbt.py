# SPDX-License-Identifier: GPL-3.0-or-later
"""The ISDB-T transmitter and receiver."""

from typing import Any, Optional

from gnuradio import gr

from . import _blocks as blocks
from .errors import ParameterError, RateTooLow
from .hierarchy import receiver, stream_of, transmitter

OCCUPIED = 1405 / 2048  # of the signal's own sample rate
ONESEG_OCCUPIED = 109 / 256
OFFSET_ROOM_HZ = 400e3  # for 200 kHz either way
MAX_PASSBAND = 0.98


def own_rate(bandwidth_mhz: int, oneseg: bool = False) -> float:
    """The sample rate at which the symbols are defined."""
    if bandwidth_mhz not in (6, 7, 8):
        raise ParameterError("bandwidth_mhz", "bandwidth_mhz must be 6, 7 or 8")
    return float(blocks.ISDBT_SAMPLE_RATE) * bandwidth_mhz / (48 if oneseg else 6)


class isdbt_tx(transmitter):
    """A transport stream to ISDB-T. help() has the text of its definition in grc/."""

    def __init__(self, settings: Any = None, routes: Optional[dict[int, str]] = None,
                 alarm: bool = False, sample_rate: float = blocks.ISDBT_SAMPLE_RATE,
                 live: bool = False, *, mode: Optional[int] = None, guard: Optional[str] = None,
                 partial: Optional[bool] = None, layers: Optional[str] = None,
                 boost: bool = False) -> None:
        super().__init__("isdbt_tx", stream_of(gr.sizeof_char), stream_of(gr.sizeof_gr_complex))
        fields: dict[str, Any] = dict(mode=mode, guard=guard, partial=partial, layers=layers)
        given = {name: value for name, value in fields.items() if value is not None}
        if settings and given:
            raise ParameterError("settings",
                                 f"give either settings or {', '.join(given)}, not both")
        settings = settings or blocks.isdbt_settings(**given)
        self.multiplexer = blocks.isdbt_multiplexer(settings, routes or {}, sample_rate, live,
                                                    heed_tables=True, alarm=alarm)
        self._stages = blocks.isdbt_transmitter(settings, alarm, boost)
        self.connect(self, self.multiplexer, self._stages, self)
        self.connect_status(self.multiplexer)

    def set_alarm(self, alarm: bool) -> None:
        self.multiplexer.set_alarm(alarm)
        self._stages.set_alarm(alarm)

    def status(self) -> dict[str, Any]:
        """The packets sent on each layer, its rates, and why it stopped, if it did."""
        return super().status()


class isdbt_rx(receiver):
    """ISDB-T to a transport stream. help() has the text of its definition in grc/."""

    def __init__(self, sample_rate: float = blocks.ISDBT_SAMPLE_RATE, oneseg: bool = False,
                 layer: str = "all", word_bits: int = 16, bandwidth_mhz: int = 6,
                 program: int = 0, raw: bool = False, frequency_first: bool = False,
                 three_bit: bool = False) -> None:
        super().__init__("isdbt_rx")
        if three_bit and not word_bits:
            raise ParameterError("three_bit",
                                 "three_bit must be left out with floats, which make no words")
        if oneseg and layer.upper() in ("B", "C"):
            raise ParameterError("layer", "one-seg holds only layer A")
        rate = own_rate(bandwidth_mhz, oneseg)
        front = [self, *_resampler(sample_rate, rate, oneseg)]
        selector = blocks.isdbt_selector(program, raw, oneseg or layer.upper() == "A")
        if blocks.simd_name() == "avx2":
            whole = blocks.isdbt_receiver(oneseg, rate, layer, word_bits, frequency_first,
                                          three_bit)
            self.connect(*front, whole, selector, self)
            self.connect_reports([whole, selector], plots=whole)
            return
        # One core of any other processor may be too slow, so each stage gets a thread.
        equalizer = blocks.isdbt_equalizer()
        deinterleaver = blocks.isdbt_deinterleaver(word_bits, frequency_first, three_bit)
        stages = [blocks.isdbt_synchronizer(oneseg, rate), equalizer, deinterleaver,
                  blocks.isdbt_decoder(layer), selector]
        self.connect(*front, *stages, self)
        self.connect((equalizer, 1), (deinterleaver, 1))
        self.connect_reports(stages, plots=equalizer)


def _resampler(sample_rate: float, rate: float, oneseg: bool) -> list[Any]:
    if abs(sample_rate / rate - 1) < 5e-6:  # a rounded rate is only a small clock offset
        return []
    width = rate * (ONESEG_OCCUPIED if oneseg else OCCUPIED)
    if not sample_rate * MAX_PASSBAND >= width:
        raise RateTooLow(
            "sample_rate",
            f"{sample_rate / 1e6:g} Msample/s cannot hold {'one-seg' if oneseg else 'ISDB-T'}, "
            f"which needs at least {width / MAX_PASSBAND / 1e6 + 0.005:.2f}"
            f"{'' if oneseg else '; below that, receive one-seg alone (--oneseg)'}")
    passband = min((width + OFFSET_ROOM_HZ) / min(sample_rate, rate), MAX_PASSBAND)
    return [blocks.resampler(sample_rate, rate, passband)]
