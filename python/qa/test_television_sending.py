# SPDX-License-Identifier: GPL-3.0-or-later
"""What the ISDB-T transmitter makes of a stream's tables."""

from pathlib import Path

import numpy as np
import pytest
from gnuradio import codedmod, gr

from file_radio import SOAPY_DEVICE, isolated, told
from helpers import COMMAND, command, numbered_packets, run_blocks
from isdbt_signals import RATE, packets_of, pids_of, receive
from television_streams import (NULL, ONESEG, QUICK, QUICK_FLAGS, crc32, ffmpeg_stream, frames_of,
                                packed, pcrs_of, pmt, sections_on, station_stream)


@pytest.fixture(scope="module")
def oneseg():
    return ffmpeg_stream(1, ONESEG)


def multiplex(stream, settings, routes=None, **more):
    multiplexer = codedmod.isdbt_multiplexer(settings, routes or {}, heed_tables=True, **more)
    return run_blocks(stream, multiplexer)


def order_of(settings):
    """The layer of each slot of a frame, from 1; or 0."""
    layers = "ABC"[:len(settings.bit_rates())]
    fill = b"".join(bytes([0x47, 0, number + 1, 0x10, *bytes(184)])
                    for number in range(len(layers)))
    slots = run_blocks(fill * settings.slots, codedmod.isdbt_multiplexer(
        settings, {number + 1: name for number, name in enumerate(layers)}))
    return pids_of(packets_of(slots))[:settings.slots] % 0x1FFF


def pids_by_layer(slots, settings):
    pids = pids_of(packets_of(slots))
    order = np.resize(order_of(settings), len(pids))
    return [set(pids[order == layer]) - {0x1FFF} for layer in (1, 2)]


def test_a_oneseg_stream_from_ffmpeg_needs_no_options(oneseg):
    Path("video.ts").write_bytes(oneseg)
    command("tx isdbt video.ts signal.cs8")
    command("rx isdbt signal.cs8 out.ts --oneseg")
    assert frames_of("out.ts") == frames_of("video.ts") and len(frames_of("out.ts")) == 15


@pytest.mark.parametrize("region, layer_a, layer_b", [
    ("brazil", {1, 0x10, 0x11, 0x200, 0x211, 0x212, 0x1FC8}, {0, 0x12, 0x100, 0x101, 0x111}),
    ("japan", {1, 0x10, 0x11, 0x581, 0x583, 0x5FF, 0x1FC8},
     {0, 0x12, 0x100, 0x1F0, 0x1FF, 0x3F0, 0x1CF0})])
def test_a_station_is_split_between_the_layers_from_its_first_packet(captures, region, layer_a,
                                                                     layer_b):
    settings = codedmod.isdbt_settings()
    stream = station_stream(captures, region, 0.6)[188 * 60:]  # so that media precede the tables
    assert pids_by_layer(multiplex(stream, settings), settings) == [layer_a, layer_b]


@pytest.mark.parametrize("live", [False, True])
def test_routes_win_over_the_tables(oneseg, live):
    def layer_a(stream, routes, **changes):
        settings = codedmod.isdbt_settings(**QUICK | changes)
        return pids_by_layer(multiplex(stream, settings, routes, live=live), settings)[0]

    assert layer_a(oneseg, {}) == {0x11, 0x100, 0x1FC8}
    assert layer_a(oneseg, {0x11: "B", 0: "A"}) == {0, 0x100, 0x1FC8}
    assert layer_a(oneseg, {0x1FC8: "B"}) == layer_a(oneseg, {}, partial=False) == set()
    assert layer_a(ffmpeg_stream(0.2, ""), {}) == set()


@pytest.mark.parametrize("mode, guard, layers", [
    (3, "1/8", None), (2, "1/4", None), (1, "1/32", None),
    (3, "1/16", "1,16qam,1/2,2 5,qpsk,1/2,2 7,64qam,3/4,2")])
def test_oneseg_pcrs_keep_their_slots_and_tell_their_time(oneseg, mode, guard, layers):
    settings = codedmod.isdbt_settings(mode, guard, True, layers)
    slots = multiplex(2 * oneseg, settings)  # with a splice
    packets = packets_of(slots)
    places, pcrs = pcrs_of(packets)
    assert len(places) > 25 and set(np.diff(places)) == {settings.slots >> mode - 1}
    steps = np.diff(pcrs) - np.diff(places) * 408 * 27e6 / RATE
    assert np.array_equal(abs(steps) > 1, packets[places[1:], 5] > 0x80)
    assert sum(abs(steps) > 1) == 1
    assert 0 <= pcrs[0] - pcrs_of(packets_of(oneseg))[1][0] < 0.07 * 27e6
    Path("out.ts").write_bytes(slots)
    assert len(frames_of("out.ts")) >= 15


def test_a_nearly_full_layer_thins_its_pcrs_and_still_fits():
    settings = codedmod.isdbt_settings()
    stream = packets_of(ffmpeg_stream(15, f"{ONESEG} -muxrate 410k -pat_period 0.5")).copy()
    stream[pids_of(stream) == 0x1FFF, 1:3] = [0, 0x14]
    stream[stream[:, 3] & 0x10 == 0, 3] |= 0x10  # so that no packet is a bare PCR
    places = pcrs_of(packets_of(multiplex(stream.tobytes(), settings)))[0]
    assert len(set(places % 1152)) == 1 and 1152 < max(np.diff(places)) <= 4608
    assert places[-1] > 14.5 * RATE / 408


def test_the_alarm_puts_its_descriptor_into_every_pmt():
    """The second PMT outgrows its packet, and the third has a descriptor of its own."""
    own = bytes.fromhex("fc06 0003 bf02 5a5f")
    tables = {0x101: pmt(1, 0x100, [0x100]), 0x102: pmt(2, 0x100, range(0x200, 0x221)),
              0x103: pmt(3, 0x100, [0x100], own)}
    data = numbered_packets(3)
    stream = b"".join(b"".join([data[turn], *(packed(pid, table, turn)[0] for pid, table in
                                              tables.items())]) for turn in range(3))
    out, status = receive(run_blocks(stream, codedmod.isdbt_tx(alarm=True, **QUICK)), raw=True)
    assert status["alarm"] and all(packet in out for packet in data)
    for number, (pid, table) in enumerate(tables.items(), 1):
        descriptor = own if number == 3 else bytes([0xFC, 6, 0, number, 0xBF, 2, 0x34, 0xDF])
        sections = sections_on(pid, out)
        assert len(sections) == 3 and sections[2][5] == table[5] + 2  # the next version
        assert sections[2][10:-4] == b"\xf0\x08" + descriptor + table[12 + 8 * (number == 3):-4]


def test_the_end_of_the_alarm_is_another_version():
    settings = codedmod.isdbt_settings(**QUICK)
    multiplexer = codedmod.isdbt_multiplexer(settings, live=True, alarm=True)
    table, seen = pmt(1, 0x1FFF, [0x100]), []

    class Watcher(gr.sync_block):
        def work(self, inputs, outputs):
            seen.append(bytes(inputs[0]))
            multiplexer.set_alarm(b"\xfc\x06" not in b"".join(seen))
            outputs[0][:] = inputs[0]
            return len(inputs[0])

    stream = b"".join(packed(0x101, table, turn)[0] for turn in range(4000))
    sections = sections_on(0x101, run_blocks(
        stream, multiplexer, watcher := Watcher("watcher", [np.uint8], [np.uint8])))
    assert watcher and len(sections) == 4000
    assert (sections[0][5], sections[-1][5]) == (0xC3, 0xC5) and sections[-1][6:-4] == table[6:-4]


def iip(current, coming, countdown, alarm):
    """Of mode 1 with guard 1/8 and no interleaving. The settings are TMCC's bits."""
    bits = f"01111111 01100110 00{countdown:04b}{alarm:b} {current} {coming} {'1' * 25}"
    checked = int(bits.replace(" ", ""), 2).to_bytes(16, "big")
    return (b"\x47\x5f\xf0\x10\0\0" + checked + crc32(checked)).ljust(188, b"\xff")


BEFORE = (QUICK["layers"], "1 001 001 000 0001 001 000 000 1100 1111111111111")
AFTER = ("1,qpsk,2/3,0 5,16qam,1/2,0 7,qpsk,3/4,0",
         "1 001 001 000 0001 010 000 000 0101 001 010 000 0111")


def broadcast_stream(frames):
    """Each frame is its settings and the IIP that describes the next. Also returns its packets."""
    orders = {layers: order_of(codedmod.isdbt_settings(**QUICK | dict(layers=layers)))
              for layers, _ in (BEFORE, AFTER)}
    data, stream, carried = iter(numbered_packets(600 * len(frames))), [], []
    for (layers, _), information in frames:
        order = orders[layers]
        carried.append([])
        for slot, layer in enumerate(order):
            packet = next(data) if layer else NULL
            if slot == np.flatnonzero(order == 0)[-1]:
                packet, layer = information, 8
            elif layer:
                carried[-1].append(packet)
            stream.append(packet + bytes([0xA0, layer << 4 | 15, 0xE0 | slot >> 8, slot & 255])
                          + b"\xff" * 12)
    return b"".join(stream), carried


def tmcc_of(signal):
    """The countdown and the alarm flag of each frame, from carrier 70 of mode 1."""
    carrier = np.fft.fft(signal.reshape(-1, 2304)[:, 256:])[:, 70 - 702].reshape(-1, 204)
    bits = (carrier[:, 1:] * carrier[:, :-1].conj()).real < 0
    return [(int(frame[21:25] @ [8, 4, 2, 1]), bool(frame[25])) for frame in bits]


def test_every_iip_is_heeded():
    """An alarm comes and goes, and a countdown leads to other layers. One IIP is damaged."""
    coming = [(15, False), (15, True), (15, True), (2, False), (1, False), (0, False)]
    frames = [(BEFORE, iip(BEFORE[1], AFTER[1], *each)) for each in coming]
    frames[4] = (BEFORE, frames[4][1][:9] + b"\0" + frames[4][1][10:])
    frames += [(settings, iip(AFTER[1], AFTER[1], 15, alarm)) for settings, alarm in
               [(BEFORE, False), (AFTER, False), (AFTER, False), (AFTER, True)]]
    stream, carried = broadcast_stream(frames)
    Path("studio.ts").write_bytes(stream)
    command("tx isdbt studio.ts signal.cf32")
    signal = np.fromfile("signal.cf32", np.complex64)
    assert tmcc_of(signal)[1:11] == coming + 3 * [(15, False)] + [(15, True)]
    out, status = receive(signal)
    assert (status["layers"], status["settings_changes"]) == (AFTER[0], 1)
    received = set(map(bytes, packets_of(out)))
    assert all(set(frame) <= received for frame in carried[:5] + carried[7:])


@pytest.mark.parametrize("live", [False, True])
def test_a_broadcast_stream_takes_a_longer_pmt_into_its_free_slots(live):
    settings = codedmod.isdbt_settings(**QUICK)
    slots = np.flatnonzero(order_of(settings) == 2)
    stream, _ = broadcast_stream(3 * [(BEFORE, iip(BEFORE[1], BEFORE[1], 15, False))])
    stream = np.frombuffer(stream, np.uint8).reshape(3, -1, 204).copy()
    stream[:, slots[0], :188] = list(packed(0x101, pmt(1, 0x100, range(0x200, 0x221)))[0])
    stream[:, slots[2], :188] = list(NULL)
    out = multiplex(stream.tobytes(), settings, alarm=True, live=live)
    assert [each[12] for each in sections_on(0x101, out)] == 3 * [0xFC]
    sent, got = stream[:, :, :188].reshape(-1, 188), packets_of(out)
    places = [np.flatnonzero(pids_of(each) == 0x100) for each in (sent, got)]
    assert sorted(map(bytes, sent[places[0]])) == sorted(map(bytes, got[places[1]]))
    assert live or np.array_equal(places[0][-100:], places[1][-100:])  # live ones may come late


@pytest.mark.parametrize("region, channel, frequency_hz", [("brazil", 7, 177_142_857),
                                                           ("japan", 27, 557_142_857)])
def test_a_channel_tunes_the_transmitter(region, channel, frequency_hz):
    command(f"tx isdbt test: soapy:{SOAPY_DEVICE} {QUICK_FLAGS} --seconds 0.01 --region {region} "
            f"--channel {channel}", program=isolated(COMMAND))
    assert told("RF") == pytest.approx(frequency_hz, abs=1)


def test_a_channel_needs_a_radio_and_its_region(refusal):
    assert "for uhd: and soapy:" in refusal("tx isdbt test: out.cf32 --channel 20 --region japan")
    assert "together" in refusal("tx isdbt test: soapy:driver=none --channel 20")
    assert "13 to 62" in refusal("tx isdbt test: soapy:driver=none --channel 7 --region japan")
    assert "7 to 69" in refusal("tx isdbt test: soapy:driver=none --channel 6 --region brazil")
