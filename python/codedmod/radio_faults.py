# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulated channel's radios and interference, and their units in the kernel."""

import math
from typing import Any, Optional, Sequence

from .errors import ParameterError

# Plausible for each class of radio, and not measured on any device.
RADIOS: dict[str, dict[str, Any]] = {
    "ideal": {},
    "lab": dict(tx_image_db=-40, leak_db=-35, phase_noise=(1, 30e3), linewidth_hz=0.1,
                rx_image_db=-40),
    "cheap": dict(tx_image_db=-30, leak_db=-25, phase_noise=(1.5, 10e3), linewidth_hz=1,
                  drift_hz_per_s=100, rx_image_db=-28, spur_db=-20, converter=(8, 25)),
}
SWEEP_SECONDS = 60  # then a drift turns back, so that an endless flowgraph stays tuned
OFF = -math.inf  # in dB


def fault(settings: dict[str, Any], name: str, otherwise: Any) -> Any:
    """The setting itself, or else that of the radios."""
    if settings["radios"] not in RADIOS:
        raise ParameterError("radios", f"radios must be one of {', '.join(RADIOS)}")
    own = settings.get(name)
    return RADIOS[settings["radios"]].get(name, otherwise) if own is None else own


def _power(level_db: float) -> float:
    return math.inf if level_db > 1000 else 10 ** (level_db / 10)  # the kernel names its limits


def _parts(value: Any, name: str, *meanings: str, subject: str = "") -> Sequence[float]:
    if not hasattr(value, "__len__") or len(value) != len(meanings):
        raise ParameterError(name, f"{subject or name} must be ({', '.join(meanings)})")
    return [float(part) for part in value]


def kernel_radios(settings: dict[str, Any], rate: float) -> dict[str, Any]:
    degrees, corner_hz = _parts(fault(settings, "phase_noise", (0, 0)), "phase_noise",
                                "degrees RMS", "corner in Hz")
    step_hz, steps_per_s = _parts(fault(settings, "carrier_steps", (0, 0)), "carrier_steps",
                                  "Hz", "steps a second")
    bits, rms_steps = _parts(fault(settings, "converter", (0, 0)), "converter",
                             "bits", "the signal's RMS level in steps")
    if bits not in range(25):
        raise ParameterError("converter", "the converter must have 2 to 24 bits")
    return dict(
        {name: _power(fault(settings, f"{name}_db", OFF))
         for name in ("tx_image", "leak", "rx_image", "spur")},
        phase_noise_radians=math.radians(degrees), corner_cycles_per_sample=corner_hz / rate,
        linewidth_cycles_per_sample=fault(settings, "linewidth_hz", 0) / rate,
        drift_cycles_per_sample=fault(settings, "drift_hz_per_s", 0) / rate ** 2,
        sweep_samples=SWEEP_SECONDS * rate,
        step_cycles_per_sample=step_hz / rate, steps_per_sample=steps_per_s / rate,
        converter_bits=int(bits), converter_rms_steps=rms_steps, seed=settings["radios_seed"])


def _neighbour(neighbour: Optional[Sequence[float]], bandwidth_hz: float) -> Sequence[float]:
    if neighbour is None:
        return 0, OFF, 0
    if hasattr(neighbour, "__len__") and len(neighbour) == 2:
        neighbour = (*neighbour, bandwidth_hz)
    return _parts(neighbour, "neighbour", "Hz", "dB", "optionally its width in Hz")


def kernel_interference(settings: dict[str, Any], rate: float) -> dict[str, Any]:
    tones = [_parts(tone, "tones", "Hz", "dB", subject="each of the tones")
             for tone in settings["tones"]]
    pulse_us, pulse_db, pulses_per_s = _parts(fault(settings, "pulses", (0, OFF, 0)), "pulses",
                                              "microseconds", "dB", "pulses a second")
    centre_hz, level_db, width_hz = _neighbour(settings["neighbour"],
                                               settings["bandwidth_hz"] or rate)
    return dict(
        tones=[(hz / rate, _power(tone_db)) for hz, tone_db in tones],
        pulse_power=_power(pulse_db), pulse_samples=pulse_us * rate / 1e6,
        pulses_per_sample=pulses_per_s / rate, neighbour_power=_power(level_db),
        neighbour_centre=centre_hz / rate, neighbour_width=width_hz / rate)
