# SPDX-License-Identifier: GPL-3.0-or-later
"""The codecs on NumPy arrays, without a flowgraph. Inputs are whole words, end to end."""

from ._arrays import Convolutional, Diversity, Multilevel, PathCode, ReedSolomon, Stepped

__all__ = ["Convolutional", "Diversity", "Multilevel", "PathCode", "ReedSolomon", "Stepped"]
