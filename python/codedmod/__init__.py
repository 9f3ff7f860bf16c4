# SPDX-License-Identifier: GPL-3.0-or-later
"""Coded-modulation radio links for GNU Radio."""

from ._blocks import *  # noqa: F401, F403
