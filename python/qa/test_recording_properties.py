# SPDX-License-Identifier: GPL-3.0-or-later
"""Seeded random recordings: a sound one gives its samples, and a damaged one does no harm.

CODEDMOD_CASES sets how many of each kind are tried.
"""

import contextlib
import io
import json
import os
import random
import struct
import tarfile
from pathlib import Path

import numpy as np
import pytest
from gnuradio import codedmod
from gnuradio.codedmod.cli.console import CommandError
from gnuradio.codedmod.cli.endpoints import signal_source
from gnuradio.codedmod.cli.files import Files

CASES = int(os.environ.get("CODEDMOD_CASES", 60))
ODD_VALUES = [None, True, -1, 0, 0.5, 7, 2 ** 62, 10 ** 400, float("inf"), "", ".", "\ud800", "é",
              "x" * 5000, [], [1], {}, [{}]]
ODD_SIZES = [-1, -512, -1536, 0, 2 ** 40, 2 ** 70, "x"]


class ClosingFiles(Files):
    """The command leaves that to its end."""

    def close(self):
        for file in self._inputs:
            os.close(file.descriptor)


def some_samples(chance, number, order="<", channels=1):
    """Stored complex samples with a row for each, and the values of the last channel."""
    kind, bits = number[0], int(number[1:])
    values = np.frombuffer(chance.randbytes(2 * channels * chance.randint(1, 60)), np.int8) / 128
    scale = 1 if kind == "f" else 2.0 ** (bits - 1)
    stored = (values + (kind == "u")) * scale
    return (stored.astype(f"{order}{kind}{bits // 8}").reshape(-1, 2 * channels),
            values.view(complex)[channels - 1::channels])


def raw(chance):
    ending, number = chance.choice([("cf32", "f32"), ("CFILE", "f32"), ("sc16", "i16"),
                                    ("cs8", "i8"), ("cu8", "u8")])
    rows, values = some_samples(chance, number)
    return {f"x.{ending}": rows.tobytes() + bytes(chance.randrange(rows[0].nbytes))}, values, None


def wav(chance):
    def chunk(name, body, size=None):
        size = len(body) if size is None else size
        return name + struct.pack("<I", size) + body + bytes(len(body) % 2)

    def others():
        return b"".join(chunk(chance.choice([b"LIST", b"auxi", b"id3 "]),
                              chance.randbytes(chance.randrange(40)))
                        for _ in range(chance.randrange(3)))

    number, rate = chance.choice(["u8", "i16", "i32", "f32", "f64"]), chance.randint(1, 10 ** 8)
    rows, values = some_samples(chance, number)
    tag, bits, extensible = 3 if number[0] == "f" else 1, int(number[1:]), chance.randrange(2)
    layout = struct.pack("<HHIIHH", 0xFFFE if extensible else tag, 2, rate, rate * bits // 4,
                         bits // 4, bits) + extensible * struct.pack("<HHIH14x", 22, bits, 3, tag)
    container, first, length, after = chance.choice([
        (b"RIFF", b"", None, others()),
        (b"RF64", chunk(b"ds64", struct.pack("<QQQI", 0, rows.nbytes, 0, 0)), 0xFFFFFFFF, others()),
        (b"RIFF", b"", chance.choice([0, 0xFFFFFFFF]), b"")])  # never closed
    body = (first + others() + chunk(b"fmt ", layout) + others()
            + chunk(b"data", rows.tobytes(), length))
    return {"x.wav": chunk(container, b"WAVE" + body + after)}, values, rate


def sigmf(chance, spoil=lambda document: None):
    number = chance.choice("f32 f64 i32 i16 u32 u16 i8 u8".split())
    order, ending = ("<", "") if number[1] == "8" else chance.choice([("<", "_le"), (">", "_be")])
    channels, first, rate = chance.randint(1, 3), chance.choice([0, 1000]), chance.uniform(1, 1e9)
    rows, values = some_samples(chance, number, order, channels)
    starts = sorted({0, *chance.choices(range(len(rows)), k=chance.randrange(4))})
    headers = [chance.randbytes(chance.choice([0, 1, 44])) for _ in starts]
    trailer, name = chance.randbytes(chance.choice([0, 50])), chance.choice([None, "other.dat"])
    document = {
        "global": {"core:datatype": f"c{number}{ending}", "core:sample_rate": rate,
                   "core:num_channels": channels, "core:offset": first,
                   "core:trailing_bytes": len(trailer)} | ({"core:dataset": name} if name else {}),
        "captures": [{"core:sample_start": first + start, "core:header_bytes": len(header)}
                     for start, header in zip(starts, headers)]}
    spoil(document)
    runs = (header + run.tobytes() for header, run in zip(headers, np.split(rows, starts[1:])))
    return {"x.sigmf-meta": json.dumps(document).encode(chance.choice(["utf-8", "utf-16"])),
            name or "x.sigmf-data": b"".join(runs) + trailer}, values, rate


def archive(chance, **more):
    files, values, rate = sigmf(chance, **more)
    folder, packed = chance.choice(["", "./", "x/", "é" * 70 + "/"]), io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w",
                      format=chance.choice([tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])) as tar:
        for name, data in chance.sample([*files.items(), ("._x.sigmf-meta", b"macOS")], 3):
            member = tarfile.TarInfo(folder + name)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))
        used = tar.offset
    return {"x.sigmf": packed.getvalue()[:used + 1024]}, values, rate


def read(files):
    """The last channel's samples, and the rate. The first file names the recording."""
    for name, content in files.items():
        Path(name).write_bytes(content)
    with contextlib.closing(ClosingFiles()) as opened:
        source = signal_source(opened, next(iter(files)), None, None)
        layout = source.layout
        assert all(start >= 0 and length > 0 for start, length in layout.extents)
        data = b"".join(os.pread(source.file.descriptor, length, start)
                        for start, length in layout.extents)
    assert len(data) == sum(length for _, length in layout.extents)  # all lie inside the file
    samples = codedmod.decode_samples(data, layout.datatype, layout.channels, layout.channels - 1)
    return np.frombuffer(samples, np.complex64), layout.rate


@pytest.mark.parametrize("make", [raw, wav, sigmf, archive])
def test_a_sound_recording_gives_its_samples_and_its_rate(make):
    for seed in range(CASES):
        files, values, rate = make(random.Random(seed))
        samples, found_rate = read(files)
        assert found_rate == rate and len(samples) == len(values), seed
        assert abs(samples - values).max() < 0.006, seed  # unsigned zero lies between two steps


@pytest.mark.parametrize("make", [raw, wav, sigmf, archive])
def test_a_damaged_recording_is_refused_or_read_inside_its_file(make):
    for seed in range(2 * CASES):
        chance = random.Random(seed)
        files = make(chance)[0]
        name, content = next(iter(files.items()))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(content) + 1)
            new = chance.choice([b"", b"\0" * 4, b"\xff" * 4, b"-", b"9", chance.randbytes(1)])
            content = content[:at] + new + content[at + chance.choice([len(new)] * 3 + [1, 9999]):]
        with contextlib.suppress(CommandError):
            read(files | {name: content})


@pytest.mark.parametrize("make", [sigmf, archive])
def test_any_value_in_the_metadata_is_refused_or_read_inside_the_file(make):
    def spoil(document):
        entries = chance.choice([document, *3 * [document["global"]], *document["captures"]])
        entries[chance.choice(list(entries))] = chance.choice(ODD_VALUES)

    for seed in range(2 * CASES):
        chance = random.Random(seed)
        with contextlib.suppress(CommandError):
            read(make(chance, spoil=spoil)[0])


def test_an_archive_may_claim_any_size_for_a_member():
    for seed in range(CASES):
        chance, packed = random.Random(seed), b""
        for name, data in chance.sample(list(sigmf(chance)[0].items()), 2):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            key = chance.choice(["size", "size", "comment", "GNU.sparse.size", "GNU.sparse.map"])
            member.pax_headers = {key: str(chance.choice(ODD_SIZES))}
            packed += member.tobuf(tarfile.PAX_FORMAT) + data + bytes(-len(data) % 512)
        with contextlib.suppress(CommandError):
            read({"x.sigmf": packed + bytes(1024)})
