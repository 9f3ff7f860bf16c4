# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod rx: a signal to data."""

import math
from typing import Any

from .. import _blocks as blocks
from . import arguments, monitor, pattern, radios
from .arguments import Options
from .console import BAD_USAGE, DATA_LOST, SUCCESS, CommandError, counted, say
from .endpoints import data_sink, require_channels
from .formats import bits_of
from .job import Job
from .quality import Gauge
from .recorded_input import Recordings, front
from .recorder import Recorder
from .systems import Status, System, Unrecognised, system_parsers


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "rx", "turn a signal back into data", run):
        parser.add_argument("signals", metavar="SIGNAL", nargs="+",
                            help="a recording, a radio, or - for stdin; one for each antenna")
        parser.add_argument("data", metavar="DATA",
                            help="a file, - for stdout, udp://HOST:PORT to send to, or test: to "
                            "check the test pattern")
        parser.add_argument("--ts", action="store_true", dest="ignored_ts",
                            help="as for tx; not needed, since the signal says it")
        system.add_rx_options(parser)
        arguments.add_rate(parser, system.default_rate)
        arguments.add_offset(parser)
        arguments.add_input_format(parser)
        parser.add_argument("--gui", action="store_true",
                            help="show the spectrum, the constellation and the status")
        parser.add_argument("--record", metavar="NAME", help="also keep the samples, as SigMF")
        arguments.add_reporting(parser)
        monitor.add_option(parser)
        radios.add_options(parser, sending=False)


def _open_radio(options: Options) -> tuple[radios.Radio, float]:
    """Also returns the rate of its output, which is the system's own."""
    system: System = options.system
    if options.verify:
        raise CommandError("--verify is for SigMF recordings, not for a radio")
    wanted = options.rate or system.radio_rate(options)
    own_rate = system.radio_rate(options) if options.resamples else system.own_rate(options, wanted)
    return radios.Radio(options, False, own_rate, wanted), own_rate


def run(options: Options) -> int:
    system: System = options.system
    job = Job(options)
    log = monitor.Monitor(options, job.files)
    system.choose_frequency(options)
    testing = pattern.is_pattern(options)
    sinks: list[Any] = [pattern.PatternSink(options)] if testing else [
        data_sink(job.files, name) for name in (options.data, *system.more_data(options))]
    window = job.make_window(f"codedmod rx {system.name}") if options.gui else None
    radio = recordings = None
    sources: list[Any]
    if radios.uses_radio(options, sending=False):
        radio, own_rate = _open_radio(options)
        sources, rate = [radio], radio.rate
    else:
        recordings = Recordings(options, job)
        sources, rate, own_rate = recordings.sources, recordings.rate, recordings.own_rate
    antennas = require_channels(sources, system.rx_antennas, f"rx {system.name}")
    fronts = [[] if radio else front(options, rate, own_rate) for _ in range(antennas)]
    receiver = system.receiver(options, own_rate, antennas)
    recorder = Recorder(options, job.files, radio, rate, antennas) if options.record else None
    job.files.open_outputs()

    ports = [port for source in sources for port in source.open(job.graph)]
    for antenna, (port, stages) in enumerate(zip(ports, fronts)):
        job.graph.connect(port, *stages, (receiver, antenna))
    for stream, sink in enumerate(sinks):
        job.graph.connect((receiver, stream), sink.open())
    meter = None if radio else blocks.level_meter(antennas)
    for observer in filter(None, (meter, recorder and recorder.open())):
        if radio:
            radio.block.connect_raw(observer)
        for antenna, port in enumerate(() if radio else ports):
            job.graph.connect(port, (observer, antenna))
    if window:
        window.watch(job.graph, ports[0], receiver, own_rate if radio else rate,
                     options.freq + options.offset if radio else 0,
                     [radio.block if radio else meter, *([sinks[0].block] if testing else [])],
                     round(system.lead_in_samples * (1 if radio else rate / own_rate)))
    gauge = Gauge(system, radio.block.bits if radio else bits_of(sources[0].layout.datatype))

    def figures() -> Status:
        status = (_as_read(receiver.status(), sources) | (meter.status() if meter else {})
                  | (radio.totals() if radio else {}))
        return pattern.with_failures(status | sinks[0].block.status()) if testing else status

    said: set[str] = set()

    def check(ended: bool = False) -> None:
        if recorder and not ended:
            recorder.check()
        for line in system.warnings(options, receiver.status(), ended):
            if line not in said:
                say(f"warning: {line}")
                said.add(line)

    with log.watching(figures, check):
        job.run(sources, [*sinks, recorder] if recorder else sinks,
                lambda: _status_lines(system, gauge, figures()), endless=bool(radio))

    check(ended=True)
    status = figures()
    problems = (pattern.problems if testing else system.problems)(options, status)
    if recordings and problems and isinstance(problems[0], Unrecognised):
        problems[0] += f" ({recordings.tried()})"
    died = radio and radio.failed()
    if not died or system.found_signal(status):  # or it would blame the frequency
        _report(options, job, gauge, status, [] if testing else sinks, problems)
    for doubt in recordings.doubts(status) if recordings and problems else ():
        say(doubt)
    return job.finish(BAD_USAGE if died else DATA_LOST if problems else SUCCESS,
                      {"system": system.name, "sample_rate": rate, **status})


def _status_lines(system: System, gauge: Gauge, status: Status) -> str:
    lines = [system.status_line(status), gauge.now(status)]
    if "overflows" in status:
        lines[-1] += f"; overflows: {status['overflows']}"
    if "pattern_lock" in status:
        lines.append(pattern.summary(status))
    return "\n".join(lines)


def _as_read(status: Status, sources: list[Any]) -> Status:
    """A receiver counts its samples after any resampling; the user knows those of the input."""
    read = min(source.block.items() for source in sources)
    bad = math.ceil(status["bad_samples"] * read / max(status["samples"], 1))
    return status | {"samples": read, "bad_samples": bad}


def _report(options: Options, job: Job, gauge: Gauge, status: Status, sinks: list[Any],
            problems: list[str]) -> None:
    """`sinks` are those that pass the data on."""
    system: System = options.system
    if options.offset and not system.found_signal(status):
        problems[0] += "; if I and Q are swapped, negate --offset"
    for sink in (sink for sink in sinks if sink.file):
        if not problems:
            sink.file.cut()  # an empty file may have been sent
        elif not sink.block.items() and sink.file.size():
            problems[-1] += f"; {sink.file.name} is left as it was"
    advice = gauge.overall_advice(status) if problems else ""
    if status["bad_samples"]:
        say(f"warning: {status['bad_samples']:,} of {counted(status['samples'], 'sample')} were "
            "NaN or absurdly large, and were taken as zero; check the sample format")
    if status.get("overflows"):
        say(f"warning: the radio dropped samples in {counted(status['overflows'], 'overflow')}; "
            "lower the rate or the computer's load")
    if system.found_signal(status):
        written = " and ".join(counted(sink.block.items(), "byte") for sink in sinks)
        job.tell(f"{f'wrote {written}' if sinks else pattern.summary(status)}; "
                 f"{system.summary(status)}; {gauge.overall(status)}")
    elif "overflows" in status and not advice:
        job.tell(gauge.overall(status))
    for problem in problems:
        say(problem)
    if advice:
        say(advice)
