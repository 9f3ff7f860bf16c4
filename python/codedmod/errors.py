# SPDX-License-Identifier: GPL-3.0-or-later
"""The error that the blocks raise for a bad argument."""

from typing import Any


class ParameterError(ValueError):
    """A refused argument. Its text is for people; `parameter` holds the name, for programs."""

    def __init__(self, parameter: str, message: str) -> None:
        super().__init__(message)
        self.parameter = parameter

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it can come back from a worker process."""
        return type(self), (self.parameter, str(self))


class RateTooLow(ParameterError):
    """A sample rate cannot hold the signal."""
