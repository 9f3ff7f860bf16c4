# SPDX-License-Identifier: GPL-3.0-or-later
"""A result records its command, so every setting in it must be one that is simulated."""

from ..arguments import Options
from ..channel import check_effects
from ..console import CommandError

SWEEP_FLAGS = ("--cn", "--esn0", "--errors", "--words", "--target", "--codec", "--seed",
               "--workers", "--output")


def check(options: Options) -> None:
    typed = [word.partition("=")[0] for word in options.words_typed if word.startswith("--")]
    flags = [flag for flag in typed if flag not in SWEEP_FLAGS
             and (flag, options.fading) != ("--fading", "none")]
    options.system.check_ber(options, flags)
    if options.codec:
        _check_codec(options, flags)
    else:
        _check_chain(options, flags)


def _check_codec(options: Options, flags: list[str]) -> None:
    simulated = (*options.system.codec_flags, *options.system.codec_only_flags)
    for flag in flags:
        if flag not in simulated:
            raise CommandError(f"{flag} needs the whole chain, so leave out --codec; the codec "
                               f"alone takes only {', '.join(simulated)}")
    if options.fading == "tu6":
        raise CommandError("--fading tu6 needs the whole chain; with --codec each point fades on "
                           "its own, which is --fading rayleigh")


def _check_chain(options: Options, flags: list[str]) -> None:
    for flag in flags:
        if flag in options.system.codec_only_flags:
            raise CommandError(f"{flag} needs --codec; the whole chain has no such setting")
    check_effects(options)
    if options.random_paths and (not options.echo or options.fading != "none"):
        raise CommandError("--random-paths needs --echo, and no --fading")
