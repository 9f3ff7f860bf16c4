# SPDX-License-Identifier: GPL-3.0-or-later
"""Numbers as messages give them."""


def span(low: object, high: object) -> str:
    """A range as "1 to 4", or its only value."""
    return f"{low}" if low == high else f"{low} to {high}"


def with_prefix(value: float, unit: str) -> str:
    """8e6 and "Hz" give "8 MHz"."""
    for scale, prefix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= scale:
            return f"{value / scale:.4g} {prefix}{unit}"
    return f"{value:.4g} {unit}"
