# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod rx: a signal to data."""

from typing import Any

from . import arguments, rates
from .arguments import Options
from .console import DATA_LOST, SUCCESS, counted, say
from .endpoints import data_sink, require_channels, signal_rate, signal_source
from .job import Job
from .systems import System, system_parsers


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "rx", "turn a signal back into data", run):
        parser.add_argument("signals", metavar="SIGNAL", nargs="+",
                            help="a recording, or - for stdin; one for each antenna")
        parser.add_argument("data", metavar="DATA", help="a file, or - for stdout")
        system.add_rx_options(parser)
        arguments.add_rate(parser, system.default_rate)
        arguments.add_input_format(parser)
        arguments.add_reporting(parser)


def run(options: Options) -> int:
    system: System = options.system
    job = Job(options)
    sinks = [data_sink(job.files, name) for name in (options.data, *system.more_data(options))]
    sources = [signal_source(job.files, name, options.format, options.recording_channel)
               for name in options.signals]
    antennas = require_channels(sources, system.rx_antennas, f"rx {system.name}")
    rate = signal_rate(options.rate, sources, system.usual_rate(options))
    own_rate = system.own_rate(options, rate)
    converters = [rates.converter(rate, own_rate, system.bandwidth_hz(options, own_rate))
                  for _ in range(antennas)]
    receiver = system.receiver(options, own_rate, antennas)
    job.files.open_outputs()

    ports = [port for source in sources for port in source.open(job.graph)]
    for antenna, (port, converter) in enumerate(zip(ports, converters)):
        job.graph.connect(port, *converter, (receiver, antenna))
    for stream, sink in enumerate(sinks):
        job.graph.connect((receiver, stream), sink.open())
    job.run(sources, sinks, lambda: system.status_line(receiver.status()))

    status = receiver.status()
    if status["bad_samples"]:
        say(f"warning: {status['bad_samples']:,} of {counted(status['samples'], 'sample')} were "
            "NaN or absurdly large, and were taken as zero; check the sample format")
    if system.found_signal(status):
        written = " and ".join(counted(sink.block.items(), "byte") for sink in sinks)
        job.tell(f"wrote {written}; {system.summary(status)}")
    problems = system.problems(options, status)
    for problem in problems:
        say(problem)
    return job.finish(DATA_LOST if problems else SUCCESS,
                      {"system": system.name, "sample_rate": rate, **status})
