# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM link."""

import argparse
from typing import Any, Optional

from ... import _blocks as blocks
from ...link import link_rx, link_tx
from .. import arguments, packets
from ..arguments import Options
from ..console import CommandError, counted
from ..files import Input
from .base import Status, System

OCCUPIED = 900 / 1024
PROFILES = blocks.link_profiles()
DEFAULT_PROFILE = "ldpc-8"
LEAST_DOPPLER_HZ = 15


def hex_bytes(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not pairs of hexadecimal digits") from None


def own_profile(options: Options) -> str:
    """The profile that --constellation and --levels make, or nothing."""
    if (options.constellation is None) != (options.levels is None):
        raise CommandError("--constellation and --levels go together; give both")
    return "" if options.levels is None else f"{options.constellation}: {options.levels}"


def _profile(options: Options) -> str:
    return own_profile(options) or options.profile or DEFAULT_PROFILE


def _code(options: Options) -> tuple[str, str]:
    """The constellation and the levels."""
    if own_profile(options):
        return options.constellation, options.levels
    row = PROFILES[_profile(options)]
    return row["constellation"], row["levels"]


def _add_own_code(parser: argparse.ArgumentParser, exclusive: Any) -> None:
    """`exclusive` takes --levels, and so may keep --profile away from it."""
    exclusive.add_argument("--levels", type=arguments.plain_text, metavar="CODES",
                           help="a profile of one's own, to be given at both ends: a code for each "
                           "level, such as 'rs(120,60) rs(120,100) uncoded'")
    parser.add_argument("--constellation", type=arguments.plain_text, metavar="NAME",
                        help="for --levels: bpsk, qpsk, 8psk, 16qam, 64qam or 256qam; or with Gray "
                        "labels, qpsk-gray to 256qam-gray")


def _doppler(status: Status) -> str:
    """Radios' own phase noise reads as a few hertz, so that is not shown."""
    moving = status["doppler_hz"] > LEAST_DOPPLER_HZ
    return f", Doppler {status['doppler_hz']:.0f} Hz" if moving else ""


class Link(System):
    name = "link"
    purpose = "files and video over OFDM, with multilevel coding"
    default_rate = 8e6
    rx_antennas = range(1, 3)
    lead_in_samples = 6 * 1280  # the silent symbol and the chirps, and a symbol of delay
    codec_flags = ("--profile", "--constellation", "--levels", "--fading")
    shared_options = ("constellation", "levels")
    codec_only_flags = ("--erasures", "--coherent")
    demo_channel = dict(cn_db=14, echoes=[(0.6, -7, 120), (12, -13)], frequency_offset_hz=37e3,
                        clock_offset_ppm=50)
    bench_fft = (1024, 1280)
    # The LDPC profiles run 1 dB above their thresholds.
    bench_cases = {"classic": ("--profile classic", demo_channel | dict(cn_db=20)),
                   "ldpc-8": ("--profile ldpc-8", demo_channel | dict(echoes=[], cn_db=6)),
                   "ldpc-32": ("--profile ldpc-32", demo_channel | dict(echoes=[], cn_db=22.7))}

    def _add_coding(self, parser: argparse.ArgumentParser) -> None:
        either = parser.add_mutually_exclusive_group()
        either.add_argument("--profile", choices=PROFILES, metavar="NAME",
                            help=f"{', '.join(PROFILES)} (default: {DEFAULT_PROFILE})")
        _add_own_code(parser, either)
        parser.add_argument("--interleave-ms", type=arguments.number, default=0, metavar="MS",
                            help="spread the data over up to 400 ms, counted at 8 Msample/s")
        parser.add_argument("--boost", action="store_true", help="cut the peaks as deep as the "
                            "profile bears, and raise the signal to full scale")

    def add_ber_options(self, parser: argparse.ArgumentParser) -> None:
        parser.set_defaults(ts=False, user_bytes=b"", link_rate=None, second=None,
                            second_sixths=None, second_ts=False)
        self._add_coding(parser)
        arguments.add_tx_antennas(parser, range(1, 3))
        add = parser.add_argument
        add("--erasures", choices=("none", "threshold", "retries"), default="retries",
            help="with --codec: what Reed-Solomon levels do")
        add("--coherent", action="store_true", help="with --codec: classic with a known channel")

    def check_ber(self, options: Options, flags: list[str]) -> None:
        if options.codec and "--erasures" in flags and "rs(" not in _code(options)[1]:
            raise CommandError(f"--erasures needs Reed-Solomon levels, and {_profile(options)} has "
                               "none; use a classic --profile")

    def trial_size(self, options: Options) -> tuple[int, int, float]:
        settings = blocks.link_settings(_profile(options))
        frames = 25 if not options.interleave_ms else 100
        return (settings.frame_bytes // settings.frame_blocks, frames * settings.frame_blocks,
                8 * settings.frame_bytes / (160_000 * OCCUPIED))

    def codec(self, options: Options) -> Any:
        from ..codecs.link import Codec
        return Codec(options, *_code(options))

    def add_tx_options(self, parser: argparse.ArgumentParser) -> None:
        self._add_coding(parser)
        add = parser.add_argument
        add("--ts", action="store_true", help="DATA is an MPEG transport stream")
        add("--user-bytes", type=hex_bytes, default=b"", metavar="HEX",
            help="up to 8 bytes that every frame carries")
        self._add_link_rate(parser)
        add = parser.add_argument_group("a second stream in the same signal").add_argument
        add("--second", metavar="DATA", help="a file, - for stdin, or udp://HOST:PORT")
        add("--second-profile", choices=PROFILES, metavar="NAME", help="(default: ldpc-4)")
        add("--second-sixths", type=int, choices=range(1, 6), metavar="N",
            help="its share of each frame, 1 to 5 (default: 1)")
        add("--second-ts", action="store_true", help="it is an MPEG transport stream")

    def add_rx_options(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--second", metavar="DATA", help="where a second stream goes")
        _add_own_code(parser, parser)
        self._add_link_rate(parser)

    def _add_link_rate(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--link-rate", type=arguments.rate, metavar="RATE",
                            help="the link's own sample rate, if the signal has another; "
                            "rx finds 8M by itself")

    def own_rate(self, options: Options, signal_rate: float) -> float:
        return options.link_rate or signal_rate

    def bandwidth_hz(self, options: Options, own_rate: float) -> float:
        return OCCUPIED * own_rate

    def synchronizer(self, options: Options, own_rate: float) -> list[Any]:
        return [blocks.link_synchronizer()]

    def has_synchronized(self, status: Status) -> bool:
        return bool(status["frames_found"])

    def carries_packets(self, options: Options) -> list[bool]:
        return [options.ts, options.second_ts]

    def channels(self, options: Options, status: Status) -> list[tuple[str, float, float]]:
        names = (_profile(options), f"the second stream's {options.second_profile or 'ldpc-4'}")
        return [(name, totals["bit_rate"], totals["excess_bit_rate"])
                for name, totals in zip(names, (status, status["second"]))]

    def more_data(self, options: Options) -> list[str]:
        return [options.second] if options.second else []

    def transmitter(self, options: Options, own_rate: float) -> Any:
        return link_tx(_profile(options), options.ts, options.user_bytes, options.interleave_ms,
                       min(len(options.signals), 2),
                       (options.second_profile or "ldpc-4") if options.second else "",
                       options.second_sixths or 1, options.second_ts, options.live, own_rate,
                       options.datagrams[0], bool(options.second) and options.datagrams[1],
                       options.stream_seed, options.boost)

    def receiver(self, options: Options, own_rate: float, antennas: int) -> Any:
        return link_rx(own_rate, antennas, 2 if options.second else 1, profile=own_profile(options))

    def check_data(self, options: Options, files: list[Optional[Input]]) -> None:
        if not options.second and (options.second_profile or options.second_sixths
                                   or options.second_ts):
            raise CommandError("the options of a second stream need --second DATA")
        if options.ts:
            packets.require_packets(files[0], "--ts", options.live)
        if options.second_ts:
            packets.require_packets(files[1], "--second-ts", options.live)

    def found_signal(self, status: Status) -> bool:
        return bool(status["streams_found"] or status["second"]["streams_found"])

    def summary(self, status: Status) -> str:
        def counts(profile: str, totals: Status) -> str:
            return (f"{profile} blocks: {totals['blocks_good']} good, "
                    f"{totals['blocks_corrected']} corrected, {totals['blocks_failed']} failed")

        parts = [f"C/N {status['cn_db']:.1f} dB, {status['frequency_offset_hz'] / 1e3:+.1f} kHz, "
                 f"{round(status['clock_offset_ppm']):+d} ppm{_doppler(status)}"
                 f"{', inverted' if status['inverted'] else ''}", counts(status["profile"], status)]
        if status["second_sixths"]:
            parts.append("second stream, " + counts(status["second_profile"], status["second"]))
        return "; ".join(parts)

    def problems(self, options: Options, status: Status) -> list[str]:
        found = self.found_signal(status)
        lines = super().problems(options, status)
        if status["frames_other_code"]:
            cause = ("another code than --constellation and --levels give" if own_profile(options)
                     else "a profile of the transmitter's own")
            return [f"found {counted(status['frames_other_code'], 'frame')} with {cause}; give "
                    "the transmitter's --constellation and --levels", *(lines if found else [])]
        if status["frames_unsupported"]:
            return [f"found {counted(status['frames_unsupported'], 'frame')} of an unknown version "
                    "or profile; update codedmod", *(lines if found else [])]
        if not found and status["frames_found"]:
            return [f"found {counted(status['frames_found'], 'frame')} of a link signal, but no "
                    "data; the signal is too weak or is cut off"]
        if found and not status["streams_found"]:
            lines.append("nothing of the first stream came: it ended before this signal starts")
        if found and options.second:
            lines += [f"second stream: {line}" for line in self.losses(status["second"])]
            if not status["second"]["streams_found"]:
                lines.append("the signal has no second stream")
        return lines
