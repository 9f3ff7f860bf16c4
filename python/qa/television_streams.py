# SPDX-License-Identifier: GPL-3.0-or-later
"""Transport streams with tables: made by ffmpeg, by hand, or around a real station's sections."""

import json
import subprocess
from pathlib import Path

import numpy as np

from isdbt_signals import packets_of, pids_of

NULL = bytes([0x47, 0x1F, 0xFF, 0x10]).ljust(188, b"\xff")
# Quick to make and to receive: a frame takes 58 ms, and the interleavers hold nothing back.
QUICK = dict(mode=1, guard="1/8", partial=True, layers="1,qpsk,2/3,0 12,qpsk,1/2,0")
QUICK_FLAGS = "--mode 1 --partial --layer 1,qpsk,2/3,0 --layer 12,qpsk,1/2,0"
ONESEG = "-mpegts_pmt_start_pid 0x1FC8"


def crc32(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte << 24
        for _ in range(8):
            crc = crc << 1 ^ (0x104C11DB7 if crc >> 31 else 0)
    return crc.to_bytes(4, "big")


def section(table, number, body, version=0):
    start = bytes([table, *(0xB000 + len(body) + 9).to_bytes(2, "big"), *number.to_bytes(2, "big"),
                   0xC1 | version << 1, 0, 0]) + body
    return start + crc32(start)


def loop(contents):
    return (0xF000 + len(contents)).to_bytes(2, "big") + contents


def pmt(number, pcr_pid, pids, descriptors=b""):
    streams = b"".join(b"\x1b" + (0xE000 + pid).to_bytes(2, "big") + loop(b"") for pid in pids)
    return section(2, number, (0xE000 + pcr_pid).to_bytes(2, "big") + loop(descriptors) + streams)


def sdt(network, name):
    """Of service 1."""
    descriptor = bytes([0x48, 3 + len(name), 1, 0, len(name)]) + name
    return section(0x42, 1, network.to_bytes(2, "big") + b"\xff\0\1\xfc" + loop(descriptor))


def packed(pid, sections, counter=0):
    """The packets of one section, or of several back to back."""
    payload = b"\0" + sections
    return [bytes([0x47, (0 if n else 0x40) | pid >> 8, pid & 255, 0x10 | (counter + n) % 16])
            + payload[at:at + 184].ljust(184, b"\xff")
            for n, at in enumerate(range(0, len(payload), 184))]


def split_sections(data):
    while len(data) > 3 and data[0] != 0xFF:
        length = 3 + (int.from_bytes(data[1:3], "big") & 0xFFF)
        if length <= len(data):
            yield data[:length]
        data = data[length:]


def sections_on(pid, stream):
    """Each must begin a packet. It asserts their CRCs and the continuity counters."""
    packets = packets_of(stream)
    packets = packets[(pids_of(packets) == pid) & (packets[:, 3] & 0x10 > 0)]
    assert np.all(np.diff(packets[:, 3].astype(int)) % 16 == 1)
    units = np.split(packets[:, 4:], np.flatnonzero(packets[:, 1] & 0x40))[1:]
    found = [each for unit in units for each in split_sections(unit.tobytes()[1:])]
    assert all(crc32(each) == bytes(4) for each in found)
    return found


def pcrs_of(packets):
    """The places of the packets that have one, and their values."""
    places = np.flatnonzero((packets[:, 3] & 0x20 > 0) & (packets[:, 4] > 6)
                            & (packets[:, 5] & 0x10 > 0))
    fields = [int.from_bytes(packets[place, 6:12].tobytes(), "big") for place in places]
    return places, np.array([(field >> 15) * 300 + (field & 511) for field in fields])


def pcr_packet(pid, ticks):
    field = (ticks // 300 << 15 | 0x7E00 | ticks % 300).to_bytes(6, "big")
    return (bytes([0x47, pid >> 8, pid & 255, 0x20, 183, 0x10]) + field).ljust(188, b"\xff")


def ffmpeg_stream(seconds, options, inputs=""):
    """15 small pictures a second, with a key picture every half."""
    return subprocess.run(
        f"ffmpeg -v error -f lavfi -i testsrc2=size=96x64:rate=15:duration={seconds} {inputs} "
        f"-c:v libx264 -preset ultrafast -g 7 -b:v 60k {options} -f mpegts -".split(),
        check=True, capture_output=True).stdout


def frames_of(name):
    listing = subprocess.run(f"ffmpeg -v error -i {name} -map 0:v:0 -f framecrc -".split(),
                             check=True, capture_output=True, text=True).stdout
    return [line.split()[-1] for line in listing.splitlines() if not line.startswith("#")]


def programs_of(name):
    """As ffprobe sees them: for each number, the PIDs of its streams."""
    found = json.loads(subprocess.run(
        f"ffprobe -v quiet -of json -show_programs -show_streams {name}".split(), check=True,
        capture_output=True, text=True, errors="replace").stdout)
    programs = {program["program_id"]: [int(stream["id"], 16) for stream in program["streams"]]
                for program in found["programs"]}
    assert {int(stream["id"], 16) for stream in found["streams"]} <= set(sum(programs.values(), []))
    return programs


def _tables_with_pids(path):
    sections = list(split_sections(path.read_bytes()))
    pat = sections[0][8:-4]
    pmt_pids = {pat[at:at + 2]: int.from_bytes(pat[at + 2:at + 4], "big") & 0x1FFF
                for at in range(0, len(pat), 4)}
    others = {0: 0, 1: 1, 0x40: 0x10, 0x42: 0x11, 0x4E: 0x12}
    return [(pmt_pids[each[3:5]] if each[0] == 2 else others[each[0]], each) for each in sections]


# For each station: ffmpeg's options, the PIDs of the main and the one-seg video, those of their
# PCRs, and that of one-seg's sound.
STATIONS = {"brazil": ("-mpegts_flags latm", (0x111, 0x211), (0x100, 0x200), 0x212),
            "japan": ("-c:v:0 mpeg2video", (0x100, 0x581), (0x1FF, 0x5FF), 0x583)}


def station_stream(captures, region, seconds, scrambled=False):
    """A real station's tables every 0.2 s, around media. Only the main video is `scrambled`."""
    options, videos, pcr_pids, sound = STATIONS[region]
    packet_ticks = 27_000  # at 1.504 Mbit/s
    packets = packets_of(ffmpeg_stream(
        seconds, f"-map 0 -map 0 -map 1 {options} -c:a aac -b:a 24k -streamid 0:{videos[0]} "
        f"-streamid 1:{videos[1]} -streamid 2:{sound} -muxrate 1504k",
        f"-f lavfi -i sine=sample_rate=24000:duration={seconds}")).copy()
    places, pcrs = pcrs_of(packets)
    pids = pids_of(packets)
    if scrambled:
        packets[(pids == videos[0]) & (packets[:, 3] & 0x10 > 0), 3] |= 0x80
    tables = _tables_with_pids(Path(captures) / f"sections_{region}.bin")
    counters, waiting, stream = dict.fromkeys(range(0x2000), 0), [], []
    for place, packet in enumerate(packets):
        for pid, table in tables if place % 200 == 0 else ():
            waiting += (more := packed(pid, table, counters[pid]))
            counters[pid] += len(more)
        if place % 50 == 0:
            waiting[:0] = pcr_pids
        if pids[place] in (*videos, sound):
            stream.append(packet.tobytes())
        elif waiting and waiting[0] in pcr_pids:
            ticks = int(pcrs[0] + (place - places[0]) * packet_ticks)
            stream.append(pcr_packet(waiting.pop(0), ticks))
        else:
            stream.append(waiting.pop(0) if waiting else NULL)
    return b"".join(stream)
