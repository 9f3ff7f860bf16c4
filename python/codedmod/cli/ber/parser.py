# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags of a sweep. Each worker reads them again from the command's words."""

from typing import Any, Callable, Sequence

from ...channel_model import FADING_PATHS
from .. import arguments, faults
from ..arguments import Options, Parser
from ..channel import echo
from ..console import SUCCESS
from ..systems import system_parsers
from . import recipe


def add_sweeps(commands: Any, run: Callable[[Options], int],
               add_others: Callable[[Any], None] = lambda choices: None) -> None:
    """The arguments are those of system_parsers()."""
    for system, parser in system_parsers(commands, "ber", "measure error rates against C/N", run,
                                         add_others):
        parser.set_defaults(signals=["-"])
        group = parser.add_argument_group("the sweep")
        recipe.add_extent(group)
        add = group.add_argument
        add("--target", type=arguments.positive, metavar="RATE",
            help="end the sweep below this word error rate, and print the C/N that gives it")
        add("--codec", action="store_true",
            help="the codec alone, with perfect synchronisation, instead of the whole chain; "
            f"it takes {', '.join((*system.codec_flags, *system.codec_only_flags))}")
        add("--peak", action="store_true",
            help="count --cn from the signal's peak power in place of its mean, as a radio's limit "
            "does; the peak is measured at four times the sample rate")
        add("--seed", type=int, default=1, metavar="N")
        add("--workers", type=recipe.count, metavar="N",
            help="default: all cores, or mpirun's ranks")
        add("-o", "--output", metavar="CSV", default=f"{system.name}-ber.csv",
            help="is resumed if it exists; the plot goes beside it (default: %(default)s)")
        add = parser.add_argument_group("the channel besides white noise, as in `channel`"
                                        ).add_argument
        add("--backoff", type=arguments.number, metavar="DB")
        add("--smoothness", type=arguments.number, metavar="P")
        add("--echo", type=echo, action="append", default=[], metavar="US,DB[,DEG]")
        add("--random-paths", action="store_true",
            help="each trial draws a Gaussian gain for the main path and for each echo")
        add("--fading", choices=FADING_PATHS, default="none")
        add("--doppler", type=arguments.number, metavar="HZ")
        add("--cfo", type=arguments.number, default=0, metavar="HZ")
        add("--ppm", type=arguments.number, default=0)
        add("--rx-antennas", type=int, choices=system.rx_antennas, default=1)
        faults.add_options(parser)
        system.add_ber_options(parser)


def parse_sweep(words: Sequence[str]) -> Options:
    """The options of `ber SYSTEM ...`, to be read and not run."""
    parser = Parser(prog="codedmod")
    add_sweeps(parser.add_subparsers(), run=lambda options: SUCCESS)
    return parser.parse_args(words)
