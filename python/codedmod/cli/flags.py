# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts a block's complaint about an argument in terms of the flag that the user typed."""

import re
from typing import Container

# A complaint starts with its subject. Most subjects are a flag's own name; these are the others.
_SUBJECTS = {
    "--backoff": "the back-off",
    "--bandwidth": "the bandwidth",
    "--cfo": "the frequency offset",
    "--cn": "C/N",
    "--code-book": "(all words of )?(a|the) code book|a word|symbols",
    "--dc": "the DC offset",
    "--delay": "delays",
    "--doppler": "the Doppler shift",
    "--echo": r"an echo|delays|the paths'|there must be 1 to \d+ paths",
    "--gain": "the gain",
    "--layer": r"layer [ABC]|the layers|there must be 1 to \d+ layers|one-seg holds",
    "--link-rate": "the two rates",
    "--partial": "partial reception",
    "--pid": "a PID|a layer|the layer of PID",
    "--ppm": "the clock offset",
    "--rate": "sample_rate|the two rates",
    "--signal-power": "the signal power",
    "--smoothness": "the smoothness",
    "--symbol-rate": "the two rates",
    "--tx-antennas": "(tx_)?antennas",
}


def with_flags(complaint: str, offered: Container[str]) -> str:
    """`offered` holds the flags of the subcommand."""
    argument, must, rule = complaint.partition(" must ")
    if must and (flag := f"--{argument.replace('_', '-')}") in offered:
        return flag + must + rule
    flags = [flag for flag, subject in _SUBJECTS.items()
             if flag in offered and re.match(rf"({subject})[ :]", complaint + " ")]
    return f"{' or '.join(flags)}: {complaint}" if flags else complaint
