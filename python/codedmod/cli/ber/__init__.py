# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod ber: error rates against C/N."""

import argparse
import os
import shlex
from typing import Any

from .. import arguments
from ..arguments import Options
from ..channel import echo
from ..console import SUCCESS, CommandError
from ..systems import system_parsers

MAX_POINTS = 1000
NOT_IN_THE_RESULT = ("--workers", "-o", "--output")  # they change no figure


def sweep(text: str) -> list[float]:
    """FIRST:LAST:STEP, or a list."""
    if ":" not in text:
        return [arguments.number(part) for part in text.split(",")]
    first, last, step = (arguments.number(part) for part in (text + ":1").split(":")[:3])
    if not 0 < step or not 0 <= last - first < MAX_POINTS * step:
        raise argparse.ArgumentTypeError(f"{text} must rise, in at most {MAX_POINTS} steps")
    return [round(first + i * step, 6) for i in range(int((last - first) / step + 1e-6) + 1)]


def count(text: str) -> int:
    return max(round(arguments.positive(text)), 1)


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "ber", "measure error rates against C/N", run):
        parser.set_defaults(signals=["-"])
        add = parser.add_argument_group("the sweep").add_argument
        add("--cn", "--esn0", type=sweep, required=True, metavar="FIRST:LAST:STEP",
            help="in dB; or a list such as 4,4.5,6")
        add("--codec", action="store_true",
            help="the codec alone, with perfect synchronisation, instead of the whole chain")
        add("--errors", type=count, default=100, help="wrong words that end a point (default: 100)")
        add("--words", type=count, default=100_000,
            help="that end a point anyway (default: 100k); a point without errors ends the sweep")
        add("--seed", type=int, default=1, metavar="N")
        add("--workers", type=count, metavar="N", help="default: all cores, or mpirun's ranks")
        add("-o", "--output", metavar="CSV", default=f"{system.name}-ber.csv",
            help="is resumed if it exists; the plot goes beside it (default: %(default)s)")
        add = parser.add_argument_group("the channel, besides white noise").add_argument
        add("--echo", type=echo, action="append", default=[], metavar="US,DB[,DEG]")
        add("--fading", choices=("none", "rayleigh", "tu6"), default="none")
        add("--doppler", type=arguments.number, default=10, metavar="HZ")
        add("--cfo", type=arguments.number, default=0, metavar="HZ")
        add("--ppm", type=arguments.number, default=0)
        add("--rx-antennas", type=int, choices=system.rx_antennas, default=1)
        system.add_ber_options(parser)


def recorded(words: list[str]) -> list[str]:
    """The arguments that decide the result."""
    return [word for before, word in zip(["", *words], words)
            if before not in NOT_IN_THE_RESULT and word.split("=")[0] not in NOT_IN_THE_RESULT]


def run(options: Options) -> int:
    from . import table, trials, workers  # these import NumPy

    if options.seed < 0:
        raise CommandError("--seed must not be negative")
    if options.codec and (options.cfo or options.ppm):
        raise CommandError("--codec has perfect synchronisation; leave out --cfo and --ppm")
    words = tuple(recorded(options.words_typed))
    experiment = trials.experiment_of(words)  # refuses bad settings before anything is written
    with workers.pool(options.workers or len(os.sched_getaffinity(0))) as pool:
        if pool:
            results = table.Results(options.output, shlex.join(["codedmod", *words]), options.seed)
            for cn_db in options.cn:
                point = results.point(cn_db)
                pool.complete(words, point, options.errors, options.words, results.save_sometimes)
                results.finish(point)
                if not point.word_errors:
                    break
            results.plot(experiment)
    return SUCCESS
