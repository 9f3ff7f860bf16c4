# SPDX-License-Identifier: GPL-3.0-or-later
"""The single-carrier transmitters change their codes while they run."""

import time

import pmt
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import TIMEOUT, random_bytes, run_blocks
from television_streams import pcr_packet

# Each code is denser than the one before it.
CODES = {"packet": [dict(constellation="16qam", coded=False, reed_solomon=True), {},
                    dict(constellation="128cross")],
         "stepped": [dict(points=64, strength=3), {}, dict(points=1024, modulus=16)],
         "diversity": [dict(code="qpsk"), dict(code="8psk"), dict(code="16psk")]}


@pytest.mark.parametrize("system", CODES)
def test_the_receiver_follows_each_change(system):
    transmitter = getattr(codedmod, f"{system}_tx")(pdus=True)
    receiver = getattr(codedmod, f"{system}_rx")(pdus=True)
    graph, signal, store = gr.top_block(), blocks.vector_sink_c(), blocks.message_debug()
    graph.connect(transmitter, signal)
    if system == "diversity":
        graph.connect((transmitter, 1), blocks.null_sink(gr.sizeof_gr_complex))
    graph.start()
    packets = [list(random_bytes(500, seed)) for seed in range(3)]
    deadline = time.monotonic() + TIMEOUT
    for number, (code, packet) in enumerate(zip(CODES[system], packets), 1):
        transmitter.set_code(**code)
        transmitter.intake.to_basic_block()._post(
            pmt.intern("pdus"), pmt.cons(pmt.make_dict(), pmt.init_u8vector(len(packet), packet)))
        while sum(str(tag.key) == "tx_eob" for tag in signal.tags()) < number:
            assert time.monotonic() < deadline
            time.sleep(0.005)
    graph.stop()
    graph.wait()
    lengths = [pmt.to_long(tag.value) for tag in signal.tags() if str(tag.key) == "packet_len"]
    assert lengths[0] > lengths[1] > lengths[2]
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(signal.data() + 1000 * [0]), receiver)
    graph.msg_connect(receiver, "pdus", store, "store")
    graph.run()
    assert [pmt.u8vector_elements(pmt.cdr(store.get_message(number)))
            for number in range(store.num_messages())] == packets


def test_a_refused_code_changes_nothing_and_a_set_one_outlasts_the_run():
    data, transmitter = random_bytes(300), codedmod.stepped_tx(stream_seed=1)
    transmitter.set_code(1024)
    with pytest.raises(ValueError, match="4 for 64"):
        transmitter.set_code(64, modulus=8)
    expected = run_blocks(data, codedmod.stepped_tx(points=1024, stream_seed=1))
    for _ in range(2):
        assert run_blocks(data, transmitter).tolist() == expected.tolist()
    with pytest.raises(ValueError, match="for 2 antennas"):
        codedmod.diversity_tx().set_code(codedmod.diversity_code("8psk", 3))


@pytest.mark.parametrize("system", CODES)
def test_the_bit_rate_follows_the_code(system):
    make = getattr(codedmod, f"{system}_tx")
    slow, _, fast = CODES[system]
    transmitter = make(**slow)
    before = transmitter.status()["bit_rate"]
    transmitter.set_code(**fast)
    assert before < transmitter.status()["bit_rate"] == make(**fast).status()["bit_rate"]


@pytest.mark.parametrize("first, then, too_fast", [(1024, 64, True), (64, 1024, False)])
def test_a_stream_is_too_fast_by_the_code_in_use(first, then, too_fast):
    """3 Mbit/s lies between what 64 and 1024 points carry."""
    transmitter = codedmod.stepped_tx(points=first, transport_stream=True)
    transmitter.set_code(then)
    packet_ticks = 27_000_000 * 8 * 188 // 3_000_000
    run_blocks(b"".join(pcr_packet(0x100, n * packet_ticks) for n in range(500)), transmitter)
    assert (transmitter.status()["excess_bit_rate"] > 0) == too_fast
