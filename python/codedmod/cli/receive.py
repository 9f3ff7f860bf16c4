# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod rx: a signal to data."""

import math
from typing import Any, Optional

from .. import _blocks as blocks
from . import arguments, probe, radios, rates
from .arguments import Options
from .console import DATA_LOST, SUCCESS, CommandError, counted, say, with_prefix
from .endpoints import data_sink, known_rate, require_channels, signal_source
from .job import Job
from .systems import Status, System, system_parsers


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "rx", "turn a signal back into data", run):
        parser.add_argument("signals", metavar="SIGNAL", nargs="+",
                            help="a recording, a radio, or - for stdin; one for each antenna")
        parser.add_argument("data", metavar="DATA", help="a file, or - for stdout")
        system.add_rx_options(parser)
        arguments.add_rate(parser, system.default_rate)
        arguments.add_offset(parser)
        arguments.add_input_format(parser)
        parser.add_argument("--gui", action="store_true",
                            help="show the spectrum, the constellation and the status")
        arguments.add_reporting(parser)
        radios.add_options(parser, sending=False)


def _front(options: Options, rate: float, own_rate: float) -> list[Any]:
    """What stands between one antenna's signal and the receiver."""
    width = options.system.width_hz(options, own_rate)
    shift = rates.shifter(-options.offset, rate, width, options.flags)
    return [*([blocks.dc_remover()] if shift else []), *shift,
            *rates.converter(rate, own_rate, width)]


def _own_rate(options: Options, source: Any, rate: float) -> float:
    """A recording at an unusual rate may hold a signal made at that rate, or at the usual one."""
    system: System = options.system
    choices = {system.own_rate(options, rate): None,
               system.own_rate(options, system.usual_rate(options)): None}
    near = [own for own in choices if own > rate / rates.MAX_RATIO]
    possible = [own for own in near if rates.holds(rate, width := system.width_hz(options, own))
                and rates.fits(options.offset, rate, width)]
    if not possible:
        return min(near or choices)  # so that the refusal says what the narrowest would need
    if len(possible) == 1 or not system.synchronizer(options, rate):
        return possible[0]
    chains = [_front(options, rate, own) + system.synchronizer(options, own) for own in possible]
    return possible[probe.first_found(source, chains, system.has_synchronized)]


def _open_recordings(options: Options, job: Job) -> tuple[list[Any], Optional[float]]:
    sources = [signal_source(job.files, name, options.format, options.recording_channel)
               for name in options.signals]
    rate = known_rate(options.rate, sources)
    if not rate and options.offset:
        raise CommandError("--offset needs the recording's sample rate; give --rate")
    if not rate and getattr(options, "oneseg", False) and sources[0].layout.datatype == "cu8":
        raise CommandError(f"{sources[0].file.name} does not say its sample rate; give --rate")
    return sources, rate


def run(options: Options) -> int:
    system: System = options.system
    job = Job(options)
    system.choose_frequency(options)
    sinks = [data_sink(job.files, name) for name in (options.data, *system.more_data(options))]
    window = job.make_window(f"codedmod rx {system.name}") if options.gui else None
    radio = None
    sources: list[Any]
    if radios.uses_radio(options):
        wanted = options.rate or system.radio_rate(options)
        radio = radios.Radio(options, False, wanted)
        sources, rate, assumed = [radio], radio.rate, False
        own_rate = system.own_rate(options, rate if options.resamples else wanted)
    else:
        sources, given = _open_recordings(options, job)
        rate, assumed = given or system.usual_rate(options), not given
        own_rate = (system.own_rate(options, rate) if options.resamples
                    else _own_rate(options, sources[0], rate))
    antennas = require_channels(sources, system.rx_antennas, f"rx {system.name}")
    fronts = [_front(options, rate, own_rate) for _ in range(antennas)]
    receiver = system.receiver(options, own_rate, antennas)
    job.files.open_outputs()

    ports = [port for source in sources for port in source.open(job.graph)]
    for antenna, (port, front) in enumerate(zip(ports, fronts)):
        job.graph.connect(port, *front, (receiver, antenna))
    for stream, sink in enumerate(sinks):
        job.graph.connect((receiver, stream), sink.open())
    if window:
        window.watch(job.graph, ports[0], receiver, rate, options.freq or 0)
    job.run(sources, sinks, lambda: system.status_line(receiver.status())
            + (f"; {radio.status_line()}" if radio else ""), endless=bool(radio))

    status = _as_read(receiver.status(), sources) | (radio.totals() if radio else {})
    problems = system.problems(options, status)
    if assumed and problems and problems[0].startswith("no "):
        problems[0] += f" (without --rate, the rate was taken as {with_prefix(rate, 'sample/s')})"
    if options.offset and not system.found_signal(status):
        problems[0] += "; if I and Q are swapped, negate --offset"
    for sink in sinks:
        if not problems:
            sink.file.cut()  # an empty file may have been sent
        elif not sink.block.items() and sink.file.size():
            problems[-1] += f"; {sink.file.name} is left as it was"
    _report(job, system, status, sinks, problems)
    return job.finish(DATA_LOST if problems else SUCCESS,
                      {"system": system.name, "sample_rate": rate, **status})


def _as_read(status: Status, sources: list[Any]) -> Status:
    """A receiver counts its samples after any resampling; the user knows those of the input."""
    read = min(source.block.items() for source in sources)
    bad = math.ceil(status["bad_samples"] * read / max(status["samples"], 1))
    return status | {"samples": read, "bad_samples": bad}


def _report(job: Job, system: System, status: Status, sinks: list[Any],
            problems: list[str]) -> None:
    if status["bad_samples"]:
        say(f"warning: {status['bad_samples']:,} of {counted(status['samples'], 'sample')} were "
            "NaN or absurdly large, and were taken as zero; check the sample format")
    if status.get("overflows"):
        say(f"warning: the radio dropped samples in {counted(status['overflows'], 'overflow')}; "
            "lower the rate or the computer's load")
    if system.found_signal(status):
        written = " and ".join(counted(sink.block.items(), "byte") for sink in sinks)
        job.tell(f"wrote {written}; {system.summary(status)}")
    for problem in problems:
        say(problem)
