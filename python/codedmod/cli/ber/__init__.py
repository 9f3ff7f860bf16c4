# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod ber: error rates against C/N."""

import os
import shlex
from pathlib import Path
from typing import Any

from .. import arguments, faults
from ..arguments import Options
from ..channel import echo
from ..console import SUCCESS, CommandError
from ..systems import system_parsers
from . import recipe, settings


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "ber", "measure error rates against C/N", run,
                                         _add_plot_parser):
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
        add("--fading", choices=("none", "rayleigh", "tu6"), default="none")
        add("--doppler", type=arguments.number, metavar="HZ")
        add("--cfo", type=arguments.number, default=0, metavar="HZ")
        add("--ppm", type=arguments.number, default=0)
        add("--rx-antennas", type=int, choices=system.rx_antennas, default=1)
        faults.add_options(parser)
        system.add_ber_options(parser)


def _add_plot_parser(choices: Any) -> None:
    summary = "draw several results together, each under its file's name"
    parser = choices.add_parser("plot", help=summary, description=summary)
    parser.set_defaults(run=run_plot)
    parser.add_argument("results", type=Path, nargs="+", metavar="CSV")
    parser.add_argument("picture", type=Path, metavar="PNG")


def _check(options: Options) -> None:
    if options.seed < 0:
        raise CommandError("--seed must not be negative")
    if options.target and options.target >= 1:
        raise CommandError("--target must be below 1")
    settings.check(options)


def run(options: Options) -> int:
    from . import table, trials, workers  # these import NumPy

    _check(options)
    words = tuple(recipe.recorded(options.words_typed))
    command = shlex.join(["codedmod", *words])
    experiment = trials.experiment_of(words)  # refuses bad settings before anything is written
    with workers.pool(options.workers or len(os.sched_getaffinity(0))) as pool:
        if pool:
            results = table.Results(Path(options.output), command, options.seed)
            for cn_db in options.cn:
                point = results.point(cn_db)
                pool.complete(words, point, options.errors, options.words, results.save_sometimes)
                results.finish(point)
                if point.word_errors <= (options.target or 0) * point.words:
                    break
            points = results.measured()
            if options.target:
                print(table.crossing([each for each in points if each.cn_db <= cn_db],
                                     options.target))
            from . import plot  # slow to import
            table.replace(Path(options.output).with_suffix(".png"),
                          plot.sweep(command, points, experiment))
    return SUCCESS


def run_plot(options: Options) -> int:
    from . import table

    if options.picture.suffix.lower() != ".png":
        raise CommandError(f"the last name is the picture's; {options.picture} must end in .png")
    results = [table.load(path) for path in options.results]
    for result in results:
        if not result.points:
            raise CommandError(f"{result.path} has no points yet; resume its sweep")
    from . import plot  # slow to import
    table.replace(options.picture, plot.comparison(results))
    return SUCCESS
