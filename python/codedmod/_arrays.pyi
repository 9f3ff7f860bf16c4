# SPDX-License-Identifier: GPL-3.0-or-later
"""Inputs of any shape are read in C order, and hold whole words. Outputs are flat.

Integers may have any width. One out of range raises ValueError, and floats in their place raise
TypeError.
"""

from typing import Any, Literal, Optional, Sequence, Union, overload

import numpy as np
from numpy.typing import NDArray

_Integers = Union[bytes, bytearray, NDArray[np.integer[Any]], NDArray[np.bool_], Sequence[int],
                  Sequence[Sequence[int]]]
_Reals = Union[NDArray[np.floating[Any]], NDArray[np.integer[Any]], Sequence[float],
               Sequence[Sequence[float]]]
_Numbers = Union[NDArray[np.number[Any]], Sequence[complex], Sequence[Sequence[complex]]]
_Bytes = NDArray[np.uint8]
_Points = NDArray[np.complex64]


class ReedSolomon:
    """Words of one symbol in each byte, data first. Symbols are below 2 ** symbol_bits."""

    def __init__(self, length: int, data_length: int, symbol_bits: int = 8,
                 field_polynomial: int = 0, first_root: int = 0) -> None:
        """A `field_polynomial` of 0 is the usual one, such as 0x11D for 8 bits."""

    def encode(self, data: _Integers) -> _Bytes:
        """Each `data_length` symbols to a word of `length`."""

    def decode(self, words: _Integers,
               erased: Optional[_Integers] = None) -> tuple[_Bytes, NDArray[np.int32]]:
        """Returns the data, and for each word the symbols changed, or -1 if it failed.

        `erased` has a truth value for each symbol. A failed word's data is as it was received.
        """


class Multilevel:
    """A multilevel code, as the multilevel blocks take it."""

    def __init__(self, constellation: str, levels: str,
                 erasures: Literal["none", "threshold", "retries"] = "retries",
                 erasure_threshold: float = 0.03) -> None:
        """`levels` has level 1 first, as in "3*rs(40,30) rs(120,110)"."""

    @property
    def block_bytes(self) -> int:
        """The data in a block."""

    @property
    def block_points(self) -> int:
        """The points in a block."""

    def encode(self, data: _Integers) -> _Points:
        """Bytes to points of mean power 1."""

    def decode(self, points: _Numbers,
               weights: Optional[_Reals] = None) -> tuple[_Bytes, NDArray[np.int32]]:
        """Returns the data, and each block's verdict: 0 clean, 1 corrected, 2 doubtful, 3 failed.

        `points` are equalised. `weights` go as their signal-to-noise ratios; by default all alike.
        """


class Convolutional:
    """The code of constraint length 7, punctured as in DVB and ISDB. Each call is a stream."""

    def __init__(self, code_rate: str = "1/2") -> None:
        """`code_rate` is "1/2", "2/3", "3/4", "5/6" or "7/8"."""

    def encode(self, data: _Integers) -> _Bytes:
        """Packed bytes to code bits, one in each byte."""

    def decode(self, soft: _Integers) -> _Bytes:
        """Soft bits of -128 to 127 to packed bytes: positive for 1, negative for 0, 0 for unknown.

        A bytes object is read as signed.
        """


class Diversity:
    """A code for transmit diversity."""

    @overload
    def __init__(self, code: str = "qpsk", antennas: int = 2) -> None:
        """By name: "qpsk" for 2 to 4 antennas, or "8psk" or "16psk" for 2."""

    @overload
    def __init__(self, code: Union[NDArray[np.number[Any]], Sequence[Sequence[complex]]]) -> None:
        """Your own, with a row for each word and a column for each antenna."""

    @property
    def bits(self) -> int:
        """Those of a label."""

    @property
    def antennas(self) -> int:
        """Those that transmit, and so the symbols in a word."""

    def encode(self, labels: _Integers) -> _Points:
        """Labels below 2 ** bits to the symbols of their words, end to end."""

    def decode(self, received: _Numbers, gains: _Numbers) -> _Bytes:
        """The most likely labels, from the received symbols and the channel's gain for each.

        Both have a row for each receive antenna, if there are several.
        """


class PathCode:
    """Terminated runs of QAM, and the M-path decoder."""

    def __init__(self, run_bytes: int, constellation: Optional[str] = None, coded: bool = True,
                 termination_points: int = 3, paths: int = 0, refinement: int = 0,
                 depth: int = 0) -> None:
        """The constellation is by default "32cross" if `coded`, and otherwise "16qam"."""

    @property
    def run_points(self) -> int:
        """The points in a run."""

    def encode(self, data: _Integers) -> _Points:
        """Each `run_bytes` bytes to a run."""

    def decode(self, points: _Numbers, taps: _Numbers = ()) -> _Bytes:
        """Each run is y[n] = a[n] + taps[0] a[n - 1] + ... + noise, after silence."""


class Stepped:
    """Stepped QAM with a Lee code. The last word is shortened, so data may have any length."""

    def __init__(self, points: int = 256, strength: int = 2, length: int = 255, modulus: int = 0,
                 side: str = "alternating", square: bool = False) -> None:
        """The settings are those of stepped_tx."""

    @property
    def group_bytes(self) -> int:
        """The data of eight words."""

    def side_bytes(self, data_bytes: int) -> int:
        """The side data that travels with so much data."""

    def encode(self, data: _Integers, side: Optional[_Integers] = None) -> _Points:
        """Bytes to points. `side` must have side_bytes() bytes."""

    def decode(self, points: _Numbers) -> tuple[_Bytes, _Bytes]:
        """Returns the data and the side data."""
