# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a sweep, or draws finished ones."""

import os
import shlex
from pathlib import Path
from typing import Any

from ..arguments import Options, is_utf8
from ..console import SUCCESS, CommandError
from . import recipe, settings
from .parser import add_sweeps


def add_parser(commands: Any) -> None:
    add_sweeps(commands, run, _add_plot_parser)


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
    if not is_utf8(command):
        raise CommandError("the result records its command, so a file's name in that must be UTF-8")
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
