# SPDX-License-Identifier: GPL-3.0-or-later
"""Live data: what comes goes out at once, datagrams stay whole, and damage stays small.

Nothing here asserts a time on the computer's clock; `codedmod bench --only delay` measures those.
"""

import contextlib
import signal
import socket
import subprocess
import time
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, codedmod, gr

from helpers import (BURST_SYSTEMS, COMMAND, TIMEOUT, command, contents, free_port, load_fixture,
                     load_json, numbered_packets, random_bytes, refused, run_blocks, run_graph,
                     running, wait_until)

SMALL_ISDBT = "--mode 1 --guard 1/32 --layer 13,qpsk,1/2,0"
# The options of tx for a transport stream.
CARRIERS = {"link": "--ts", "isdbt": SMALL_ISDBT, "packet": "--ts"}


@pytest.fixture(scope="module")
def video():
    """A second of H.264, in 25 pictures."""
    return subprocess.run("ffmpeg -v error -f lavfi -i testsrc2=s=160x120:r=25:d=1 -c:v libx264 "
                          "-preset ultrafast -g 12 -b:v 400k -f mpegts -".split(),
                          capture_output=True, check=True).stdout


def packets_of(stream):
    """Without null packets, and without the PCRs that ISDB-T restamps."""
    packets = (stream[at:at + 188] for at in range(0, len(stream), 188))
    return [packet[:6] + packet[12:] for packet in packets if packet[1:3] != b"\x1f\xff"]


def post(block, datagrams, port="pdus"):
    for data in datagrams:
        pdu = pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(data), list(data)))
        block.to_basic_block()._post(pmt.intern(port), pdu)


def end_posting(block):
    done = pmt.cons(pmt.intern("done"), pmt.from_long(1))
    block.to_basic_block()._post(pmt.intern("system"), done)


def stored(store):
    return [bytes(pmt.u8vector_elements(pmt.cdr(store.get_message(i))))
            for i in range(store.num_messages())]


@contextlib.contextmanager
def started(graph):
    graph.start()
    try:
        yield
    finally:
        graph.stop()
        graph.wait()


def wait_for(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextlib.contextmanager
def piped(tx_line, rx_line):
    with running([COMMAND, "tx", *tx_line.split()], stdin=subprocess.PIPE,
                 stdout=subprocess.PIPE) as sender, running(
            [COMMAND, "rx", *rx_line.split()], stdin=sender.stdout) as receiver:
        yield sender, receiver


@pytest.mark.parametrize("options", [{}, dict(profile="classic", interleave_ms=40)])
def test_the_link_carries_pdus_of_every_size_and_holds_no_lone_one_back(options):
    graph, store = gr.top_block(), blocks.message_debug()
    transmitter, receiver = codedmod.link_tx(pdus=True, **options), codedmod.link_rx(pdus=True)
    graph.connect(transmitter, codedmod.channel(cn_db=25, echoes=[(2.5, -9)], clock_offset_ppm=20,
                                                signal_power=0.0625), receiver)
    graph.msg_connect(receiver, "pdus", store, "store")
    sent = []
    with started(graph):
        for datagrams in ([b"a"], [random_bytes(65535)], [bytes(n) for n in range(1, 300)], [b"z"]):
            post(transmitter.intake, datagrams)
            sent += datagrams
            wait_for(lambda: store.num_messages() >= len(sent))
    assert stored(store) == sent and receiver.status()["datagrams_lost"] == 0


def test_pdus_share_the_link_with_a_file():
    data, datagrams = random_bytes(50_000), [random_bytes(n, n) for n in (1, 5000, 300)]
    transmitter = codedmod.link_tx(second_profile="ldpc-4", second_pdus=True)
    graph, store, sink = gr.top_block(), blocks.message_debug(), blocks.vector_sink_b()
    graph.connect(blocks.vector_source_b(list(data)), transmitter, receiver := codedmod.link_rx(),
                  sink)
    graph.msg_connect(receiver, "second_pdus", store, "store")
    post(transmitter.intake, datagrams, "second_pdus")
    end_posting(transmitter.intake)
    run_graph(graph)
    assert bytes(sink.data()) == data and stored(store) == datagrams


@pytest.mark.parametrize("system", ["link", "packet"])
def test_a_flood_of_pdus_is_bounded_and_counted(system):
    transmitter = getattr(codedmod, system + "_tx")(pdus=True, live=True)
    graph, store = gr.top_block(), blocks.message_debug()
    graph.connect(transmitter, receiver := getattr(codedmod, system + "_rx")(pdus=True))
    graph.msg_connect(receiver, "pdus", store, "store")
    post(transmitter.intake, 200 * [bytes(10_000)])
    end_posting(transmitter.intake)
    run_graph(graph)
    assert 20 < store.num_messages() == 200 - transmitter.status()["datagrams_dropped"] < 110


def test_version_3_is_still_decoded():
    graph, store = gr.top_block(), blocks.message_debug()
    graph.connect(blocks.vector_source_c(load_fixture("link_v3_datagrams")),
                  receiver := codedmod.link_rx(pdus=True))
    graph.msg_connect(receiver, "pdus", store, "store")
    run_graph(graph)
    assert stored(store) == [b"\0", bytes(range(256)) * 4, b"\xff" * 600]


def test_a_short_frame_whose_service_data_is_lost_is_inferred_from_its_neighbours():
    datagrams = [random_bytes(n, n) for n in (15_000, 100)]
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(transmitter := codedmod.link_tx("ldpc-4", pdus=True, interleave_ms=200), sink)
    post(transmitter.intake, datagrams)
    end_posting(transmitter.intake)
    run_graph(graph)
    samples = np.array(sink.data(), np.complex64)
    samples[160_000:170_000] = 0
    assert run_blocks(samples, codedmod.link_rx()) == b"".join(datagrams)


@pytest.mark.parametrize("system", ["link", *BURST_SYSTEMS])
def test_a_chat_line_arrives_while_the_pipe_is_open(system):
    with piped(f"{system} - - {'/dev/null' * (system == 'diversity')} --live",
               f"{system} - out") as (sender, receiver):
        for said in (b"hello\n", b"hello\nagain\n"):
            sender.stdin.write(said[-6:])
            sender.stdin.flush()
            wait_until(lambda: contents(Path("out")) == said, receiver)
        sender.stdin.close()
        assert (sender.wait(TIMEOUT), receiver.wait(TIMEOUT)) == (0, 0)


def test_the_channel_command_holds_no_lone_burst_back():
    burst = command("tx packet - - --live", stdin=b"hello").stdout
    with running([COMMAND, *"channel - - --cn 25 --echo 3,-6 --ppm 20 --rate 1M".split()],
                 stdin=subprocess.PIPE, stdout=subprocess.PIPE) as channel, running(
            [COMMAND, *"rx packet - out".split()], stdin=channel.stdout) as receiver:
        channel.stdin.write(burst)
        channel.stdin.flush()
        wait_until(lambda: contents(Path("out")) == b"hello", receiver)


@pytest.mark.parametrize("system", ["link", "packet"])
@pytest.mark.parametrize("data", ["-", "udp://127.0.0.1:{}"])
def test_seconds_end_a_live_signal_whose_source_is_idle(system, data):
    line = f"tx {system} {data.format(free_port())} signal.cs8 --live --seconds 0.1"
    with running([COMMAND, *line.split()], stdin=subprocess.PIPE) as sender:
        assert sender.wait(TIMEOUT) == 0


@contextlib.contextmanager
def by_udp(system, options):
    """Yields a function that sends a datagram in, and the socket at which they come out."""
    with socket.socket(type=socket.SOCK_DGRAM) as near:
        near.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        near.bind(("127.0.0.1", 0))
        near.settimeout(TIMEOUT)
        port = free_port()
        with piped(f"{system} udp://127.0.0.1:{port} - {options} --log log",
                   f"{system} - udp://127.0.0.1:{near.getsockname()[1]}") as (sender, receiver):
            wait_until(Path("log").exists, sender)  # which is made after the socket
            near.sendto(b"for another address", ("127.0.0.2", port))
            yield lambda data: near.sendto(data, ("127.0.0.1", port)), near
            sender.send_signal(signal.SIGINT)
            assert (sender.wait(TIMEOUT), receiver.wait(TIMEOUT)) == (0, 0)


@pytest.mark.parametrize("system", ["link", "packet"])
def test_udp_datagrams_keep_their_bounds(system):
    with by_udp(system, "") as (send, near):
        for datagrams in ([b"G" * 188], [random_bytes(65507)], [b"1", b"22", bytes(1400)]):
            for data in datagrams:
                send(data)
            assert [near.recv(70_000) for _ in datagrams] == datagrams


@pytest.mark.parametrize("line, words", [
    ("link {} /dev/null --rate 500k", "and ldpc-8 carries 503.1 kbit/s"),
    ("link /dev/null /dev/null --rate 2M --second {}", "and the second stream's ldpc-4 carries 16"),
    ("packet {} /dev/null", "faster than this packet signal could")],
    ids=["link", "second", "packet"])
def test_a_flood_by_udp_is_blamed_on_the_right_channel(line, words):
    port = free_port()
    line = f"tx {line.format(f'udp://127.0.0.1:{port}')} --log log"
    with socket.socket(type=socket.SOCK_DGRAM) as near, open("said", "wb") as said, running(
            [COMMAND, *line.split()], stderr=said) as sender:
        def has_warned():
            for _ in range(10):
                near.sendto(bytes(60_000), ("127.0.0.1", port))
            return b"dropped" in contents(Path("said"))

        wait_until(Path("log").exists, sender)
        wait_until(has_warned, sender)
    assert words in Path("said").read_text()


@pytest.mark.parametrize("system", CARRIERS)
def test_rtp_comes_out_as_a_stream_in_datagrams_of_seven_packets(system):
    sent, received = numbered_packets(70), b""
    with by_udp(system, CARRIERS[system]) as (send, near):
        for at in range(0, 70, 7):
            send(b"\x80\x21" + bytes(10) + b"".join(sent[at:at + 7]))
        while sent[-1] not in received:
            received += (datagram := near.recv(2000))
            assert len(datagram) == 1316
    assert packets_of(received) == packets_of(b"".join(sent))


class SlowStarter(gr.basic_block):
    """Gives a datagram's first byte at once, and its second after many calls without output."""

    CALLS = 1000 * TIMEOUT + 10_000

    def __init__(self):
        super().__init__("slow starter", [np.uint8], [np.uint8])

    def forecast(self, noutput_items, ninputs):
        return [1]

    def general_work(self, inputs, outputs):
        call = self.nitems_read(0)
        self.consume_each(1)
        if call == 0:
            self.add_item_tag(0, 0, pmt.intern("packet_len"), pmt.from_long(2))
        outputs[0][0] = ord("a" if call == 0 else "z")
        return int(call in (0, self.CALLS - 1))


def test_a_block_that_waits_does_not_hold_up_the_one_before():
    """A reader that slept in its work would cost each call a millisecond or more, and time out."""
    with socket.socket(type=socket.SOCK_DGRAM) as near:
        near.bind(("127.0.0.1", 0))
        near.settimeout(TIMEOUT)
        graph, starter = gr.top_block(), SlowStarter()
        graph.connect(blocks.vector_source_b([0] * starter.CALLS), starter,
                      codedmod.udp_writer(*near.getsockname()))
        with started(graph):
            assert near.recv(10) == b"az"


@pytest.mark.parametrize("live", ["", "--live"])
@pytest.mark.parametrize("system", CARRIERS)
def test_damage_to_a_video_costs_only_the_packets_that_it_touches(system, live, video):
    """A bad sync byte, a lost datagram, and an encoder that starts again inside a packet."""
    Path("in.ts").write_bytes(video[:188 * 20] + b"I" + video[188 * 20 + 1:7360]
                              + video[8832:188 * 100 + 50] + video)
    stderr = command(f"tx {system} in.ts signal.cs8 {CARRIERS[system]} {live}").stderr
    assert f"skipped {188 + 28 + 4 + 50} bytes" in stderr
    sent = packets_of(video)
    assert packets_of(command(f"rx {system} signal.cs8 -").stdout) == (
        sent[:20] + sent[21:39] + sent[47:100] + sent)


@pytest.mark.parametrize("system", ["link", "isdbt"])
def test_a_looped_file_keeps_its_pace(system, video):
    Path("in.ts").write_bytes(video)
    rate = "--rate 2M" * (system == "link")
    command(f"tx {system} in.ts signal.cs8 {CARRIERS[system]} --live --loop --seconds 1.6 {rate}")
    received = packets_of(command(f"rx {system} signal.cs8 - {rate}", int(system == "link")).stdout)
    received = [packet for packet in received if packet[1] < 0x80]  # the last frame is cut off
    sent = packets_of(video)
    assert received == (2 * sent)[:len(received)] and 1.2 < len(received) / len(sent) < 1.8


@pytest.mark.parametrize("line, carried", [
    ("link --ts --rate 500k --profile ldpc-4", "ldpc-4 carries 251"),
    ("packet --ts --rate 100k --live", "this packet signal carries 1"),
    ("isdbt --pid 0x100=A --live", "layer A carries 416"),
])
def test_a_stream_that_is_too_fast_gets_a_warning_with_both_rates(line, carried, video):
    faster = "ffmpeg -v error -i - -c copy -bsf:v setts=ts=TS*0.75 -f mpegts -"
    stream = subprocess.run(faster.split(), input=video, capture_output=True, check=True).stdout
    Path("in.ts").write_bytes(stream)
    stderr = command(f"tx {line} in.ts signal.cs8 --stats stats.json").stderr
    assert "the stream runs at" in stderr and carried in stderr
    stats = load_json("stats.json")
    excess = stats.get("excess_bit_rate") or stats["excess_bit_rates"][0]
    assert excess == pytest.approx(8 * len(stream) / 0.75, rel=0.25)


@pytest.mark.parametrize("system, source", [("link", "in"), ("packet", "in"), ("packet", "-")])
def test_files_that_begin_alike_are_not_spliced_and_replays_are_dropped(system, source):
    first = random_bytes(100_000)
    signals = []
    for data in (first, first[:30_000] + random_bytes(70_000, 2)):
        Path("in").write_bytes(data)
        signals.append(command(f"tx {system} {source} -", stdin=data).stdout)
    cut = len(signals[0]) // 40 * 24  # between two frames of the link
    command(f"rx {system} - out --stats stats.json", 1, stdin=signals[0][:cut] + signals[1][cut:])
    assert load_json("stats.json")["streams_found"] == 2
    assert command(f"rx {system} - -", stdin=signals[0][:cut + 400_000]
                   + signals[0][200_000:]).stdout == first


def test_a_packet_that_is_too_long_for_its_code_is_refused_before_the_output_is_touched():
    Path("book").write_text("1 1 1 1\n-1 -1 -1 -1\n")
    result = command("tx diversity - a b c d --format cs8 --code-book book --packet-bytes 65535", 2)
    assert "--packet-bytes must be 1 to 60059" in result.stderr and not Path("a").exists()


@pytest.mark.parametrize("line, words", [
    ("tx link udp://:5000 -", "udp://HOST:PORT"),
    ("tx link udp://127.0.0.1:70000 -", "udp://HOST:PORT"),
    ("rx link data udp://127.0.0.1:5000?pkt_size=1316", "no options"),
    ("tx link rtp://127.0.0.1:5000 -", "takes RTP too"),
    ("tx link data udp://127.0.0.1:5000", "UDP carries DATA"),
    ("tx link /dev/null - --loop", "a pipe cannot be read again"),
])
def test_refusals(line, words, refusal):
    Path("data").write_bytes(bytes(8000))
    assert words in refusal(line)


def test_a_port_that_is_taken_is_refused():
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.bind(("127.0.0.1", 0))
        refused(f"tx link udp://127.0.0.1:{other.getsockname()[1]} -", "already in use")


def test_a_failure_while_sending_ends_the_command_with_its_cause():
    with running([COMMAND, *"tx link - /dev/null --ts --live --log log".split()],
                 stdin=subprocess.PIPE, stderr=subprocess.PIPE) as sender:
        wait_until(Path("log").exists, sender)
        stderr = sender.communicate(b"no packets", TIMEOUT)[1]
    assert sender.returncode == 2 and b"no packet starts in its 10 bytes" in stderr
