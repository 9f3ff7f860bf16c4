# SPDX-License-Identifier: GPL-3.0-or-later
"""Says how the input's level and the errors before decoding stand, and when the gain is wrong."""

import math
from typing import Optional, Union

from .systems import Status, System

CLIPPED_SHARE = 1e-3  # of OFDM, this much leaves distortion 40 dB down, and it grows steeply
ENOUGH_HEADROOM_DB = 30  # above the converter's noise, for the fastest profile
SEARCH_HEADROOM_DB = 10  # with less, the converter's steps may hide a signal
SHARE_DB = 4  # a C/N this close to the headroom has 40% of its noise from the converter
MOST_BITS = 12  # radios with more have as much noise of their own


def _converter_noise_dbfs(bits: int) -> float:
    """A twelfth of the step's square, on each of two axes."""
    return 10 * math.log10(2 * 4.0 ** (1 - min(bits, MOST_BITS)) / 12)


def _known(rates: Union[float, list[float]]) -> str:
    return " / ".join(f"{rate:.2g}" for rate in (rates if isinstance(rates, list) else [rates])
                      if not math.isnan(rate))


def _raw_errors(status: Status) -> list[str]:
    """Nothing where the code does not give the rate."""
    if before := _known(status.get("ber_before_viterbi", [])):
        return [f"BER {before} before Viterbi, {_known(status['ber_after_viterbi'])} after"]
    known = _known(status.get("raw_error_rate", []))
    return [f"error rate before decoding {known}"] if known else []


class Gauge:
    """`bits` are those of the converter, if that is known."""

    def __init__(self, system: System, bits: Optional[int]) -> None:
        self._system, self._bits = system, bits

    def _advice(self, status: Status, level_dbfs: float, clipped_share: float) -> str:
        if clipped_share > CLIPPED_SHARE:
            return "lower the gain"
        if not self._bits or status.get("radio_silent"):
            return ""
        needed_db: float = SEARCH_HEADROOM_DB
        if self._system.found_signal(status):
            quality_db = status["cn_db"] if "cn_db" in status else max(status["mer_db"])
            needed_db = min(ENOUGH_HEADROOM_DB, quality_db + SHARE_DB)
        headroom_db = level_dbfs - _converter_noise_dbfs(self._bits)
        return "raise the gain" if headroom_db < needed_db else ""

    def now(self, status: Status) -> str:
        """Between bursts the level says nothing of the signal, so there the loudest counts."""
        level, clipped = status["level_dbfs"], status["clipped_share"]
        advice = self._advice(
            status, status["loudest_dbfs"] if self._system.sends_bursts else level, clipped)
        return "; ".join([_level_text(level, clipped) + (f": {advice}" if advice else ""),
                          *_raw_errors(status)])

    def overall(self, status: Status) -> str:
        return "; ".join([_level_text(*_overall(status)), *_raw_errors(status)])

    def overall_advice(self, status: Status) -> str:
        advice = self._advice(status, *_overall(status))
        return advice and f"{_level_text(*_overall(status))}: {advice}"


def _overall(status: Status) -> tuple[float, float]:
    return status["loudest_dbfs"], status["samples_clipped"] / max(status["samples"], 1)


def _level_text(level_dbfs: float, clipped_share: float) -> str:
    return f"level {level_dbfs:.1f} dBFS, {clipped_share:.2%} clipped"
