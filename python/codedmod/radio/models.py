# SPDX-License-Identifier: GPL-3.0-or-later
"""What some radios need that their drivers do not tell."""

from dataclasses import dataclass
from typing import Optional


@dataclass(frozen=True)
class Model:
    bits: int = 12  # of its converters
    transfer_samples: int = 4096  # the driver sends only whole transfers, of this size or less
    queue_samples: int = 0  # the most that it holds of a transmission, if that is known
    rx_gain_db: Optional[float] = None  # a better default than the middle of the range
    gain_is_reduction: bool = False
    shares_gain: bool = False  # among its stages, which the driver would fill one after another


# SoapyHackRF queues 15 transfers and libhackrf 4, and one is on its way. It reports a timeout after
# taking samples only if a write spans two transfers. Above 51 dB its RF amplifier is on.
HACKRF = Model(bits=8, transfer_samples=131072, queue_samples=20 * 131072, rx_gain_db=40)
RTL_SDR = Model(bits=8)
AIRSPY = Model(shares_gain=True)
SDRPLAY = Model(gain_is_reduction=True)
_BY_STAGES = [({"AMP", "VGA"}, HACKRF), ({"TUNER"}, RTL_SDR), ({"LNA", "MIX", "VGA"}, AIRSPY),
              ({"IFGR"}, SDRPLAY)]


def soapy_model(gain_stages: list[str]) -> Model:
    """GNU Radio does not tell the driver's name, and the user need not give it."""
    return next((model for stages, model in _BY_STAGES if stages <= set(gain_stages)), Model())
