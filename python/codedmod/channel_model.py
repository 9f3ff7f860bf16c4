# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulated radio channel."""

import cmath
import contextlib
import math
from typing import Any, Iterator, Optional, Sequence

from gnuradio import gr

from . import _blocks as blocks
from .errors import ParameterError
from .hierarchy import stream_of
from .radio_faults import kernel_interference, kernel_radios

Path = Sequence[float]  # delay in microseconds, gain in dB, and optionally phase in degrees

FADING_PATHS: dict[str, list[Path]] = {
    "none": [(0, 0)],
    "rayleigh": [(0, 0)],
    "tu6": [(0, -3), (0.2, 0), (0.5, -2), (1.6, -6), (2.3, -8), (5, -10)],  # COST 207
}
# The kernel has units of its own, and so its own names for what it refuses.
_ARGUMENT_OF_FIELD = dict(
    paths="echoes", offset_cycles_per_sample="frequency_offset_hz", occupied="bandwidth_hz",
    doppler_cycles_per_sample="doppler_hz", tx_image="tx_image_db", rx_image="rx_image_db",
    leak="leak_db", spur="spur_db", phase_noise_radians="phase_noise",
    corner_cycles_per_sample="phase_noise", linewidth_cycles_per_sample="linewidth_hz",
    drift_cycles_per_sample="drift_hz_per_s", sweep_samples="sample_rate",
    step_cycles_per_sample="carrier_steps", converter_bits="converter", pulse_power="pulses",
    pulse_samples="pulses", neighbour_power="neighbour", neighbour_width="neighbour",
    neighbour_centre="neighbour")


@contextlib.contextmanager
def _blaming_our_arguments() -> Iterator[None]:
    try:
        yield
    except ParameterError as error:
        error.parameter = _ARGUMENT_OF_FIELD.get(error.parameter, error.parameter)
        raise


def _as_list(entries: Sequence[Any]) -> Sequence[Any]:
    """Of echoes or tones: one alone, such as (2, -6), stands for a list of one."""
    return [entries] if len(entries) and not hasattr(entries[0], "__len__") else entries


def _path_gain(path: Path) -> complex:
    if len(path) not in (2, 3) or not all(map(math.isfinite, path)) or abs(path[1]) > 100:
        raise ParameterError("echoes",
                             "an echo is a delay in microseconds, a gain of -100 to 100 dB, "
                             "and optionally a phase in degrees")
    return cmath.rect(10 ** (path[1] / 20), math.radians(path[2]) if len(path) == 3 else 0)


class channel(gr.hier_block2):
    """The simulated channel. help() has the text of its definition in grc/."""

    def __init__(self, sample_rate: float = 8e6, *, cn_db: Optional[float] = None,
                 bandwidth_hz: Optional[float] = None, signal_power: Optional[float] = None,
                 echoes: Sequence[Path] = (), fading: str = "none", doppler_hz: float = 0,
                 frequency_offset_hz: float = 0, clock_offset_ppm: float = 0,
                 delay_samples: float = 0, gain_db: float = 0, dc: complex = 0,
                 invert: bool = False, backoff_db: Optional[float] = None, smoothness: float = 3,
                 seed: int = 1, radios: str = "ideal", tx_image_db: Optional[float] = None,
                 leak_db: Optional[float] = None, phase_noise: Optional[Sequence[float]] = None,
                 linewidth_hz: Optional[float] = None, drift_hz_per_s: Optional[float] = None,
                 carrier_steps: Optional[Sequence[float]] = None,
                 rx_image_db: Optional[float] = None, spur_db: Optional[float] = None,
                 converter: Optional[Sequence[float]] = None, radios_seed: int = 0,
                 tones: Sequence[Sequence[float]] = (), pulses: Optional[Sequence[float]] = None,
                 neighbour: Optional[Sequence[float]] = None) -> None:
        super().__init__("channel", stream_of(gr.sizeof_gr_complex),
                         stream_of(gr.sizeof_gr_complex))
        if not (0 <= seed < 2 ** 64 and 0 <= radios_seed < 2 ** 64):
            raise ParameterError("seed", "seed must be 0 to 2^64 - 1")
        self._settings: dict[str, Any] = dict(
            sample_rate=sample_rate, cn_db=cn_db, bandwidth_hz=bandwidth_hz,
            signal_power=signal_power, echoes=echoes, fading=fading, doppler_hz=doppler_hz,
            frequency_offset_hz=frequency_offset_hz, delay_samples=delay_samples,
            gain_db=gain_db, dc=dc, invert=invert, backoff_db=backoff_db, smoothness=smoothness,
            radios=radios, tx_image_db=tx_image_db, leak_db=leak_db, phase_noise=phase_noise,
            linewidth_hz=linewidth_hz, drift_hz_per_s=drift_hz_per_s, carrier_steps=carrier_steps,
            rx_image_db=rx_image_db, spur_db=spur_db, converter=converter, radios_seed=radios_seed,
            tones=tones, pulses=pulses, neighbour=neighbour)
        with _blaming_our_arguments():
            self._impairments = blocks.impairments(_kernel_settings(self._settings), seed)
        self._clock = blocks.resampler(1, 1, passband=0.9)
        self.set_clock_offset_ppm(clock_offset_ppm)
        self.connect(self, self._clock, self._impairments, self)

    def _change(self, **changes: Any) -> None:
        with _blaming_our_arguments():
            self._impairments.configure(_kernel_settings(self._settings | changes))
        self._settings |= changes

    def set_sample_rate(self, sample_rate: float) -> None:
        self._change(sample_rate=sample_rate)

    def set_cn_db(self, cn_db: Optional[float]) -> None:
        self._change(cn_db=cn_db)

    def set_bandwidth_hz(self, bandwidth_hz: Optional[float]) -> None:
        self._change(bandwidth_hz=bandwidth_hz)

    def set_signal_power(self, signal_power: Optional[float]) -> None:
        self._change(signal_power=signal_power)

    def set_echoes(self, echoes: Sequence[Path]) -> None:
        self._change(echoes=echoes)

    def set_fading(self, fading: str) -> None:
        self._change(fading=fading)

    def set_doppler_hz(self, doppler_hz: float) -> None:
        self._change(doppler_hz=doppler_hz)

    def set_frequency_offset_hz(self, frequency_offset_hz: float) -> None:
        self._change(frequency_offset_hz=frequency_offset_hz)

    def set_clock_offset_ppm(self, clock_offset_ppm: float) -> None:
        """Positive when the transmitter's clock is fast."""
        self._clock.set_clock_offset_ppm(clock_offset_ppm)

    def set_delay_samples(self, delay_samples: float) -> None:
        self._change(delay_samples=delay_samples)

    def set_gain_db(self, gain_db: float) -> None:
        self._change(gain_db=gain_db)

    def set_dc(self, dc: complex) -> None:
        self._change(dc=dc)

    def set_invert(self, invert: bool) -> None:
        self._change(invert=invert)

    def set_backoff_db(self, backoff_db: Optional[float]) -> None:
        self._change(backoff_db=backoff_db)

    def set_smoothness(self, smoothness: float) -> None:
        self._change(smoothness=smoothness)

    def set_faults(self, **faults: Any) -> None:
        """Changes `radios`, any of their faults, or the interference, by the arguments' names."""
        if unknown := faults.keys() - self._settings.keys():
            raise ParameterError("faults",
                                 f"the channel has no setting {', '.join(sorted(unknown))}")
        self._change(**faults)


def _kernel_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """Turns hertz and microseconds into the kernel's units."""
    rate = settings["sample_rate"]
    if not 0 < rate < math.inf:
        raise ParameterError("sample_rate", "sample_rate must be positive")
    if settings["fading"] not in FADING_PATHS:
        raise ParameterError("fading", f"fading must be one of {', '.join(FADING_PATHS)}")
    paths = [*FADING_PATHS[settings["fading"]], *_as_list(settings["echoes"])]
    gains = [_path_gain(path) for path in paths]
    earliest = min(path[0] for path in paths)
    delays = [(path[0] - earliest) * rate / 1e6 + settings["delay_samples"] for path in paths]
    return dict(
        paths=list(zip(delays, gains)),
        fading=settings["fading"] != "none",
        doppler_cycles_per_sample=settings["doppler_hz"] / rate,
        invert=bool(settings["invert"]),
        offset_cycles_per_sample=settings["frequency_offset_hz"] / rate,
        cn_db=math.inf if settings["cn_db"] is None else settings["cn_db"],
        occupied=(settings["bandwidth_hz"] or rate) / rate,
        signal_power=settings["signal_power"] or 0,
        dc=complex(settings["dc"]),
        gain_db=settings["gain_db"],
        backoff_db=settings["backoff_db"],
        smoothness=settings["smoothness"],
        radios=kernel_radios(settings, rate),
        interference=kernel_interference(settings | {"tones": _as_list(settings["tones"])}, rate),
    )
