# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod demo: a picture through transmitter, channel and receiver."""

from typing import Any

import numpy as np
import pmt
from gnuradio import gr

from ..antennas import antenna_channel, connect_all
from .arguments import Options, number
from .console import DATA_LOST, SUCCESS, counted, with_prefix
from .files import Files
from .picture import draw_picture
from .systems import SYSTEMS


def add_parser(commands: Any) -> None:
    summary = "send a picture through a simulated channel, check it, and save the plots"
    parser = commands.add_parser("demo", help=summary, description=summary)
    parser.set_defaults(run=run)
    parser.add_argument("system", metavar="SYSTEM", nargs="?", choices=SYSTEMS, default="link",
                        help=f"one of {', '.join(SYSTEMS)} (default: link)")
    parser.add_argument("--cn", type=number, metavar="DB", help="try another C/N")
    parser.add_argument("-o", "--output", metavar="PNG", default="codedmod-demo.png",
                        help="where the plots go (default: codedmod-demo.png)")


def describe(settings: dict[str, Any]) -> str:
    parts = [f"{settings['radios']} radios", f"C/N {settings['cn_db']:g} dB"]
    parts += [f"echo {echo[1]:g} dB at {echo[0]:g} µs" for echo in settings.get("echoes", ())]
    if "fading" in settings:
        parts.append(f"{settings['fading']} fading")
    parts.append(f"offsets {with_prefix(settings.get('frequency_offset_hz', 0), 'Hz')} and "
                 f"{settings.get('clock_offset_ppm', 0):g} ppm")
    return ", ".join(parts)


def _plots(store: Any) -> list[np.ndarray]:
    return [np.array(pmt.c32vector_elements(pmt.cdr(store.get_message(index))))
            for index in range(store.num_messages())]


def run(options: Options) -> int:
    from gnuradio import blocks as stock  # these are slow to import
    from .fades import Turns
    from .figure import SPECTRUM_BINS, render

    system = SYSTEMS[options.system]
    tx_options, rx_options = system.default_options(system.demo_options)
    rate = system.own_rate(tx_options, system.default_rate)
    bandwidth = system.bandwidth_hz(tx_options, rate)
    settings: dict[str, Any] = system.demo_channel | {"radios": system.demo_radios}
    if options.cn is not None:
        settings["cn_db"] = options.cn
    sending = [system.transmitter(tx_options, rate), *system.simulated_antennas(tx_options)]
    antennas = sending[-1].output_signature().max_streams()
    model = antenna_channel(rate, antennas, bandwidth_hz=bandwidth, **settings)
    files = Files()
    output = files.output(options.output)
    files.open_outputs()

    def show(line: str) -> None:
        if not output.is_stdout:
            print(line)

    picture = draw_picture()
    show(f"Sending a picture of {counted(picture.size, 'byte')} over {system.name}")
    show(f"Channel:  {describe(settings)}")
    receiver = system.receiver(rx_options, rate, 1)
    samples, data = stock.vector_sink_c(SPECTRUM_BINS), stock.vector_sink_b()
    points, response = stock.message_debug(), stock.message_debug()
    graph = gr.top_block()
    connect_all(graph, stock.vector_source_b(list(system.pack(picture.tobytes()))), *sending,
                model, receiver, data)
    graph.connect(model, stock.stream_to_vector(gr.sizeof_gr_complex, SPECTRUM_BINS),
                  stock.keep_one_in_n(gr.sizeof_gr_complex * SPECTRUM_BINS, 11), samples)
    graph.msg_connect(receiver, "points", points, "store")
    graph.msg_connect(receiver, "channel", response, "store")
    turns = Turns(graph, sending[-1], model) if antennas > 1 else None
    graph.run()

    status = receiver.status()
    received = system.unpack(bytes(data.data()))
    intact = received == picture.tobytes()
    verdict = "The picture arrived intact" if intact else "The picture did not arrive intact"
    show(f"Receiver: {system.summary(status) if system.found_signal(status) else 'no signal'}")
    shown = np.frombuffer(received.ljust(picture.size, b"\0"), np.uint8, picture.size)
    output.write(render(
        title=f"codedmod {system.name}: {describe(settings)}", verdict=verdict,
        samples=np.array(samples.data()), rate=rate, bandwidth_hz=bandwidth,
        responses=_plots(response), points=_plots(points), picture=shown.reshape(picture.shape),
        fades=turns.fades(rate) if turns else None))
    show(f"{verdict}. The plots are in {output.name}")
    return SUCCESS if intact else DATA_LOST
