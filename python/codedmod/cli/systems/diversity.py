# SPDX-License-Identifier: GPL-3.0-or-later
"""Transmit diversity."""

import argparse
import re
from typing import Any, Optional

from ... import _blocks as blocks
from ...diversity import SCHEDULES, as_code, diversity_rx, diversity_tx
from .. import arguments
from ..arguments import Options
from ..console import CommandError, counted, say
from ..files import Input
from .burst import BurstSystem

MAX_BOOK_BYTES = 1 << 17
DEAD_SYMBOLS, MAX_DEAD_SYMBOLS = 2, 255  # of the simulated switch
_DIGITS = r"[\d.]{1,30}(?:e[-+]?\d+)?"
# A sign on its own, or as in "1.0 +0.5j". With a minus there, "1 -1j" may be two symbols.
_SPLIT_NUMBER = re.compile(rf"[-+]\s|(?:^|[\s,;])-?{_DIGITS}[ \t]+\+{_DIGITS}[ij]", re.IGNORECASE)
_ONLY_PAIRS = re.compile(rf"[\s,;]*(?:[-+]?{_DIGITS}\s+[-+]{_DIGITS}[ij][\s,;]*)+", re.IGNORECASE)


def _spaces_in_numbers(place: str) -> CommandError:
    return CommandError(f"{place}: there seem to be spaces inside numbers; write 1+0.5j without "
                        "any, or put commas between symbols")


def code_book(name: str) -> list[list[complex]]:
    """A word on each line, its symbols written as 1, -1j or 0.7+0.7j; # starts a comment."""
    raw = Input(name).read_head(MAX_BOOK_BYTES + 1)
    if len(raw) > MAX_BOOK_BYTES:
        raise CommandError(f"{name} is no code book: it is over {MAX_BOOK_BYTES:,} bytes long")
    text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
    words, paired = [], 0
    for number, line in enumerate(text.splitlines(), 1):
        line = line.partition("#")[0]
        if _SPLIT_NUMBER.search(line):
            raise _spaces_in_numbers(f"{name}, line {number}")
        symbols = line.replace(",", " ").replace(";", " ").split()
        paired += bool(_ONLY_PAIRS.fullmatch(line))
        try:
            words += [[complex(symbol.replace("i", "j")) for symbol in symbols]] if symbols else []
        except ValueError:
            raise CommandError(f"{name}, line {number}: symbols must be numbers such as 1, -1j or "
                               "0.7+0.7j, with spaces or commas between them") from None
    if not words:
        raise CommandError(f"{name} is no code book: it holds no words")
    if paired == len(words):
        raise _spaces_in_numbers(name)
    return words


def code_of(options: Options) -> Any:
    signals = len(getattr(options, "signals", ()))
    code = as_code(options.code_book or options.code,
                   options.tx_antennas or min(max(signals, 2), 4))
    if options.tx_antennas not in (None, code.antennas):
        raise CommandError(f"the code book is for {code.antennas} antennas; "
                           "leave out --tx-antennas")
    return code


class Diversity(BurstSystem):
    name = "diversity"
    purpose = "fading channels, with two or more transmit antennas"
    rx_antennas = range(1, 5)
    shared_options = ("sps", "code_book")
    codec_flags = ("--code", "--code-book", "--tx-antennas", "--rx-antennas", "--fading")
    demo_channel = dict(cn_db=40, fading="rayleigh", doppler_hz=20, frequency_offset_hz=500,
                        clock_offset_ppm=20, signal_power=0.0625)
    demo_options = "--schedule rf-switch"
    bench_cases = {"": ("--code 8psk", dict(cn_db=25, frequency_offset_hz=500))}

    def add_code_options(self, parser: Any) -> None:
        add = parser.add_mutually_exclusive_group().add_argument
        add("--code", choices=("qpsk", "8psk", "16psk"), default="qpsk",
            help="2, 3 or 4 bits in a word, which has a symbol for each antenna "
            "(default: qpsk)")
        add("--code-book", type=code_book, metavar="FILE",
            help="your own code, a word on each line; this the receiver does need")
        add = parser.add_argument
        add("--schedule", choices=SCHEDULES, default="alternating",
            help="the antennas change after each symbol, or after a buffer; rf-switch does that "
            "in one SIGNAL, for one transmitter and a switch (default: alternating)")
        add("--buffer-symbols", type=int, metavar="N",
            help="with --schedule switched or rf-switch: 1 to 255 (default: 100)")
        add("--guard-symbols", type=int, metavar="N",
            help="with --schedule rf-switch: the silence at each change, 1 to 15 (default: 6)")

    def add_tx_options(self, parser: argparse.ArgumentParser) -> None:
        super().add_tx_options(parser)
        parser.add_argument("--tx-antennas", type=int, choices=range(2, 5), metavar="N",
                            help="2 to 4 (default: one for each SIGNAL, and at least 2)")

    def add_ber_options(self, parser: argparse.ArgumentParser) -> None:
        self.add_tx_options(parser)
        parser.add_argument("--dead-symbols", type=arguments.number, metavar="N",
                            help="with --schedule rf-switch: for so long after each change, no "
                            f"antenna sends (default: {DEAD_SYMBOLS})")

    def check_ber(self, options: Options, flags: list[str]) -> None:
        super().check_ber(options, flags)
        if options.dead_symbols is None:
            return
        if options.schedule != "rf-switch":
            raise CommandError("--dead-symbols needs --schedule rf-switch")
        if not 0 <= options.dead_symbols <= MAX_DEAD_SYMBOLS:
            raise CommandError(f"--dead-symbols must be 0 to {MAX_DEAD_SYMBOLS}")

    def bits_per_symbol(self, options: Options) -> float:
        return float(code_of(options).bits / code_of(options).antennas)

    def check_data(self, options: Options, files: list[Optional[Input]]) -> None:
        super().check_data(options, files)
        if options.code_book and not options.quiet:
            code = code_of(options)
            say(f"code book: {counted(code.bits, 'bit')} in {code.antennas} symbols, Hamming "
                f"distance {code.hamming_distance}, product distance {code.product_distance:.4g}")

    def transmitter(self, options: Options, own_rate: float) -> Any:
        return diversity_tx(code=code_of(options), schedule=options.schedule,
                            buffer_symbols=options.buffer_symbols,
                            guard_symbols=options.guard_symbols,
                            **self.burst_arguments(options, own_rate))

    def simulated_antennas(self, options: Options) -> list[Any]:
        if options.schedule != "rf-switch":
            return []
        dead = getattr(options, "dead_symbols", None)
        samples = round((DEAD_SYMBOLS if dead is None else dead) * options.sps)
        return [blocks.antenna_switch(code_of(options).antennas, samples)]

    def receiver(self, options: Options, own_rate: float, antennas: int) -> Any:
        return diversity_rx(own_rate, options.sps, antennas, options.code_book)

    def codec(self, options: Options) -> Any:
        from ..codecs.diversity import Codec
        return Codec(options, code_of(options).words)
