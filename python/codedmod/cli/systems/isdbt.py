# SPDX-License-Identifier: GPL-3.0-or-later
"""ISDB-T television."""

import argparse
import os
from typing import Any, Optional

from gnuradio import gr

from ... import _blocks as blocks
from ...isdbt import OCCUPIED, isdbt_rx, isdbt_tx, own_rate
from .. import packets, television, television_channels
from ..arguments import Options, plain_text
from ..console import CommandError, counted
from ..files import Input
from ..television import LAYERS, layer_packets
from .base import Status, System, Unrecognised

IIP_SEARCH_BYTES = 5200 * 204  # the longest multiplex frame


def _decimal_or_hex(text: str) -> int:
    return int(text, 16 if "x" in text.lower() else 10)


def routes(text: str) -> dict[int, str]:
    pids, _, layer = plain_text(text).partition("=")
    try:
        table = {_decimal_or_hex(pid): layer for pid in pids.split(",")}
    except ValueError:
        table = {}
    if not table or not layer or not all(0 <= pid < 0x1FFF for pid in table):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not PID[,PID...]=LAYER with PIDs of 0 to 0x1FFE, as in 0x100,0x101=A")
    return table


def _settings(options: Options) -> Any:
    return blocks.isdbt_settings(options.mode or 3, options.guard or "1/8",
                                 options.partial or not options.layer,
                                 " ".join(options.layer) if options.layer else None)


def _routes(options: Options) -> dict[int, str]:
    return {pid: layer for table in options.pid for pid, layer in table.items()}


def service_number(text: str) -> int:
    try:
        number = _decimal_or_hex(text)
    except ValueError:
        number = 0
    if not 1 <= number <= 0xFFFF:
        raise argparse.ArgumentTypeError(f"{text!r} is not a service's number of 1 to 65535")
    return number


class Isdbt(System):
    name = "isdbt"
    purpose = "ISDB-T television"
    default_rate = own_rate(6)
    takes_only_packets = True
    demo_channel = dict(cn_db=28, echoes=[(0.8, -9, 120), (40, -14)], frequency_offset_hz=37e3,
                        clock_offset_ppm=50)
    shared_options = ("word_bits", "frequency_first", "three_bit", "bandwidth_mhz")
    codec_flags = ("--fading",)
    codec_only_flags = ("--code-rate",)
    bench_peer = "8k 64QAM 2/3"
    bench_fft = (8192, 9216)

    def add_tx_options(self, parser: argparse.ArgumentParser) -> None:
        self._add_settings(parser)
        television_channels.add_options(parser)

    def _add_settings(self, parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument_group(
            "settings", "Without any, a broadcast stream's own are used, or else --mode 3 "
            "--guard 1/8 --partial --layer 1,qpsk,2/3,4 --layer 12,64qam,3/4,2.").add_argument
        add("--mode", type=int, choices=(1, 2, 3))
        add("--guard", choices=("1/4", "1/8", "1/16", "1/32"))
        add("--partial", action="store_true", help="layer A can be received alone, as one-seg")
        add("--layer", type=plain_text, action="append",
            metavar="SEGMENTS,MODULATION,RATE,INTERLEAVING",
            help="once for each of A, B and C; dqpsk, qpsk, 16qam or 64qam; 1/2 to 7/8")
        parser.add_argument("--pid", type=routes, action="append", default=[], metavar="PIDS=LAYER",
                            help="as in 0x100,0x101=A (default: A for a one-seg service and the "
                            "tables, else the layer with the highest rate)")
        parser.add_argument("--alarm", action="store_true",
                            help="set the emergency alarm flag, and add its descriptor to the PMTs")
        parser.add_argument("--boost", action="store_true", help="cut the peaks as deep as a MER "
                            "of 35 dB allows, and raise the signal to full scale")
        parser.add_argument("--ts", action="store_true", dest="ignored_ts",
                            help="not needed: DATA is always a transport stream")
        parser.set_defaults(oneseg=False)
        self._add_bandwidth(parser)

    def add_ber_options(self, parser: argparse.ArgumentParser) -> None:
        self._add_settings(parser)
        self._add_word_bits(parser)
        parser.add_argument("--code-rate", choices=("1/2", "2/3", "3/4", "5/6", "7/8"),
                            default="3/4", help="with --codec, which is the convolutional code "
                            "alone on QPSK (default: 3/4)")

    def _measured_layer(self, options: Options) -> int:
        """The one that gets the data, whose PID is 0x100."""
        rates = _settings(options).bit_rates()
        return LAYERS.find(_routes(options).get(0x100, LAYERS[rates.index(max(rates))]).upper())

    def trial_size(self, options: Options) -> tuple[int, int, float]:
        isdbt_tx(_settings(options), _routes(options))  # refuses a layer that is not there
        layer, settings = self._measured_layer(options), _settings(options)
        rate, segments = settings.bit_rates()[layer], settings.layers.split()[layer].split(",")[0]
        return (packets.DATA_BYTES, round(rate / 1504),  # one second
                rate / (own_rate(6) * OCCUPIED * int(segments) / 13))

    def codec(self, options: Options) -> Any:
        from ..codecs.isdbt import Codec
        return Codec(options)

    def _add_word_bits(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--word-bits", type=int, choices=(6, 8, 10, 12, 16, 0), default=16,
                            help="that the time deinterleaver stores; 0: floats (default: 16)")
        parser.add_argument("--frequency-first", action="store_true",
                            help="deinterleave in frequency before making the words")
        parser.add_argument("--three-bit", action="store_true",
                            help="turn the words into soft values of 3 bits, without weights")

    def add_rx_options(self, parser: argparse.ArgumentParser) -> None:
        parser.set_defaults(resamples=True)
        add = parser.add_argument
        add("--layer", type=str.upper, choices=list(LAYERS), help="decode this layer alone")
        add("--program", type=service_number, default=0, metavar="N",
            help="give this service alone; `codedmod scan` lists the numbers")
        add("--raw", action="store_true", help="make no PAT, and change no PMT")
        television_channels.add_options(parser)
        add("--oneseg", action="store_true", help="use the centre segment alone")
        self._add_word_bits(parser)
        self._add_bandwidth(parser)

    def _add_bandwidth(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--bandwidth-mhz", type=int, choices=(6, 7, 8), default=6,
                            help="of the television channel (default: 6)")

    def choose_frequency(self, options: Options) -> None:
        television_channels.choose_frequency(options)

    def width_hz(self, options: Options, own_rate: float) -> float:
        return self.bandwidth_hz(options, own_rate) / (13 if options.oneseg else 1)

    def usual_rate(self, options: Options) -> float:
        return own_rate(options.bandwidth_mhz)

    def radio_rate(self, options: Options) -> float:
        return own_rate(options.bandwidth_mhz, options.oneseg)

    def own_rate(self, options: Options, signal_rate: float) -> float:
        return signal_rate if options.resamples else self.usual_rate(options)

    def bandwidth_hz(self, options: Options, rate: float) -> float:
        return OCCUPIED * own_rate(options.bandwidth_mhz)

    def transmitter(self, options: Options, rate: float) -> Any:
        return isdbt_tx(_settings(options), _routes(options), options.alarm, rate, options.live,
                        boost=options.boost)

    def receiver(self, options: Options, rate: float, antennas: int) -> Any:
        return isdbt_rx(rate, options.oneseg, options.layer or "all", options.word_bits,
                        options.bandwidth_mhz, options.program, options.raw,
                        options.frequency_first, options.three_bit)

    def check_data(self, options: Options, files: list[Optional[Input]]) -> None:
        file, = files
        head = packets.head_of(file, options.live)
        if not file or (options.live and file.is_pipe and not head):
            return
        if not head:
            raise CommandError(f"{file.name} is empty; it must be an MPEG transport stream")
        chosen = options.mode or options.guard or options.partial or options.layer
        if not chosen and blocks.transport_spacing(head) == 204:
            if found := blocks.isdbt_find_iip(head + file.read_head(IIP_SEARCH_BYTES)):
                options.mode, options.guard = found[0].mode, found[0].guard
                options.partial, options.layer = found[0].partial, found[0].layers.split()
        self._rehearse(options, file)

    def _rehearse(self, options: Options, file: Input) -> None:
        """Multiplexes all of a file, or the head of a pipe, to find out in time if it fits."""
        multiplexer = blocks.isdbt_multiplexer(_settings(options), _routes(options),
                                               self.usual_rate(options), heed_tables=True,
                                               alarm=options.alarm)
        multiplexer.set_log_level("off")
        with open(os.devnull, "r+b") as nothing:
            if file.size:
                reader = blocks.file_reader(file.descriptor, "bytes", 1, [(file.start, file.size)])
            else:
                reader = blocks.file_reader(nothing.fileno(), "bytes", 1, [], bytes(file.head))
            graph = gr.top_block()
            graph.connect(reader, multiplexer, blocks.file_writer(nothing.fileno(), "bytes"))
            graph.run()
        status = multiplexer.status()
        # A live stream that is too fast gets a warning instead.
        if status["error"] and not (options.live and any(status["excess_bit_rates"])):
            raise CommandError(status["error"])

    def channels(self, options: Options, status: Status) -> list[tuple[str, float, float]]:
        return list(zip((f"layer {name}" for name in LAYERS), status["bit_rates"],
                        status["excess_bit_rates"]))

    def pack(self, data: bytes) -> bytes:
        return packets.pack(data)

    def unpack(self, received: bytes) -> bytes:
        return packets.unpack(received)

    def found_signal(self, status: Status) -> bool:
        return bool(status["tmcc_good"])

    def summary(self, status: Status) -> str:
        parts = [f"mode {status['mode']}, guard {status['guard']}, "
                 f"{status['frequency_offset_hz'] / 1e3:+.1f} kHz, "
                 f"{round(status['clock_offset_ppm']):+d} ppm"
                 f"{', inverted' if status['inverted'] else ''}"
                 f"{', EMERGENCY ALARM' if status['alarm'] else ''}"
                 f"{', EARTHQUAKE WARNING' if status['earthquake'] else ''}"]
        for number, layer in enumerate(status["layers"].split()):
            parts.append(f"{LAYERS[number]} {layer}")
            if status["mer_db"][number]:
                parts[-1] += f": MER {status['mer_db'][number]:.1f} dB"
            if total := layer_packets(status, number):
                parts[-1] += f", {status['packets_failed'][number]} of {total} failed"
        return "; ".join(parts)

    def warnings(self, options: Options, status: Status, ended: bool) -> list[str]:
        return television.warnings(options.program, status, ended)

    def problems(self, options: Options, status: Status) -> list[str]:
        if not self.found_signal(status):
            return [self._why_not_found(status) or super().problems(options, status)[0]]
        lines = [f"layer {name}: {counted(failed, 'packet')} failed, marked with the transport "
                 f"error bit; MER {mer_db:.1f} dB"
                 for name, failed, mer_db in zip(LAYERS, status["packets_failed"], status["mer_db"])
                 if failed]
        if status["interruptions"]:
            lines.append(f"the signal was lost {counted(status['interruptions'], 'time')}, and the "
                         "packets in between are missing")
        if not any(layer_packets(status, layer) for layer in range(len(LAYERS))):
            names = LAYERS[:len(status["layers"].split())]
            lines.append("no packet came out: the signal ends before the time deinterleaver is "
                         f"full, or --layer is none of its layers ({', '.join(names)})")
        elif missing := television.missing_service(options.program, status):
            lines.append(missing)
        return lines

    def _why_not_found(self, status: Status) -> str:
        found = f"found ISDB-T in mode {status['mode']} with guard {status['guard']}"
        if status["tmcc_unsupported"]:
            return (f"{found}, but without a one-seg layer; leave out --oneseg" if status["layers"]
                    else f"{found}, but its TMCC is not that of a television signal")
        if status["mode"]:
            return Unrecognised(
                f"no TMCC could be read, though something repeats like mode {status['mode']} "
                f"with guard {status['guard']}: it is too weak, shorter than a frame, or not "
                "ISDB-T")
        return ""
