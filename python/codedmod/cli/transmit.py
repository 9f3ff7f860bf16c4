# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod tx: data to a signal."""

from typing import Any

from . import arguments, rates
from .arguments import Options
from .console import SUCCESS, CommandError, counted, with_prefix
from .endpoints import data_source, signal_sink
from .job import Job
from .systems import System, system_parsers


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "tx", "turn data into a signal", run):
        parser.add_argument("data", metavar="DATA", help="a file, or - for stdin")
        parser.add_argument("signals", metavar="SIGNAL", nargs="+",
                            help="a recording, or - for stdout; one for each antenna")
        system.add_tx_options(parser)
        arguments.add_rate(parser, system.default_rate)
        arguments.add_output_format(parser, "--format")
        arguments.add_reporting(parser)


def run(options: Options) -> int:
    system: System = options.system
    job = Job(options)
    sources = [data_source(job.files, name) for name in (options.data, *system.more_data(options))]
    system.check_data(options, [source.file for source in sources])
    rate = options.rate or system.usual_rate(options)
    own_rate = system.own_rate(options, rate)
    transmitter = system.transmitter(options, own_rate)
    antennas = transmitter.output_signature().max_streams()
    if len(options.signals) != antennas:
        raise CommandError(f"tx {system.name} makes {counted(antennas, 'signal')}, "
                           f"not {len(options.signals)}; name one for each antenna")
    converters = [rates.converter(own_rate, rate, system.bandwidth_hz(options, own_rate))
                  for _ in options.signals]

    sinks = [signal_sink(job.files, name, options.format, "--format", rate)
             for name in options.signals]
    job.files.open_outputs()

    for stream, source in enumerate(sources):
        job.graph.connect(*source.open(job.graph), (transmitter, stream))
    for antenna, (converter, sink) in enumerate(zip(converters, sinks)):
        job.graph.connect((transmitter, antenna), *converter, sink.open())
    job.run(sources, sinks)
    totals = system.tx_totals(transmitter)

    sent, samples = sum(source.block.items() for source in sources), sinks[0].block.items()
    job.tell(f"sent {counted(sent, 'byte')} as {counted(samples, 'sample')}: "
             f"{samples / rate:.3g} s at {with_prefix(rate, 'sample/s')}")
    return job.finish(SUCCESS, {"system": system.name, "sample_rate": rate, "bytes": sent,
                                "samples": samples, **totals})
