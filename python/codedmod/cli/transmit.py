# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod tx: data to a signal."""

from typing import Any

from . import arguments, radios, rates
from .arguments import Options
from .console import SUCCESS, CommandError, counted, say, with_prefix
from .endpoints import data_source, signal_sink
from .job import Job
from .systems import System, system_parsers


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "tx", "turn data into a signal", run):
        parser.add_argument("data", metavar="DATA", help="a file, or - for stdin")
        parser.add_argument("signals", metavar="SIGNAL", nargs="+",
                            help="a recording, a radio, or - for stdout; one for each antenna")
        system.add_tx_options(parser)
        arguments.add_rate(parser, system.default_rate)
        arguments.add_offset(parser)
        arguments.add_output_format(parser, "--format")
        arguments.add_reporting(parser)
        radios.add_options(parser, sending=True)


def run(options: Options) -> int:
    system: System = options.system
    job = Job(options)
    on_air = radios.uses_radio(options)
    sources = [data_source(job.files, name) for name in (options.data, *system.more_data(options))]
    system.check_data(options, [source.file for source in sources])
    options.live = on_air and any(source.file.size is None for source in sources)
    rate = options.rate or system.usual_rate(options)
    own_rate = system.own_rate(options, rate)
    transmitter = system.transmitter(options, own_rate)
    antennas = transmitter.output_signature().max_streams()
    if len(options.signals) != antennas:
        raise CommandError(f"tx {system.name} makes {counted(antennas, 'signal')}, "
                           f"not {len(options.signals)}; name one for each antenna")

    radio = radios.Radio(options, True, rate) if on_air else None
    rate = radio.rate if radio else rate
    sinks: list[Any] = [radio] if radio else [
        signal_sink(job.files, name, options.format, "--format", rate) for name in options.signals]
    width, bursts = system.width_hz(options, own_rate), on_air and system.sends_bursts
    backs = [[*rates.converter(own_rate, rate, width, bursts),
              *rates.shifter(options.offset, rate, width, options.flags)] for _ in range(antennas)]
    job.files.open_outputs()

    for stream, source in enumerate(sources):
        padding = system.padding(options, stream) if on_air and source.file.size is None else []
        job.graph.connect(*source.open(job.graph), *padding, (transmitter, stream))
    ports = radio.open(job.graph) if radio else [sink.open() for sink in sinks]
    for antenna, (back, port) in enumerate(zip(backs, ports)):
        job.graph.connect((transmitter, antenna), *back, port)
    job.run(sources, sinks, radio.status_line if radio else None)
    totals = system.tx_totals(transmitter) | (radio.totals() if radio else {})

    sent, samples = sum(source.block.items() for source in sources), sinks[0].block.items()
    job.tell(f"sent {counted(sent, 'byte')} as {counted(samples, 'sample')}: "
             f"{samples / rate:.3g} s at {with_prefix(rate, 'sample/s')}"
             + (f", with a gain of {radio.gain:g} dB" if radio else ""))
    if totals.get("underruns"):
        say(f"warning: the signal has gaps from {counted(totals['underruns'], 'underrun')}; "
            "lower the rate or the computer's load")
    return job.finish(SUCCESS, {"system": system.name, "sample_rate": rate, "bytes_sent": sent,
                                "samples": samples, **totals})
