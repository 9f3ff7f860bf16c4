# SPDX-License-Identifier: GPL-3.0-or-later
"""Coded-modulation radio links for GNU Radio."""

from ._blocks import *  # noqa: F401, F403
from .antennas import antenna_channel  # noqa: F401
from .channel_model import channel  # noqa: F401
from .diversity import diversity_rx, diversity_tx  # noqa: F401
from .isdbt import isdbt_rx, isdbt_tx  # noqa: F401
from .link import link_rx, link_tx  # noqa: F401
from .packet import packet_rx, packet_tx  # noqa: F401
from .stepped import stepped_rx, stepped_tx  # noqa: F401
