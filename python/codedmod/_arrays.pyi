# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Literal, Optional, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bytes = NDArray[np.uint8]
Points = NDArray[np.complex64]


class ReedSolomon:
    def __init__(self, length: int, data_length: int, symbol_bits: int = 8,
                 field_polynomial: int = 0, first_root: int = 0) -> None: ...

    def encode(self, data: ArrayLike) -> Bytes: ...

    def decode(self, words: ArrayLike,
               erased: Optional[ArrayLike] = None) -> tuple[Bytes, NDArray[np.int32]]: ...


class Multilevel:
    block_bytes: int
    block_points: int

    def __init__(self, constellation: str, levels: str,
                 erasures: Literal["none", "threshold", "retries"] = "retries",
                 erasure_threshold: float = 0.03) -> None: ...

    def encode(self, data: ArrayLike) -> Points: ...

    def decode(self, points: ArrayLike,
               weights: Optional[ArrayLike] = None) -> tuple[Bytes, NDArray[np.int32]]: ...


class Convolutional:
    def __init__(self, code_rate: str = "1/2") -> None: ...

    def encode(self, data: ArrayLike) -> Bytes: ...

    def decode(self, soft: ArrayLike) -> Bytes: ...


class Diversity:
    bits: int
    antennas: int

    @overload
    def __init__(self, name: str = "qpsk", antennas: int = 2) -> None: ...

    @overload
    def __init__(self, words: NDArray[np.complexfloating]) -> None: ...

    def encode(self, labels: ArrayLike) -> Points: ...

    def decode(self, received: ArrayLike, gains: ArrayLike) -> Bytes: ...


class PathCode:
    run_points: int

    def __init__(self, run_bytes: int, constellation: str = "32cross", coded: bool = True,
                 termination_points: int = 3, paths: int = 0, refinement: int = 0,
                 depth: int = 0) -> None: ...

    def encode(self, data: ArrayLike) -> Points: ...

    def decode(self, points: ArrayLike, taps: ArrayLike = ()) -> Bytes: ...


class Stepped:
    group_bytes: int

    def __init__(self, points: int = 256, strength: int = 2, length: int = 255, modulus: int = 0,
                 side: str = "alternating", square: bool = False) -> None: ...

    def side_bytes(self, data_bytes: int) -> int: ...

    def encode(self, data: ArrayLike, side: Optional[ArrayLike] = None) -> Points: ...

    def decode(self, points: ArrayLike) -> tuple[Bytes, Bytes]: ...
