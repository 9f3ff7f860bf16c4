# SPDX-License-Identifier: GPL-3.0-or-later
"""What the subcommands need to know of a system, in a module for each kind of command."""

from .measuring import Measuring
from .reporting import Reporting, Unrecognised
from .signal import COMMON_DEFAULTS, Status

__all__ = ["COMMON_DEFAULTS", "Status", "System", "Unrecognised"]


class System(Measuring, Reporting):
    """One that every subcommand can use. Measuring brings Loopback, Sending and Receiving."""
