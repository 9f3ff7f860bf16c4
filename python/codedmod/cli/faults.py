# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags for radios and interference, which `channel` and `ber` share."""

import argparse
from typing import Any, Callable

from ..radio_faults import RADIOS
from .arguments import Options, number

# The channel's argument: its flag, the flag's values, an example and the help.
RADIO_FLAGS = {
    "tx_image_db": ("--tx-image", "DB", "-30", "the transmitter's I/Q imbalance"),
    "leak_db": ("--leak", "DB", "-25", "its carrier leak, which stays on between bursts"),
    "phase_noise": ("--phase-noise", "DEG,HZ", "1.5,10k", "its RMS value and its corner"),
    "linewidth_hz": ("--linewidth", "HZ", "1", "of the phase's random walk"),
    "drift_hz_per_s": ("--drift", "HZ_PER_S", "100", "of the carrier; it turns back each minute"),
    "carrier_steps": ("--carrier-steps", "HZ,PER_S", "100,5", "up and down in turn"),
    "rx_image_db": ("--rx-image", "DB", "-28", "the receiver's I/Q imbalance"),
    "spur_db": ("--spur", "DB", "-20", "a tone of its own, at a place in the band set by --seed"),
    "converter": ("--converter", "BITS,STEPS", "8,25", "its bits, and the signal's RMS level"),
}
INTERFERENCE_FLAGS = {
    "tones": ("--tone", "HZ,DB", "200k,10", "a steady tone; may be repeated"),
    "pulses": ("--pulses", "US,DB,PER_S", "10,20,500", "of noise, at random times"),
    "neighbour": ("--neighbour", "HZ,DB[,WIDTH]", "6M,29",
                  "a station, by default as wide as the signal"),
}


def numbers(form: str, example: str) -> Callable[[str], Any]:
    """Parses what `form` shows: one number, or a list whose parts in brackets may be left out."""
    if "," not in form:
        return number

    def parse(text: str) -> list[float]:
        values = [number(part) for part in text.split(",")]
        if not form.partition("[")[0].count(",") < len(values) <= form.count(",") + 1:
            raise argparse.ArgumentTypeError(f"{text!r} is not {form}, as in {example}")
        return values
    return parse


def _add_flags(group: Any, flags: dict[str, tuple[str, str, str, str]]) -> None:
    for name, (flag, form, example, meaning) in flags.items():
        group.add_argument(flag, dest=name, type=numbers(form, example), metavar=form,
                           action="append" if name == "tones" else "store",
                           help=f"{meaning} (such as {example})")


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("radios (levels are in dB against the signal)")
    group.add_argument("--radios", choices=RADIOS, default="ideal",
                       help="lab: a pair of USRPs; cheap: a HackRF and a dongle. Each flag below "
                       "replaces one of their faults (default: ideal)")
    _add_flags(group, RADIO_FLAGS)
    _add_flags(parser.add_argument_group("interference"), INTERFERENCE_FLAGS)


def doppler_hz(options: Options) -> float:
    if options.fading == "none":
        return 0
    return 10 if options.doppler is None else float(options.doppler)


def settings(options: Options) -> dict[str, Any]:
    """The arguments of codedmod.channel that were asked for."""
    given = {name: getattr(options, name) for name in ("radios", *RADIO_FLAGS, *INTERFERENCE_FLAGS)}
    return {name: value for name, value in given.items() if value not in (None, "ideal")}
