# SPDX-License-Identifier: GPL-3.0-or-later
"""Faults that users reported in other modules, tried on every system.

The reports that need more of a set-up are tested elsewhere:

    gain steps, dropped samples, restarts       test_soak.py
    burst tags and underruns                    test_radios.py
    imports after installing                    test_install.py
    examples against the installed module       test_examples.py
    unsupported parameters                      test_grc.py
    a block that fails ends the flowgraph       test_isdbt.py, test_command.py
    ISDB-T: unknown guards, reasons, one-seg    test_isdbt_captures.py
    ISDB-T: every kind of setting               lib/qa/isdbt/reception_test.cc
    Viterbi errors at chunk edges               lib/qa/convolutional
    SIMD at odd lengths and alignments          each kernel's tests in lib/qa
"""

import gc
import os
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, codedmod, gr
from gnuradio.codedmod.antennas import connect_all

from file_radio import PACKET, data_for, has_arrived
from helpers import (BURST_SYSTEMS, SYSTEMS, assert_alike, command, load_json, noise, random_bytes,
                     refused, run_blocks, run_graph)

every_system = pytest.mark.parametrize("system", SYSTEMS)
RATES = {"link": 8e6, "isdbt": codedmod.ISDBT_SAMPLE_RATE}


def tx(system, signal, options=""):
    return f"tx {system} data {signal} {'/dev/null' * (system == 'diversity')} {options}"


def send(system, data, options=""):
    Path("data").write_bytes(data)
    return command(tx(system, "-", options)).stdout


@every_system
def test_an_inverted_spectrum_decodes_to_the_last_byte(system):
    signal = np.frombuffer(send(system, data_for(system)), np.complex64)
    command(f"rx {system} - out --stats stats.json", stdin=signal.conj().tobytes())
    assert has_arrived(system, "out") and load_json("stats.json")["inverted"]


@every_system
def test_dc_tones_and_noise_give_nothing_and_one_line_that_says_so(system):
    tone = np.exp(0.3j * np.arange(1 << 20))
    signal = np.concatenate([np.ones(1 << 20), tone, tone + 0.1 * noise(1 << 20), noise(1 << 20)])
    result = command(f"rx {system} - - --stats stats.json", status=1,
                     stdin=signal.astype(np.complex64).tobytes())
    triggers = ("frames_found", "bursts_found", "headers_unreadable", "tmcc_good", "tmcc_failed")
    assert {count for key, count in load_json("stats.json").items() if key in triggers} == {0}
    assert not result.stdout and result.stderr.count("\n") == 1 and ": no " in result.stderr


@every_system
def test_too_low_a_rate_is_refused_with_the_one_that_is_needed(system):
    noise(100).tofile("x.cf32")
    own = {"link": "--link-rate 8M", "isdbt": ""}.get(system, "--symbol-rate 3M")
    refused(f"rx {system} x.cf32 out --rate 3M {own}", "at least")


@every_system
def test_a_full_disk_is_a_message_at_both_ends(system):
    signal = send(system, data_for(system))
    refused(tx(system, "/dev/full", "--format cf32"), "No space left")
    refused(f"rx {system} - /dev/full", "No space left", stdin=signal)


@every_system
def test_a_closed_pipe_is_a_message_at_both_ends(system):
    signal = send(system, data_for(system))
    closed, pipe = os.pipe()
    os.close(closed)
    with open(pipe, "wb") as output:
        refused(tx(system, "-"), "Broken pipe", stdout=output)
        refused(f"rx {system} - -", "Broken pipe", stdin=signal, stdout=output)


@pytest.mark.parametrize("system, options, noise_rms", [
    ("link", "--profile classic", 0.11), ("link", "--profile ldpc-32", 0.02),
    ("packet", "", 0.05), ("stepped", "", 0.01), ("diversity", "--code 16psk", 0.025)])
def test_simd_gives_what_plain_c_gives(system, options, noise_rms, monkeypatch):
    """test_isdbt.py does the same for ISDB-T."""
    def receive():
        receiver = getattr(codedmod, f"{system}_rx")(RATES.get(system, 1e6))
        return run_blocks(signal, receiver), receiver.status()

    signal = np.frombuffer(send(system, data_for(system), options), np.complex64)
    signal = signal * np.exp(1e-3j * np.arange(len(signal))) + noise_rms * noise(len(signal))
    fast = receive()
    monkeypatch.setenv("CODEDMOD_SIMD", "c")
    assert fast[0]
    assert_alike(receive(), fast)


@every_system
def test_the_output_is_the_same_however_the_stream_is_cut(system):
    signal = np.frombuffer(send(system, data_for(system)), np.complex64)
    whole, cut = (run_blocks(signal, getattr(codedmod, f"{system}_rx")(RATES.get(system, 1e6)),
                             max_items=items) for items in (10_000_000, 8209))
    assert whole == cut and (PACKET if system == "isdbt" else data_for(system)) in cut


@pytest.mark.parametrize("system", BURST_SYSTEMS)
def test_the_longest_packet_survives_a_clock_offset(system):
    data = random_bytes(65535)
    signal = command("channel - - --rate 1M --ppm 100 --cfo 500",
                     stdin=send(system, data, "--packet-bytes 65535")).stdout
    assert command(f"rx {system} - -", stdin=signal).stdout == data


@pytest.mark.parametrize("system", BURST_SYSTEMS)
def test_every_short_length_arrives_back_to_back(system):
    def signal_of(piece):
        graph, sinks = gr.top_block(), [blocks.vector_sink_c(), blocks.vector_sink_c()]
        transmitter = getattr(codedmod, f"{system}_tx")()
        graph.connect(blocks.vector_source_b(list(piece)), transmitter, sinks[0])
        if system == "diversity":
            graph.connect((transmitter, 1), sinks[1])
        run_graph(graph)
        return sinks[0].data()

    pieces = [random_bytes(count, count) for count in range(1, 70)]
    signal = np.concatenate([signal_of(piece) for piece in pieces])
    assert run_blocks(signal, getattr(codedmod, f"{system}_rx")(1e6)) == b"".join(pieces)


@every_system
def test_endless_failures_are_a_few_lines(system):
    data = 2000 * PACKET if system == "isdbt" else random_bytes(200_000)
    options = "--packet-bytes 500" * (system in BURST_SYSTEMS)
    signal = np.frombuffer(send(system, data, options), np.complex64).copy()
    level, period = {"link": (1, 1500), "isdbt": (0.25, 1500)}.get(system, (3, 2900))
    jammed = np.arange(len(signal)) % period >= period - 400  # too long to be taken for pulses
    signal += level * noise(len(signal)) * jammed
    assert command(f"rx {system} - out", status=1, stdin=signal.tobytes()).stderr.count("\n") <= 4


@every_system
def test_a_flowgraph_that_has_run_is_freed(system):
    def buffers():
        gc.collect()
        return sum(line.split()[1].endswith("s") for line in open("/proc/self/maps"))  # shared

    before = buffers()
    graph, store = gr.top_block(), blocks.message_debug()
    transmitter, receiver = (getattr(codedmod, f"{system}_{end}")() for end in ("tx", "rx"))
    connect_all(graph, blocks.vector_source_b(list(10 * PACKET)), transmitter,
                codedmod.antenna_channel(1e6, transmitter.output_signature().max_streams()),
                receiver, blocks.null_sink(1))
    graph.msg_connect(receiver, "status", store, "store")
    del transmitter, receiver  # the flowgraph alone must keep them alive
    run_graph(graph)
    assert store.num_messages() and buffers() > before
    del graph, store
    assert buffers() <= before
