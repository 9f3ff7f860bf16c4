# SPDX-License-Identifier: GPL-3.0-or-later
"""The command that a result records, and what can be told from it."""

import argparse
import shlex
from typing import Any, Optional

from .. import arguments
from ..arguments import Options, Parser
from ..console import CommandError

MAX_POINTS = 1000
MIN_CN_DB, MAX_CN_DB = -100, 200


def _steps(text: str) -> list[float]:
    if text.count(":") > 2:
        raise argparse.ArgumentTypeError(f"{text} is not FIRST:LAST:STEP")
    first, last, step = (arguments.number(part) for part in (text + ":1").split(":")[:3])
    if not 0 < step or not 0 <= (last - first) / step < MAX_POINTS:
        raise argparse.ArgumentTypeError(f"{text} must rise, in at most {MAX_POINTS} steps")
    return [round(first + i * step, 6) for i in range(int((last - first) / step + 1e-6) + 1)]


def sweep(text: str) -> list[float]:
    """FIRST:LAST:STEP, or a list. The points come out rising, and each once."""
    points = sorted(set(_steps(text) if ":" in text else map(arguments.number, text.split(","))))
    if len(points) > MAX_POINTS:
        raise argparse.ArgumentTypeError(f"a sweep has at most {MAX_POINTS} points")
    if points[0] < MIN_CN_DB or points[-1] > MAX_CN_DB:
        raise argparse.ArgumentTypeError(f"C/N must be {MIN_CN_DB} to {MAX_CN_DB} dB")
    return points


def count(text: str) -> int:
    return max(round(arguments.positive(text)), 1)


def add_extent(parser: Any) -> None:
    """The options that say which trials run, and change none of them."""
    add = parser.add_argument
    add("--cn", "--esn0", type=sweep, required=True, metavar="FIRST:LAST:STEP",
        help=f"{MIN_CN_DB} to {MAX_CN_DB} dB; or a list such as 4,4.5,6")
    add("--errors", type=count, default=100, help="wrong words that end a point (default: 100)")
    add("--words", type=count, default=100_000,
        help="that end a point anyway (default: 100k); a point without errors ends the sweep")


def recorded(words: list[str]) -> list[str]:
    """The arguments that decide the result."""
    parser = Parser()
    parser.add_argument("--workers", "-o", "--output")
    return parser.parse_known_args(words)[1]


def _split(command: str) -> tuple[Options, list[str]]:
    parser = Parser()
    add_extent(parser)
    return parser.parse_known_args(shlex.split(command))


def is_sweep(command: str) -> bool:
    try:
        _split(command)
    except (ValueError, CommandError):
        return False
    return True


def continues(command: str, earlier: str) -> bool:
    """Whether it goes at least as far as `earlier`, with the same trials."""
    (new, settings), (old, old_settings) = _split(command), _split(earlier)
    return bool(settings == old_settings and set(new.cn) >= set(old.cn)
                and new.errors >= old.errors and new.words >= old.words)


def backoff_db(command: str) -> Optional[float]:
    parser = Parser()
    parser.add_argument("--backoff", type=arguments.number)
    backoff: Optional[float] = parser.parse_known_args(shlex.split(command))[0].backoff
    return backoff
