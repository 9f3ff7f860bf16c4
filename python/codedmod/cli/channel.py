# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod channel: a signal through a simulated radio channel."""

import os
from typing import Any, Iterator

from .. import _blocks as blocks
from ..channel_model import FADING_PATHS, channel
from . import arguments, faults
from .arguments import Options, number, positive
from .console import SUCCESS, CommandError, counted, with_prefix
from .endpoints import Source, known_rate, require_channels, signal_sink, signal_source
from .files import Input
from .job import Job
from .systems import SYSTEMS

DEFAULT_RATE = 8e6
SURVEY_PIECES, PIECE_SAMPLES = 128, 8192
MAX_SILENT_BYTES = 1 << 25  # that a pipe may begin with; they are held in memory
PAUSE_SAMPLES = 128  # of silence, with which a live transmitter ends a burst
PAUSE_SECONDS = 0.2  # longer than a busy computer keeps a steady source waiting

echo = faults.numbers("MICROSECONDS,DB[,DEGREES]", "20,-3")


def add_parser(commands: Any) -> None:
    summary = "add noise, echoes, fading, offsets, interference and radios' faults to a signal"
    parser = commands.add_parser("channel", help=summary, description=summary)
    parser.set_defaults(run=run)
    parser.add_argument("input", metavar="IN", help="a recording, or - for stdin")
    parser.add_argument("output", metavar="OUT", help="a recording, or - for stdout")

    add = parser.add_argument_group("noise").add_argument
    add("--cn", "--esn0", type=number, metavar="DB",
        help="C/N in the occupied band, which for a single carrier is Es/N0 (default: no noise)")
    add("--bandwidth", type=positive, metavar="HZ",
        help="the occupied band, or the symbol rate (default: measured)")
    add("--signal-power", type=positive, metavar="POWER",
        help="the input's mean power, where full scale is 1 (default: measured)")
    add("--seed", type=int, default=1, metavar="N", help="of all that is random (default: 1)")

    add = parser.add_argument_group("amplifier (Rapp's model)").add_argument
    add("--backoff", type=number, metavar="DB",
        help="saturated power over the input's mean power, -20 to 60 (default: no amplifier)")
    add("--smoothness", type=number, metavar="P",
        help="0.5 to 100, which is nearly a hard limit (default: 3)")

    add = parser.add_argument_group("paths").add_argument
    add("--echo", type=echo, action="append", default=[], metavar="US,DB[,DEG]",
        help="an echo's delay in microseconds, its gain and its phase; may be repeated")
    add("--fading", choices=FADING_PATHS, default="none",
        help="rayleigh: flat; tu6: six-path typical urban")
    add("--doppler", type=number, metavar="HZ", help="the fading's largest shift (default: 10)")
    add("--delay", type=number, default=0, metavar="SAMPLES", help="may be fractional")

    add = parser.add_argument_group("offsets and level").add_argument
    add("--cfo", type=number, default=0, metavar="HZ", help="carrier frequency offset")
    add("--ppm", type=number, default=0, help="sample clock offset; positive: a fast transmitter")
    add("--invert", action="store_true", help="mirror the spectrum")
    add("--dc", type=complex, default=0, metavar="LEVEL", help="such as 0.1 or 0.1+0.05j")
    add("--gain", type=number, default=0, metavar="DB", help="of signal, noise and DC alike")
    faults.add_options(parser)

    arguments.add_rate(parser, DEFAULT_RATE)
    arguments.add_input_format(parser)
    arguments.add_output_format(parser, "--output-format")
    arguments.add_reporting(parser)


def _spread_pieces(source: Source, stride: int, pieces: int) -> Iterator[bytes]:
    """About so many pieces, evenly spread over a file; all of a short one."""
    hop = max(PIECE_SAMPLES, (source.total or 0) // pieces) * stride
    for start, length in source.layout.extents:
        for offset in range(0, length, hop):
            count = min(PIECE_SAMPLES, (length - offset) // stride)
            yield os.pread(source.file.descriptor, count * stride, start + offset)


def _read_until_pause(file: Input, count: int, stride: int) -> bytes:
    """As read_head(), but a lone burst must not wait for more to come."""
    known, silence = len(file.head), bytes(PAUSE_SAMPLES * stride)
    while len(file.head) < count:
        length = len(file.head)
        pauses = length > known and length % stride == 0 and file.head.endswith(silence)
        if (pauses and not file.has_come(PAUSE_SECONDS)) or not file.read_some(count - length):
            break
    return bytes(file.head[known:])


def survey(source: Source) -> tuple[float, float]:
    """The signal's power and occupied share, from about a million samples. Power 0 is silence."""
    layout = source.layout
    stride = blocks.sample_bytes(layout.datatype) * layout.channels

    def measure(data: bytes) -> tuple[float, float]:
        power, occupied = blocks.survey_signal(
            blocks.decode_samples(data, layout.datatype, layout.channels, source.channels[0]))
        return power, occupied

    wanted = SURVEY_PIECES * PIECE_SAMPLES * stride
    if not layout.extents:
        file = source.file
        result = measure(bytes(file.head) + _read_until_pause(file, wanted, stride))
        while not result[0] and len(file.head) < MAX_SILENT_BYTES:
            if not (more := _read_until_pause(file, len(file.head) + wanted, stride)):
                break
            result = measure(more)
        return result

    result = measure(b"".join(_spread_pieces(source, stride, SURVEY_PIECES)))
    if not result[0]:  # a short burst may lie between the pieces
        every_piece = _spread_pieces(source, stride, source.total or 1)
        loud = (piece for piece in every_piece if piece.count(0) < len(piece))
        result = measure(b"".join(piece for _, piece in zip(range(SURVEY_PIECES), loud)))
    return result


def check_effects(options: Options) -> None:
    """Refuses a setting of an effect that is switched off."""
    if options.doppler is not None and options.fading == "none":
        raise CommandError("--doppler needs --fading rayleigh or --fading tu6")
    if options.smoothness is not None and options.backoff is None:
        raise CommandError("--smoothness needs --backoff")


def _assumed_rate() -> str:
    """A raw recording does not say its rate, and `tx` has another default for some systems."""
    others: dict[float, list[str]] = {}
    for system in SYSTEMS.values():
        if system.default_rate != DEFAULT_RATE:
            others.setdefault(system.default_rate, []).append(system.name)
    mends = "".join(f"; give --rate {rate / 1e6:.7g}M after a plain tx {'|'.join(names)}"
                    for rate, names in others.items())
    return f"without --rate, the rate is taken as {with_prefix(DEFAULT_RATE, 'sample/s')}{mends}"


def run(options: Options) -> int:
    check_effects(options)
    job = Job(options)
    source = signal_source(job.files, options.input, options.format, options.recording_channel,
                           options.verify)
    require_channels([source], range(1, 2), "channel")
    rate = known_rate(options.rate, [source]) or DEFAULT_RATE
    sink = signal_sink(job.files, options.output, options.output_format, "--output-format", rate)
    dirt = faults.settings(options)
    model = channel(
        rate, cn_db=options.cn, echoes=options.echo, fading=options.fading,
        doppler_hz=faults.doppler_hz(options), frequency_offset_hz=options.cfo,
        clock_offset_ppm=options.ppm, delay_samples=options.delay, gain_db=options.gain,
        dc=options.dc, invert=options.invert, backoff_db=options.backoff,
        smoothness=3 if options.smoothness is None else options.smoothness, seed=options.seed)

    power, bandwidth = options.signal_power, options.bandwidth
    needs_power = options.cn is not None or options.backoff is not None or dirt
    if (needs_power or options.echo) and not (power and bandwidth):
        measured_power, occupied = survey(source)
        power, bandwidth = power or measured_power, bandwidth or occupied * rate
        if (options.cn is not None or dirt) and not measured_power:
            raise CommandError(f"{source.file.name} has no signal to measure the levels against; "
                               "give --signal-power and --bandwidth")
    model.set_signal_power(power)
    model.set_bandwidth_hz(bandwidth)
    model.set_faults(**dirt)
    job.files.open_outputs()
    if not (options.rate or source.layout.rate) and (
            options.cfo or options.echo or dirt or options.fading != "none"
            or ".sigmf" in options.output):
        job.tell(_assumed_rate())

    job.graph.connect(*source.open(job.graph), model, sink.open())
    job.run([source], [sink])

    samples = sink.block.items()
    noise = "" if options.cn is None else (
        f"; C/N {options.cn:g} dB in {with_prefix(bandwidth, 'Hz')}, signal power {power:.3g}")
    job.tell(f"wrote {counted(samples, 'sample')} at {with_prefix(rate, 'sample/s')}{noise}")
    return job.finish(SUCCESS, {"sample_rate": rate, "samples": samples, "cn_db": options.cn,
                                "signal_power": power, "bandwidth_hz": bandwidth,
                                "seed": options.seed})
