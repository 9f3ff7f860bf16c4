# SPDX-License-Identifier: GPL-3.0-or-later
"""The transmitter and the receiver for transmit diversity."""

from typing import Any, Optional

from . import _blocks as blocks
from .burst import burst_receiver, burst_transmitter
from .errors import ParameterError

SCHEDULES = ("alternating", "switched", "rf-switch")
BUFFER_SYMBOLS = 100  # as in the patent
GUARD_SYMBOLS = 6  # the tails of two pulses, and two symbols for the switch


def as_code(code: Any, antennas: int = 2) -> Any:
    """From a name, a list of words, or a diversity_code."""
    if isinstance(code, blocks.diversity_code):
        return code
    return blocks.diversity_code(code, antennas) if isinstance(code, str) else (
        blocks.diversity_code(code))


class diversity_tx(burst_transmitter):
    """Bytes or PDUs to bursts, by turns. help() has the text of its definition in grc/."""

    def __init__(self, sps: int = 2, packet_bytes: int = 1000, code: Any = "qpsk",
                 antennas: int = 2, schedule: str = "alternating",
                 buffer_symbols: Optional[int] = None, transport_stream: bool = False,
                 pdus: bool = False, live: bool = False, sample_rate: float = 1e6,
                 stream_seed: Optional[int] = None, guard_symbols: Optional[int] = None) -> None:
        if schedule not in SCHEDULES:
            raise ParameterError("schedule", f"schedule must be one of {', '.join(SCHEDULES)}")
        if buffer_symbols is None:
            buffer_symbols = 1 if schedule == "alternating" else BUFFER_SYMBOLS
        elif schedule == "alternating":
            raise ParameterError("buffer_symbols",
                                 "buffer_symbols must be left out unless the schedule is switched "
                                 "or rf-switch")
        if guard_symbols is None:
            guard_symbols = GUARD_SYMBOLS if schedule == "rf-switch" else 0
        elif schedule != "rf-switch":
            raise ParameterError("guard_symbols",
                                 "guard_symbols must be left out unless the schedule is rf-switch")
        elif not 1 <= guard_symbols <= 15:
            raise ParameterError("guard_symbols", "guard_symbols must be 1 to 15")
        code = as_code(code, antennas)
        encoder = blocks.diversity_encoder(code, buffer_symbols, guard_symbols)
        super().__init__("diversity_tx", encoder, sps, packet_bytes, transport_stream, pdus,
                         live, sample_rate, stream_seed)
        self._antennas, self._turns = code.antennas, (buffer_symbols, guard_symbols)

    def set_code(self, code: Any) -> None:
        """From the next burst on, without loss. It must be for as many antennas."""
        code = as_code(code, self._antennas)
        self._change_code(blocks.diversity_encoder(code, *self._turns), code)


class diversity_rx(burst_receiver):
    """Bursts to bytes and PDUs. help() has the text of its definition in grc/."""

    def __init__(self, sample_rate: float = 1e6, sps: float = 2, antennas: int = 1,
                 code: Any = None, pdus: bool = False) -> None:
        demodulator = blocks.diversity_demodulator(antennas,
                                                   None if code is None else as_code(code))
        super().__init__("diversity_rx", demodulator, sample_rate, sps, pdus)
