# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod scan: which television channels and services are on."""

import argparse
import gc
import json
import re
import signal
from typing import Any, Callable, Iterator, Optional

from gnuradio import gr

from .. import rates
from ..errors import ParameterError, RateTooLow
from . import arguments, radios, scan_report, television_channels
from .arguments import Options
from .console import DATA_LOST, SUCCESS, CommandError, counted, say
from .endpoints import require_channels
from .job import Job, finite, run_in_background
from .recorded_input import Recordings, front
from .systems import SYSTEMS, Status

ISDBT = SYSTEMS["isdbt"]
FRAME_SYMBOLS = 204
POLL_SECONDS = 0.01
# How much signal a channel is given: for the guard interval, which one search of 23 ms finds; for
# TMCC, in frames of up to 0.26 s; and for the tables, which stations repeat within about 2 s.
SEARCH_SECONDS, TMCC_SECONDS, TABLE_SECONDS = 0.1, 0.9, 4


def channel_list(text: str) -> list[int]:
    if not re.fullmatch(r"\d{1,3}(-\d{1,3})?(,\d{1,3}(-\d{1,3})?)*", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 20-27,31")
    spans = [sorted(map(int, part.split("-"))) for part in text.split(",")]
    return sorted({channel for span in spans for channel in range(span[0], span[-1] + 1)})


def add_parser(commands: Any) -> None:
    summary = "list the ISDB-T channels and services that are on"
    parser = commands.add_parser("scan", help=summary, description=summary)
    parser.set_defaults(run=run, system=ISDBT, resamples=True, layer=None, word_bits=16, program=0,
                        raw=True, frequency_first=False, three_bit=False,
                        stats=None, seconds=None)
    add = parser.add_argument
    add("signals", metavar="SIGNAL", nargs=1, help="a radio, a recording, or - for stdin")
    television_channels.add_region(parser)
    add("--channels", type=channel_list, metavar="LIST",
        help="such as 20-27,31 (default: all of the region)")
    add("--oneseg", action="store_true",
        help="use the centre segment alone (default: if the sample rate holds no more)")
    add("--bandwidth-mhz", type=int, choices=(6, 7, 8), default=6,
        help="of the television channel (default: 6)")
    add("--json", action="store_true", help="print JSON in place of the table")
    add("-q", "--quiet", action="store_true", help="show only the result, errors and warnings")
    arguments.add_rate(parser, ISDBT.default_rate)
    arguments.add_offset(parser)
    arguments.add_input_format(parser)
    radios.add_tuning_options(parser, sending=False, freq_is="in place of --region")


def _knows_all(status: Status, oneseg: bool) -> bool:
    """Whether the tables have come, and the packets of every service that is within reach."""
    return bool(status["has_sdt"] and status["has_nit"]) and all(
        "scrambled" in service for service in status["services"]
        if service["kind"] == "one-seg" or not oneseg)


def _has_waited_enough(options: Options, status: Status) -> bool:
    seconds = status["samples"] / ISDBT.radio_rate(options)
    if status["tmcc_good"]:
        return _knows_all(status, options.oneseg) or seconds > TABLE_SECONDS
    return bool(seconds > (TMCC_SECONDS if status["mode"] else SEARCH_SECONDS))


def _has_read_enough(options: Options, status: Status) -> bool:
    """A recording's signal may begin late, so only the time with a signal counts."""
    if not status["layers"]:
        return False
    frames = status["tmcc_good"] + status["tmcc_unsupported"]
    seconds = frames * FRAME_SYMBOLS / status["carrier_spacing_hz"]
    return _knows_all(status, options.oneseg) or seconds > TABLE_SECONDS


def _look(graph: gr.top_block, source: Any, receiver: Any,
          enough: Callable[[Status], bool]) -> Status:
    """Runs the flowgraph to its end, so that its blocks are as new in the next run."""
    interrupts: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, frame: interrupts.append(number))
    waiter = run_in_background(graph)
    while waiter.is_alive() and not interrupts and not enough(receiver.status()):
        waiter.join(POLL_SECONDS)
    source.finish()
    waiter.join()
    signal.signal(signal.SIGINT, usual)
    if interrupts:
        raise KeyboardInterrupt
    return dict(receiver.status())


def _connect(job: Job, options: Options, rate: float, *chain: Any) -> Any:
    from gnuradio.blocks import null_sink  # slow to import
    receiver = ISDBT.receiver(options, rate, 1)
    job.graph.connect(*chain, receiver, null_sink(gr.sizeof_char))
    return receiver


def _scan_recording(options: Options, job: Job) -> Iterator[Status]:
    recordings = Recordings(options, job)
    source, rate = recordings.sources[0], recordings.rate
    require_channels([source], ISDBT.rx_antennas, "scan")
    options.oneseg |= not rates.holds(rate, ISDBT.width_hz(options, rate))
    stages = front(options, rate, rate)
    receiver = _connect(job, options, rate, *source.open(job.graph), *stages)
    status = _look(job.graph, source.block, receiver, lambda now: _has_read_enough(options, now))
    source.close()
    if status["layers"]:
        yield scan_report.channel_of(status, None, None)
    else:
        say(f"{ISDBT.problems(options, status)[0]} ({recordings.tried()})")


def _open_radio(options: Options) -> radios.Radio:
    """For all segments if the radio is fast enough, and otherwise for one-seg."""
    def attempt() -> radios.Radio:
        rate = ISDBT.radio_rate(options)
        return radios.Radio(options, False, rate, options.rate or rate)

    if not options.oneseg:
        try:
            return attempt()
        except RateTooLow:
            options.oneseg = True
        gc.collect()  # the device must be closed before it can be opened again
    return attempt()


def _scan_radio(options: Options, job: Job, plan: dict[Optional[int], float]) -> Iterator[Status]:
    radio = _open_radio(options)
    receiver = _connect(job, options, ISDBT.radio_rate(options), *radio.open(job.graph))
    job.tell(f"scanning {counted(len(plan), 'channel')}"
             f"{', by their one-seg layers' if options.oneseg else ''}")
    found = False
    for channel, frequency_hz in plan.items():
        place = scan_report.place(channel, frequency_hz)
        try:
            radio.block.set_frequency_hz(frequency_hz - options.offset)
        except ParameterError:
            say(f"warning: left out {place}, which this radio cannot tune to")
            continue
        # The radio streams only while the flowgraph runs, so no sample is from the channel before.
        status = _look(job.graph, radio.block, receiver,
                       lambda now: _has_waited_enough(options, now))
        if radio.failed():
            radio.close()
            raise CommandError(f"the scan ended at {place}")
        if status["layers"]:
            found = True
            yield scan_report.channel_of(status, channel, frequency_hz)
        elif status["mode"]:
            say(f"warning: {place}: {ISDBT.problems(options, status)[0]}")
    if not found:
        say("no channel found; check the antenna, --gain and --region")


def _plan(options: Options) -> dict[Optional[int], float]:
    """The frequency of each channel that a radio is to try."""
    if bool(options.region) == bool(options.freq) or (options.channels and options.freq):
        raise CommandError("a radio needs --region, with or without --channels; or --freq alone")
    if options.freq:
        return {None: options.freq + options.offset}
    channels = options.channels or television_channels.frequencies_hz(options.region)
    return {channel: television_channels.frequency_hz(options.region, channel, "--channels")
            for channel in channels}


def _scan(options: Options, job: Job) -> Iterator[Status]:
    if not radios.is_radio(options.signals[0]):
        if options.channels:
            raise CommandError("--channels is for uhd: and soapy: signals")
        radios.uses_radio(options, sending=False)  # refuses the options of radios
        return _scan_recording(options, job)
    plan = _plan(options)
    # The radio is opened in the middle, since it may not reach the ends.
    options.freq = list(plan.values())[len(plan) // 2] - options.offset
    radios.uses_radio(options, sending=False)
    return _scan_radio(options, job, plan)


def run(options: Options) -> int:
    channels: list[Status] = []
    try:
        for channel in _scan(options, Job(options)):
            if not options.json:
                scan_report.print_table(channel, first=not channels)
            channels.append(channel)
        status = SUCCESS if channels else DATA_LOST
    except KeyboardInterrupt:  # what was found is kept
        status = 128 + signal.SIGINT
    if options.json:
        print(json.dumps(finite({"channels": channels}), indent=2))
    return status
