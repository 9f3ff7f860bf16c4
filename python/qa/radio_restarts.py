# SPDX-License-Identifier: GPL-3.0-or-later
"""A script for test_radios.py: both radio blocks are locked, stopped and run again on DEVICE."""

import sys
import time

from gnuradio import codedmod, gr


def goes_on(graph, progress):
    """Whether there is progress after each way to interrupt the graph."""
    for pause, resume in ((graph.lock, graph.unlock), (lambda: (graph.stop(), graph.wait()),
                                                       graph.start), (graph.stop, graph.wait)):
        wanted, deadline = progress() + 100_000, time.monotonic() + 60
        while progress() < wanted:
            assert time.monotonic() < deadline
            time.sleep(0.01)
        pause()
        resume()


def send(seconds):
    graph = gr.top_block()
    sink = codedmod.radio_sink(sys.argv[1], 3e6, 1e9, seconds=seconds, bursts=True)
    graph.connect(codedmod.pattern_source(), codedmod.packet_tx(), sink)
    return graph, sink


def receive(seconds):
    graph, source = gr.top_block(), codedmod.radio_source(sys.argv[1], 3e6, 1e9, seconds=seconds)
    graph.connect(source, codedmod.packet_rx(), codedmod.pattern_sink())
    return graph, source


make = send if sys.argv[2] == "send" else receive
graph, radio = make(0.2)
for _ in range(2):
    graph.run()
    assert radio.items() == radio.max_items and not radio.status()["radio_silent"]
del graph, radio
graph, radio = make(0)
graph.start()
radio.set_gain_db(76)
assert radio.gain_db == 60
goes_on(graph, radio.items)
