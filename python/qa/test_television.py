# SPDX-License-Identifier: GPL-3.0-or-later
"""Finding ISDB-T's channels and services, and getting a picture from one."""

import contextlib
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from gnuradio import codedmod

from file_radio import all_told, isolated
from helpers import BUILD, COMMAND, TIMEOUT, command, load_json, noise, run_blocks, running
from isdbt_signals import RATE, packets_of, pids_of
from television_streams import (NULL, ONESEG, QUICK, STATIONS, ffmpeg_stream, frames_of, loop,
                                packed, pcr_packet, pcrs_of, pmt, programs_of, sdt, section,
                                sections_on, station_stream)

ONESEG_RATE = RATE / 8
SERVICES = {
    "brazil": [(23584, "TV INTEGRAÇÃO HD", "television", False),
               (23608, "TV INTEGRAÇÃO 1-SEG", "one-seg", False)],
    "japan": [(18432, "NHK総合1・秋田", "television", True),
              (18433, "NHK総合2・秋田", "television", True),
              (18816, "NHK携帯G・秋田", "one-seg", False), (65520, "", "data", False)]}
NETWORKS = {"brazil": dict(id=737, name="TV INTEGRAÇÃO", transport_stream_id=737,
                           station="TV INTEGRAÇÃO", remote_key=7),
            "japan": dict(id=32464, name="秋田０", transport_stream_id=32464,
                          station="ＮＨＫ総合・秋田", remote_key=1)}


@pytest.fixture(scope="module")
def signals(captures):
    """Each station on the air. Japan's main video is scrambled, as it is there."""
    return {region: run_blocks(station_stream(captures, region, 0.6, scrambled=region == "japan"),
                               codedmod.isdbt_tx(**QUICK)) for region in STATIONS}


def select(stream, *arguments, **more):
    selector = codedmod.isdbt_selector(*arguments, **more)
    return run_blocks(stream, selector), selector.status()


def listed(channel):
    return [(each["number"], each["name"], each["kind"], each["scrambled"])
            for each in channel["services"]]


@pytest.mark.parametrize("region", STATIONS)
def test_scan_names_every_service_of_a_real_station(signals, region):
    signals[region].tofile("air.cf32")
    channel, = json.loads(command("scan air.cf32 --json").stdout)["channels"]
    assert listed(channel) == SERVICES[region] and channel["network"] == NETWORKS[region]
    assert (channel["mode"], channel["layers"]) == (1, QUICK["layers"])
    assert channel["mer_db"][1] > 30


def test_a_narrow_recording_is_scanned_by_its_oneseg_layer(signals):
    run_blocks(signals["japan"], codedmod.resampler(RATE, 2e6)).tofile("air.cf32")
    lines = [" ".join(line.split()) for line in
             command("scan air.cf32 --rate 2M").stdout.decode().splitlines()]
    assert lines[0] == "mode 1, guard 1/8, partial reception" and lines[1].endswith(" dB")
    assert lines[2:6] == ["layer B 12,qpsk,1/2,0 not received",
                          "network 32464 秋田０, station ＮＨＫ総合・秋田, remote-control key 1",
                          "service kind scrambled name", "18432 television ? NHK総合1・秋田"]
    assert "18816 one-seg no NHK携帯G・秋田" in lines


def test_scan_says_what_it_cannot_do(refusal):
    noise(100_000).tofile("noise.cf32")
    result = command("scan noise.cf32 --json", 1)
    assert json.loads(result.stdout) == {"channels": []} and "no isdbt signal" in result.stderr
    assert "needs --region" in refusal("scan soapy:driver=none")
    assert "7 to 69" in refusal("scan soapy:driver=none --region brazil --channels 5-9")
    assert "such as 20-27" in refusal("scan soapy:driver=none --region brazil --channels 5-")
    assert "for uhd: and soapy:" in refusal("scan noise.cf32 --channels 20")


def test_a_scan_through_an_rtl_sdr_finds_exactly_the_occupied_channels(signals):
    """Channel 15 has no one-seg layer. On the empty ones there is noise."""
    if not (BUILD / "stand-ins/librtlsdr.so.0").exists():
        pytest.skip("the vendors' headers are not installed")
    whole = run_blocks(NULL * 1000,
                       codedmod.isdbt_tx(mode=1, partial=False, layers="13,qpsk,1/2,0"))
    for megahertz, signal in {207: signals["brazil"], 479: whole, 485: signals["japan"]}.items():
        seen = run_blocks(signal, codedmod.resampler(RATE, ONESEG_RATE))
        (seen + 0.01 * noise(len(seen))).tofile(f"air.{megahertz}MHz.cf32")
    (0.05 * noise(500_000)).tofile("air.0.cf32")
    result = command("scan soapy:driver=rtlsdr --region brazil --channels 11-17 --json",
                     program=isolated(COMMAND))
    channels = json.loads(result.stdout)["channels"]
    assert [(each["channel"], round(each["frequency_hz"])) for each in channels] == [
        (12, 207_142_857), (15, 479_142_857), (16, 485_142_857)]
    assert [[service[:3] for service in listed(each)] for each in channels] == [
        [service[:3] for service in SERVICES.get(region, [])] for region in ("brazil", "", "japan")]
    assert len(set(all_told("RF"))) == 7 and "warning" not in result.stderr


@pytest.mark.parametrize("region, number, video", [
    ("brazil", 23584, 0x111), ("brazil", 23608, 0x211), ("japan", 18433, 0x100),
    ("japan", 18816, 0x581)])
def test_ffprobe_finds_just_the_chosen_service(captures, region, number, video):
    stream = station_stream(captures, region, 0.6)
    Path("out.ts").write_bytes(out := select(stream, number)[0])
    programs = programs_of("out.ts")
    assert list(programs) == [number] and video in programs[number] and frames_of("out.ts")
    pcr_pid = STATIONS[region][2][STATIONS[region][1].index(video)]
    assert len(set(pids_of(packets_of(out))) - {0, 0x11, pcr_pid, *programs[number]}) == 1  # PMT
    assert len(sections_on(0, out)) >= 3 and sections_on(0x11, out)


def test_the_command_gives_one_service_and_warns(signals):
    signals["japan"].tofile("air.cf32")
    assert "warning" not in command("rx isdbt air.cf32 out.ts --program 0x4980").stderr
    assert list(programs_of("out.ts")) == [18816] and len(frames_of("out.ts")) == 9
    said = command("rx isdbt air.cf32 out.ts --program 18432 --stats rx.json").stderr
    assert said.count("scrambled") == 1 and "service 18432 is scrambled" in said
    assert load_json("rx.json")["services"][0]["name"] == "NHK総合1・秋田"
    assert "not in the layers that were received; --program can be 18816 (NHK携帯G・秋田)" in command(
        "rx isdbt air.cf32 out.ts --program 18432 --oneseg", 1).stderr


def test_program_refuses_what_is_no_service(refusal):
    noise(10).tofile("air.cf32")
    assert "1 to 65535" in refusal("rx isdbt air.cf32 out.ts --program 65536")
    assert refusal("rx isdbt air.cf32 out.ts --program 1 --raw").startswith("--program")


def test_an_empty_layer_gets_a_warning():
    run_blocks(ffmpeg_stream(0.2, ""), codedmod.isdbt_tx(**QUICK)).tofile("air.cf32")
    said = command("rx isdbt air.cf32 out.ts").stderr
    assert said.count("null packets") == 1 and "layer A carries only null packets" in said


def test_a_pat_is_made_only_where_there_is_none():
    table = packed(0x1FC9, pmt(0x4981, 0x100, [0x100]))[0]
    own = packed(0, section(0, 7, b"\x49\x81\xff\xc9"))[0]
    made = section(0, 0, b"\x49\x81\xff\xc9")
    assert select(5 * table, oneseg=True)[0] == b"".join(
        packed(0, made, turn)[0] + table for turn in range(1, 6))
    assert sections_on(0, select(5 * table)[0]) == 3 * [made]
    assert select(5 * table, raw=True, oneseg=True)[0] == 5 * table
    assert select(2 * table + own + 9 * table)[0] == 2 * table + own + 9 * table


@pytest.mark.parametrize("options, made", [
    (dict(oneseg=True), True), (dict(layer="A"), True), (dict(oneseg=True, raw=True), False),
    ({}, False)], ids=str)
def test_the_receiver_makes_a_pat_for_layer_a(signals, options, made):
    receiver = codedmod.isdbt_rx(**options)
    out = run_blocks(signals["brazil"], receiver)
    assert bool(receiver.status()["pats_made"]) == made
    assert len(sections_on(0, out)) == (0 if "raw" in options else len(sections_on(0x1FC8, out)))


@pytest.mark.parametrize("region, seconds, options", [
    ("brazil", 6, ""), ("japan", 6, ""), ("japan", 2, "-analyzeduration 1M")])
def test_ffmpeg_shows_oneseg_from_an_open_pipe(captures, region, seconds, options):
    """Layer A, joined between two PMTs."""
    _, videos, pcr_pids, sound = STATIONS[region]
    packets = packets_of(station_stream(captures, region, seconds + 0.2))[100:100 + 1000 * seconds]
    in_layer_a = np.isin(pids_of(packets), [1, 0x10, 0x11, 0x1FC8, videos[1], pcr_pids[1], sound])
    layer_a = packets[in_layer_a].tobytes()
    with running(f"ffmpeg -v quiet {options} -i - -frames:v 1 -f rawvideo picture".split(),
                 stdin=subprocess.PIPE, bufsize=0) as player:
        with contextlib.suppress(BrokenPipeError):  # it has its picture already
            player.stdin.write(select(layer_a, oneseg=True)[0])
        assert player.wait(TIMEOUT) == 0 and Path("picture").stat().st_size == 96 * 64 * 3 // 2


def test_only_oneseg_that_was_asked_for_loses_its_data_broadcasts():
    """The PMT takes two packets, and its next version has no data."""
    video = b"\x1b\xe1\x00" + loop(b"\x52\1\0")
    data = b"\x0d\xe1\x01" + loop(bytes([0xFD, 100, *bytes(100)]))
    whole, bare, later = (section(2, 8, b"\xe1\x00" + loop(b"") + streams, version) for
                          streams, version in [(data + video + data, 0), (video, 0), (video, 1)])
    stream = b"".join(packed(0x1FC8, whole, 5) + packed(0x1FC8, whole, 7)
                      + packed(0x1FC8, later, 9))
    for options in dict(oneseg=True), dict(program=8):
        assert sections_on(0x1FC8, select(stream, **options)[0]) == [bare, bare, later]
    for options in dict(oneseg=True, raw=True), {}:
        assert sections_on(0x1FC8, select(stream, **options)[0]) == [whole, whole, later]
    assert sections_on(0x101, select(b"".join(packed(0x101, whole)), 8)[0]) == [whole]


def test_a_second_run_forgets_the_first_station():
    selector = codedmod.isdbt_selector(oneseg=True)
    table = packed(0x1FC8, pmt(8, 0x100, [0x100]))[0]
    run_blocks(packed(0, section(0, 7, b"\0\1\xe1\0"))[0], selector)
    assert run_blocks(table, selector) == select(table, oneseg=True)[0] != table


def test_sections_may_share_packets_with_each_other_and_with_pcrs():
    tables = pmt(1, 0x101, range(0x200, 0x230)) + pmt(2, 0x101, [0x300])
    first, second = packed(0x101, tables)
    second = second[:1] + b"\x41" + second[2:4] + bytes([256 - 183]) + second[4:-1]
    media = bytes([0x47, 3, 0, 0x10, *bytes(184)])
    out, status = select(b"cut off" + 2 * (first + second + pcr_packet(0x101, 900) + media), 2)
    assert [each["number"] for each in status["services"]] == [1, 2]
    assert sections_on(0x101, out) == 2 * [pmt(2, 0x101, [0x300])] and out.count(media) == 2
    assert list(pcrs_of(packets_of(out))[1]) == [900, 900]


def test_a_damaged_table_is_ignored_and_a_new_version_replaces_the_list():
    first, second = (packed(0, section(0, 7, bytes([0, number, 0xE1, 0]), number))[0]
                     for number in (1, 2))
    damaged = second[:14] + b"\3" + second[15:]
    assert [each["number"] for each in select(first + damaged)[1]["services"]] == [1]
    assert [each["number"] for each in select(first + second)[1]["services"]] == [2]


@pytest.mark.parametrize("network, coded, name", [
    (737, b"\xa4 \xbd\x1b[2J\x9b\x07\n\x7f\0!", "€ œ[2J!"),
    (0xFF01, "\x15Canção\u202e\u009b 東\x1b".encode() + b"\xff", "Canção 東\ufffd"),
    (0x7FE0, b"\xa2\xf9\x1b\x7c\xc6\xec\xd3\x19\x4e\x89\x0eTV 1\x0f\x45\x6c\x35\x7e",
     "あーテレビのTV 1東京"),
    (0x7FE0, b"\x1b\x28\x4aA\x1b\x24\x3b\x7a\x56\x1b\x24\x42\x07\x9b\x45", "A\ufffd\ufffd"),
    (0x7FE0, b"\xa2" * 200, "あ" * 200)], ids=range(5))
def test_names_are_decoded_without_their_control_characters(network, coded, name):
    service, = select(b"".join(packed(0x11, sdt(network, coded))))[1]["services"]
    assert service["name"] == name and "scrambled" not in service


def test_a_name_cannot_steer_the_terminal():
    stream = ffmpeg_stream(0.2, f"{ONESEG} -metadata service_name=a\x1b[31m\x07b\u200b")
    run_blocks(stream, codedmod.isdbt_tx(**QUICK)).tofile("air.cf32")
    assert command("scan air.cf32").stdout.decode().endswith("one-seg     no         a[31mb\n")
