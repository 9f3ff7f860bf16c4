# SPDX-License-Identifier: GPL-3.0-or-later
"""Parses the command line, runs a subcommand, and turns failures into one line."""

import argparse
import os
import signal
import sys
import traceback
from typing import Mapping, Optional, Sequence

from gnuradio import gr

from .. import _blocks as blocks
from ..errors import ParameterError
from . import bench, channel, demo, receive, scan, transmit
from .arguments import Parser
from .ber import command as ber
from .console import BAD_USAGE, INTERNAL_ERROR, CommandError, reserve_stdout, say
from .flags import with_flags

COMMANDS = (demo, transmit, receive, scan, channel, ber, bench)


def make_parser() -> Parser:
    parser = Parser(prog="codedmod", description="Coded-modulation radio links.",
                    epilog="Exit status: 0 all is well, 1 no signal or data lost, "
                           "2 bad usage, input or output.")
    parser.add_argument("--version", action="version", version=f"codedmod {blocks.version}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for command in COMMANDS:
        command.add_parser(commands)
    return parser


def main(arguments: Optional[Sequence[str]] = None) -> int:
    reserve_stdout()
    gr.logging().set_default_level(gr.log_levels.err)
    flags: Mapping[str, argparse.Action] = {}
    try:
        words = list(sys.argv[1:] if arguments is None else arguments)
        options = make_parser().parse_args(words)
        options.words_typed, flags = words, options.flags
        status: int = options.run(options)
        sys.stdout.flush()
        return status
    except CommandError as error:
        say(str(error))
    except ParameterError as error:
        say(with_flags(error, flags))
    except OSError as error:
        say(f"{error.filename}: {error.strerror}" if error.filename else str(error.strerror))
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # no second try at exit
    except MemoryError:
        say("out of memory")
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        say(f"internal error at {place.filename}:{place.lineno}: {error!r}; please report it")
        return INTERNAL_ERROR
    return BAD_USAGE
