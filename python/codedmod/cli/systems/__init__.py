# SPDX-License-Identifier: GPL-3.0-or-later
"""The systems that the command offers. A new one is a module here and an entry in SYSTEMS."""

import argparse
from typing import Any, Callable, Iterator

from ..arguments import Options
from .base import COMMON_DEFAULTS, Status, System, Unrecognised
from .diversity import Diversity
from .isdbt import Isdbt
from .link import Link
from .packet import Packet
from .stepped import Stepped

__all__ = ["SYSTEMS", "Status", "System", "Unrecognised", "system_parsers"]

SYSTEMS: dict[str, System] = {system.name: system for system in (
    Link(),
    Isdbt(),
    Packet(),
    Stepped(),
    Diversity(),
)}


def system_parsers(commands: Any, name: str, summary: str, run: Callable[[Options], int],
                   add_others: Callable[[Any], None] = lambda choices: None
                   ) -> Iterator[tuple[System, argparse.ArgumentParser]]:
    """Adds `codedmod NAME SYSTEM`, and yields a parser for each system.

    `add_others` may add parsers that stand beside the systems.
    """
    command = commands.add_parser(name, help=summary, description=summary)
    choices = command.add_subparsers(metavar="SYSTEM", required=True)
    for system in SYSTEMS.values():
        parser = choices.add_parser(system.name, help=system.purpose,
                                    description=f"{summary}: {system.purpose}")
        parser.set_defaults(run=run, system=system, **COMMON_DEFAULTS)
        yield system, parser
    add_others(choices)
