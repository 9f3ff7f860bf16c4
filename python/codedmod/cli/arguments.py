# SPDX-License-Identifier: GPL-3.0-or-later
"""The parser, the types of values, and the options that several subcommands take."""

import argparse
import math
import re
from typing import Any, NoReturn

from .console import CommandError, span
from .formats import READ_FORMATS, WRITE_FORMATS, format_named

Options = argparse.Namespace
_PREFIXES = {"k": "e3", "K": "e3", "M": "e6", "G": "e9"}
MAX_RATE = 1e12


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        # argparse would take values such as -37k and -20,-3 for options.
        self._negative_number_matcher = re.compile(r"-\.?\d")
        self.register("type", int, whole_number)
        self.set_defaults(flags=self._option_string_actions)  # the innermost parser's stay

    def _get_values(self, action: argparse.Action, arg_strings: list[str]) -> Any:
        """argparse would turn the value in --seed=-- into an empty list, and check nothing."""
        if arg_strings == ["--"] and action.nargs in (None, 1, "+"):
            raise argparse.ArgumentError(action, "needs a value, and -- is none")
        return super()._get_values(action, arg_strings)

    def error(self, message: str) -> NoReturn:
        raise CommandError(f"{message}; see {self.prog} --help")


def whole_number(text: str) -> int:
    """One that the blocks can take, so that they can name its range."""
    if not re.fullmatch(r"[-+]?\d{1,9}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of up to 9 digits")
    return int(text)


def plain_text(text: str) -> str:
    """For a block or a driver. Only a file's name may hold bytes that are not UTF-8."""
    if not is_utf8(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not UTF-8 text")
    return text


def is_utf8(text: str) -> bool:
    """Python keeps the command line's other bytes as lone surrogates."""
    return not re.search("[\ud800-\udfff]", text)


def number(text: str) -> float:
    """Reads 8000000, 8e6, 8M and 8000k alike."""
    try:
        value = float(text[:-1] + _PREFIXES[text[-1]] if text[-1:] in _PREFIXES else text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 2.5, 8e6 or 2048k")
    return value


def positive(text: str) -> float:
    value = number(text)
    if value <= 0:
        raise argparse.ArgumentTypeError(f"{text} is not above 0")
    return value


def rate(text: str) -> float:
    value = number(text)
    if not 1 <= value <= MAX_RATE:
        raise argparse.ArgumentTypeError(f"{text} is not a rate of 1 to 1e12 samples a second")
    return value


def add_tx_antennas(parser: argparse.ArgumentParser, counts: range) -> None:
    """For `ber`, where it stands for as many SIGNALs."""
    def signals(text: str) -> list[str]:
        if whole_number(text) not in counts:
            raise argparse.ArgumentTypeError(f"must be {span(counts[0], counts[-1])}, not {text}")
        return ["-"] * int(text)

    parser.add_argument("--tx-antennas", dest="signals", type=signals,
                        metavar="|".join(map(str, counts)))


def add_rate(parser: argparse.ArgumentParser, default: float) -> None:
    parser.add_argument("--rate", type=rate, help="the signal's sample rate, such as 8M "
                        f"(default: a recording's own, else {default / 1e6:g}M)")


def add_offset(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--offset", type=number, default=0, metavar="HZ",
                        help="how far the signal lies above the centre of the samples")


def add_input_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", type=format_named, choices=READ_FORMATS,
                        help="of the input (default: by its header or name; cf32 for a pipe)")
    parser.add_argument("--recording-channel", type=int, metavar="N",
                        help="read only this channel of a SigMF recording, counted from 0")
    parser.add_argument("--verify", action="store_true",
                        help="first check a SigMF recording against its core:sha512")


def add_output_format(parser: argparse.ArgumentParser, flag: str) -> None:
    parser.add_argument(flag, type=format_named, choices=WRITE_FORMATS,
                        help="of the output (default: by its name; cf32 for a pipe and SigMF)")


def add_reporting(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stats", metavar="FILE", help="write the totals as JSON; - is stdout")
    parser.add_argument("-q", "--quiet", action="store_true",
                        help="show only errors, warnings and losses")
