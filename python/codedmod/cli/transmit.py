# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod tx: data to a signal."""

from typing import Any

from gnuradio import gr

from . import arguments, monitor, pattern, radios, rates
from .arguments import Options
from .console import BAD_USAGE, SUCCESS, CommandError, counted, say, with_prefix
from .endpoints import data_source, signal_sink
from .job import Job
from .systems import System, system_parsers


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "tx", "turn data into a signal", run):
        parser.add_argument("data", metavar="DATA",
                            help="a file, - for stdin, or test: for the test pattern")
        parser.add_argument("signals", metavar="SIGNAL", nargs="+",
                            help="a recording, a radio, or - for stdout; one for each antenna")
        system.add_tx_options(parser)
        arguments.add_rate(parser, system.default_rate)
        arguments.add_offset(parser)
        arguments.add_output_format(parser, "--format")
        parser.add_argument("--seconds", type=arguments.positive,
                            help="end the signal after so long (default: with the data)")
        arguments.add_reporting(parser)
        monitor.add_option(parser)
        radios.add_options(parser, sending=True)


def _back(options: Options, own_rate: float, rate: float) -> list[Any]:
    """What stands between one antenna's signal and its file. A radio has the same inside."""
    width = options.system.width_hz(options, own_rate)
    back = [*rates.converter(own_rate, rate, width),
            *rates.shifter(options.offset, rate, width, options.flags)]
    if options.seconds:
        from gnuradio.blocks import head  # slow to import
        back.append(head(gr.sizeof_gr_complex, min(round(options.seconds * rate), 2 ** 63)))
    return back


def run(options: Options) -> int:
    system: System = options.system
    job = Job(options)
    log = monitor.Monitor(options, job.files)
    on_air, testing = radios.uses_radio(options, sending=True), pattern.is_pattern(options)
    sources: list[Any]
    if testing:
        sources = [pattern.PatternSource(options, on_air)]
    else:
        sources = [data_source(job.files, name)
                   for name in (options.data, *system.more_data(options))]
        system.check_data(options, [source.file for source in sources])
        options.live = on_air and any(source.file.size is None for source in sources)
    rate = options.rate or system.usual_rate(options)
    own_rate = system.own_rate(options, rate)
    transmitter = system.transmitter(options, own_rate)
    antennas = transmitter.output_signature().max_streams()
    if len(options.signals) != antennas:
        raise CommandError(f"tx {system.name} makes {counted(antennas, 'signal')}, "
                           f"not {len(options.signals)}; name one for each antenna")

    radio = radios.Radio(options, True, own_rate, rate) if on_air else None
    rate = radio.rate if radio else rate
    sinks: list[Any] = [radio] if radio else [
        signal_sink(job.files, name, options.format, "--format", rate) for name in options.signals]
    backs = [[] if radio else _back(options, own_rate, rate) for _ in range(antennas)]
    if testing:
        sources[0].radio = radio
    job.files.open_outputs()

    for stream, source in enumerate(sources):
        padding = (system.padding(options, stream)
                   if options.live and source.file.size is None else [])
        job.graph.connect(*source.open(job.graph), *padding, (transmitter, stream))
    ports = radio.open(job.graph) if radio else [sink.open() for sink in sinks]
    for antenna, (back, port) in enumerate(zip(backs, ports)):
        job.graph.connect((transmitter, antenna), *back, port)

    def figures() -> dict[str, Any]:
        return {"bytes_sent": sum(source.block.items() for source in sources),
                "samples": sinks[0].block.items(), **(radio.totals() if radio else {})}

    with log.watching(figures):
        job.run(sources, sinks, radio.status_line if radio else None, endless=testing)
    totals = system.tx_totals(transmitter) | figures()

    sent = "the test pattern" if testing else counted(totals["bytes_sent"], "byte")
    samples, died = totals["samples"], radio and radio.failed()
    if not died:
        job.tell(f"sent {sent} as {counted(samples, 'sample')}: "
                 f"{samples / rate:.3g} s at {with_prefix(rate, 'sample/s')}"
                 + (f", with a gain of {totals['gain_db']:g} dB" if radio else ""))
    if totals.get("underruns"):
        say(f"warning: the signal has gaps from {counted(totals['underruns'], 'underrun')}; "
            "lower the rate or the computer's load")
    return job.finish(BAD_USAGE if died else SUCCESS,
                      {"system": system.name, "sample_rate": rate, **totals})
