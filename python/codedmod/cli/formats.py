# SPDX-License-Identifier: GPL-3.0-or-later
"""The names of sample formats, and what a recording's name says about it."""

import os
import re
from dataclasses import dataclass, field
from typing import Optional

from .console import CommandError

# Our names, and SigMF's, which the blocks take.
DATATYPES = {"cf32": "cf32_le", "cs16": "ci16_le", "cs8": "ci8", "cu8": "cu8",
             "sc16q11": "ci16q11_le"}
READ_FORMATS = (*DATATYPES, "wav")
WRITE_FORMATS = ("cf32", "cs16", "cs8", "sc16q11")
_ALIASES = {"fc32": "cf32", "cfile": "cf32", "sc16": "cs16", "sc8": "cs8"}
_EXTENSIONS = {f".{name}": _ALIASES.get(name, name) for name in (*DATATYPES, *_ALIASES)}

_GQRX = re.compile(r"gqrx_\d+_\d+_\d+_([1-9]\d{0,11})_fc\.raw$", re.IGNORECASE)

Extent = tuple[int, int]  # an offset and a length, in bytes


@dataclass
class Layout:
    """How a file holds its samples."""

    datatype: str
    rate: Optional[float] = None
    channels: int = 1
    extents: list[Extent] = field(default_factory=list)  # empty for a pipe
    rate_origin: str = "header"  # or "name"
    from_recorder: bool = False  # a program for one antenna, which may cut long recordings in parts


def format_named(text: str) -> str:
    """Our name for a format that is given by any of its extensions, or by its SigMF datatype."""
    name = text.lower().removeprefix(".")
    return (_ALIASES | {datatype: ours for ours, datatype in DATATYPES.items()}).get(name, name)


def bits_of(datatype: str) -> Optional[int]:
    """Of the converter that a datatype implies; None for floats."""
    return None if datatype[1] == "f" else 8 if datatype[2] == "8" else 12


def extension(name: str) -> str:
    return os.path.splitext(name)[1].lower()


def rate_in_name(name: str) -> Optional[float]:
    """gqrx writes its rate there."""
    found = _GQRX.search(name)
    return float(found[1]) if found else None


def names_a_recording(name: str) -> bool:
    return (extension(name) in _EXTENSIONS or extension(name) == ".sdriq"
            or bool(re.search(r"\.sigmf(-\w+|\.\w+)?$", name, re.IGNORECASE))
            or bool(rate_in_name(name)))


def raw_datatype(name: str, chosen: Optional[str], is_pipe: bool, flag: str,
                 formats: tuple[str, ...]) -> str:
    """The format of samples without a header: as chosen with `flag`, else by the name."""
    usual = "cf32" if is_pipe or rate_in_name(name) else {".wav": "wav"}.get(extension(name))
    format_name = chosen or _EXTENSIONS.get(extension(name), usual)
    if format_name is None:
        raise CommandError(f"{name}: the name does not tell the sample format; give {flag} "
                           f"with one of {', '.join(formats)}, or end the name with one")
    if format_name not in formats:
        raise CommandError(f"{name}: cannot write {format_name}; use one of {', '.join(formats)}")
    return DATATYPES[format_name]
