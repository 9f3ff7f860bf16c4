# SPDX-License-Identifier: GPL-3.0-or-later
"""Every way to store samples gives the same samples."""

import io
import json
import os
import tarfile
from pathlib import Path

import numpy as np
import pytest
from gnuradio import gr
from gnuradio.codedmod import file_writer
from gnuradio.codedmod.cli.console import CommandError
from gnuradio.codedmod.cli.endpoints import signal_source
from gnuradio.codedmod.cli.files import Files
from helpers import command, load_json, refused, run_graph

PARTS = np.random.default_rng(1).uniform(-0.99, 0.99, 2002).astype(np.float32)
SAMPLES = PARTS.view(np.complex64)


def stored(kind, bits, order="<"):
    if kind == "f":
        return PARTS.astype(f"{order}f{bits // 8}").tobytes()
    scale = 2.0 ** (bits - 1)
    values = PARTS.astype(float) * scale + (scale - 0.5 if kind == "u" else 0)
    return values.round().astype(f"{order}{kind}{bits // 8}").tobytes()


def metadata(captures=(), **entries):
    entries = {"datatype": "cf32_le", "version": "1.0.0"} | entries
    return json.dumps({
        "global": {f"core:{key}": value for key, value in entries.items()},
        "captures": [{f"core:{key}": value for key, value in each.items()} for each in captures],
    }).encode()


def write_pair(meta, data=SAMPLES.tobytes()):
    Path("x.sigmf-meta").write_bytes(meta)
    Path("x.sigmf-data").write_bytes(data)


def read(name, format_name=None, channel=None):
    graph = gr.top_block()
    source = signal_source(Files(), name, format_name, channel)
    with open("read.out", "wb") as file:
        graph.connect(*source.open(graph), file_writer(file.fileno(), "cf32_le"))
    run_graph(graph)
    os.close(source.file.descriptor)
    return np.fromfile("read.out", np.complex64)


@pytest.mark.parametrize("name, kind, bits, format_name", [
    ("x.cf32", "f", 32, None), ("x.FC32", "f", 32, None), ("x.cfile", "f", 32, None),
    ("x.cs16", "i", 16, None), ("x.sc16", "i", 16, None), ("x.CS8", "i", 8, None),
    ("x.cu8", "u", 8, None), ("x.bin", "u", 8, "cu8"), ("x.cf32", "i", 16, "cs16"),
])
def test_raw_formats(name, kind, bits, format_name):
    Path(name).write_bytes(stored(kind, bits))
    assert abs(read(name, format_name).view(np.float32) - PARTS).max() <= 2.0 ** -bits


@pytest.mark.parametrize("number", "f32 f64 i32 i16 u32 u16 i8 u8".split())
def test_every_sigmf_datatype(number):
    kind, bits = number[0], int(number[1:])
    for ending, order in [("", "<")] if bits == 8 else [("_le", "<"), ("_be", ">")]:
        for domain, expected in (("c", SAMPLES), ("r", PARTS.astype(np.complex64))):
            write_pair(metadata(datatype=domain + number + ending), stored(kind, bits, order))
            assert abs((read("x") - expected).view(np.float32)).max() <= 2.0 ** -bits + 1e-9


@pytest.mark.parametrize("name", ["x", "x.SIGMF-META", "x.Sigmf-Data", "x.sigmf"])
def test_sigmf_names_in_any_case_with_a_byte_order_mark(name):
    Path("x.SIGMF-META").write_bytes(b"\xef\xbb\xbf" + metadata())
    SAMPLES.tofile("x.Sigmf-Data")
    assert np.array_equal(read(name), SAMPLES)


def test_sigmf_dataset_headers_trailer_and_channels():
    data = np.stack([-SAMPLES, SAMPLES], axis=1).tobytes()
    Path("other.dat").write_bytes(b"abc" + data[:1600] + b"defgh" + data[1600:] + b"z" * 40)
    Path("x.sigmf-meta").write_bytes(metadata(
        [dict(sample_start=0, header_bytes=3), dict(sample_start=50),
         dict(sample_start=100, header_bytes=5)],
        dataset="other.dat", trailing_bytes=40, num_channels=2))
    assert np.array_equal(read("x", channel=1), SAMPLES)
    refused("rx isdbt x out", "--recording-channel")


def test_sigmf_archive():
    with tarfile.open("x.sigmf", "w") as archive:
        for name, data in (("r/r.sigmf-data", SAMPLES.tobytes()), ("r/r.sigmf-meta", metadata())):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    assert np.array_equal(read("x.sigmf"), SAMPLES)
    os.truncate("x.sigmf", 1000)
    with pytest.raises(CommandError, match="tar archive"):
        read("x.sigmf")


def test_a_capture_from_another_program(captures):
    expected = np.fromfile(captures / "b_m1_g4_single.sigmf-data", np.int8) / np.float32(128)
    assert np.array_equal(read(str(captures / "b_m1_g4_single")), expected.view(np.complex64))


@pytest.mark.parametrize("meta, words", [
    (b"{", "JSON is broken"), (b"[" * 100_000, "JSON is broken"), (b"[]", "global"),
    (metadata(datatype="cf32"), "_le or _be"), (metadata(datatype="ci8\0"), "core:datatype"),
    (metadata(dataset="../x"), "same folder"), (metadata(sample_rate="8M"), "core:sample_rate"),
    (metadata(sample_rate=float("nan")), "core:sample_rate"),
    (metadata(num_channels=0), "core:num_channels"), (metadata(trailing_bytes=1 << 40), "empty"),
    (metadata([dict(header_bytes=-1)]), "core:header_bytes"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_metadata_names_the_cause(meta, words):
    write_pair(meta)
    with pytest.raises(CommandError, match=words):
        read("x")


def test_clipping_is_reported():
    np.array([0.5, -0.5, 7, -7], np.float32).tofile("x.cf32")
    assert "50.00% of the values in y.cs8 were clipped" in command("channel x.cf32 y.cs8").stderr
    assert list(np.fromfile("y.cs8", np.int8)) == [64, -64, 127, -128]


def test_written_sigmf_is_read_by_others():
    SAMPLES.tofile("x.cf32")
    command("channel x.cf32 y.sigmf-meta --rate 2048k --output-format cs16")
    assert Path("y.sigmf-data").read_bytes() == stored("i", 16)
    assert load_json("y.sigmf-meta")["global"]["core:datatype"] == "ci16_le"
    command("channel y z.sigmf --output-format cs16")
    with tarfile.open("z.sigmf") as archive:
        assert archive.extractfile("z/z.sigmf-data").read() == stored("i", 16)
        meta = json.load(archive.extractfile("z/z.sigmf-meta"))
    assert meta["global"]["core:sample_rate"] == 2.048e6


def test_a_pipe_that_ends_inside_a_sample():
    result = command("channel - - --format cs8 --output-format cs8", stdin=stored("i", 8) + b"\1")
    assert result.stdout == stored("i", 8)
    assert "middle of a sample" in result.stderr
