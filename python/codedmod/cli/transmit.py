# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod tx: data to a signal."""

from typing import Any

from gnuradio import gr

from . import arguments, monitor, pattern, radios, rates
from .arguments import Options
from .console import BAD_USAGE, DATA_LOST, SUCCESS, CommandError, counted, say, with_prefix
from .endpoints import signal_sink
from .files import is_stream
from .intake import Intake, Warnings
from .job import Job
from .systems import System, system_parsers


def add_parser(commands: Any) -> None:
    for system, parser in system_parsers(commands, "tx", "turn data into a signal", run):
        parser.add_argument("data", metavar="DATA",
                            help="a file, - for stdin, udp://HOST:PORT to listen on, or test: for "
                            "the test pattern")
        parser.add_argument("signals", metavar="SIGNAL", nargs="+",
                            help="a recording, a radio, or - for stdout; one for each antenna")
        system.add_tx_options(parser)
        parser.add_argument("--live", action="store_true",
                            help="send what comes at once, and a transport stream at its own pace; "
                            "a radio or udp:// implies it")
        parser.add_argument("--loop", action="store_true", help="repeat the file until Ctrl-C")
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
        back.append(head(gr.sizeof_gr_complex, round(min(options.seconds * rate, 2 ** 63))))
    return back


def run(options: Options) -> int:
    system: System = options.system
    job = Job(options)
    log = monitor.Monitor(options, job.files)
    system.choose_frequency(options)
    on_air, testing = radios.uses_radio(options, sending=True), pattern.is_pattern(options)
    intake = None if testing else Intake(options, job.files, on_air)
    sources: list[Any] = intake.sources if intake else [pattern.PatternSource(options, on_air)]
    rate = options.rate or system.usual_rate(options)
    own_rate = system.own_rate(options, rate)
    transmitter = system.transmitter(options, own_rate)
    transmitter.intake.set_log_level("off")  # the command says it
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

    if intake:
        intake.connect(job.graph, transmitter)
    else:
        job.graph.connect(*sources[0].open(job.graph), transmitter)
    # Where no radio sets the pace, a live signal would fill its file or pipe as fast as it can.
    paced = (intake and intake.runs_by_itself) or (options.live
                                                   and any(map(is_stream, options.signals)))
    ports = radio.open(job.graph) if radio else [sink.open(rate if paced else 0) for sink in sinks]
    for antenna, (back, port) in enumerate(zip(backs, ports)):
        job.graph.connect((transmitter, antenna), *back, port)

    warnings = Warnings(options, transmitter, sources)

    def figures() -> dict[str, Any]:
        return {"bytes_sent": sum(source.block.items() for source in sources),
                "samples": sinks[0].block.items(), **warnings.totals(),
                **(radio.totals() if radio else {})}

    with log.watching(figures, warnings.check):
        job.run(sources, sinks, radio.status_line if radio else None,
                endless=not intake or intake.endless,
                drains=not (intake and intake.plays_files),
                # The pauses between live bursts have no samples by which to count.
                seconds=options.seconds if options.live and system.sends_bursts else None)
    warnings.check(final=True)
    totals = figures()

    sent = "the test pattern" if testing else counted(totals["bytes_sent"], "byte")
    samples, died = totals["samples"], radio and radio.failed()
    if not died:
        job.tell(f"sent {sent} as {counted(samples, 'sample')}: "
                 f"{samples / rate:.3g} s at {with_prefix(rate, 'sample/s')}"
                 + (f", with a gain of {totals['gain_db']:g} dB" if radio else ""))
    if totals.get("underruns"):
        say(f"warning: the signal has gaps from {counted(totals['underruns'], 'underrun')}; "
            "lower the rate or the computer's load")
    return job.finish(BAD_USAGE if died else DATA_LOST if warnings.dropped() else SUCCESS,
                      {"system": system.name, "sample_rate": rate, **totals})
