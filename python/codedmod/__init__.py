# SPDX-License-Identifier: GPL-3.0-or-later
"""Coded-modulation radio links for GNU Radio.

Each system has a transmitter and a receiver: link_tx and link_rx, and likewise for isdbt, packet,
stepped and diversity. `channel` simulates what lies between them, and radio_sink and radio_source
drive radios. The other blocks are their stages. help() on any block describes its arguments.
"""

import importlib as _importlib
import typing as _typing

# "as" tells type checkers that a name is public.
from ._blocks import *  # noqa: F401, F403
from .antennas import antenna_channel as antenna_channel  # noqa: F401
from .channel_model import channel as channel  # noqa: F401
from .diversity import diversity_rx as diversity_rx, diversity_tx as diversity_tx  # noqa: F401
from .errors import ParameterError as ParameterError  # noqa: F401
from .help_texts import describe as _describe
from .isdbt import isdbt_rx as isdbt_rx, isdbt_tx as isdbt_tx  # noqa: F401
from .link import link_rx as link_rx, link_tx as link_tx  # noqa: F401
from .packet import packet_rx as packet_rx, packet_tx as packet_tx  # noqa: F401
from .radio import radio_sink as radio_sink, radio_source as radio_source  # noqa: F401
from .stepped import stepped_rx as stepped_rx, stepped_tx as stepped_tx  # noqa: F401

_describe(globals())

if _typing.TYPE_CHECKING:
    from . import arrays as arrays, gui as gui  # noqa: F401
else:
    def __getattr__(name: str) -> object:
        """Loads `arrays` and `gui` on first use, since one needs NumPy and the other Qt."""
        if name in ("arrays", "gui"):
            return _importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
