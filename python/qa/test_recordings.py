# SPDX-License-Identifier: GPL-3.0-or-later
"""Every way to store samples gives the same samples."""

import hashlib
import io
import json
import os
import struct
import subprocess
import tarfile
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
from gnuradio import gr
from gnuradio.codedmod import file_writer
from gnuradio.codedmod.cli import arguments, compression
from gnuradio.codedmod.cli.console import CommandError
from gnuradio.codedmod.cli.endpoints import signal_source
from gnuradio.codedmod.cli.files import Files
from gnuradio.codedmod.cli.main import make_parser
from helpers import (COMMAND, command, contents, load_json, random_bytes, refused, run_graph,
                     running, wait_until)

PARTS = np.random.default_rng(1).uniform(-0.99, 0.99, 2002).astype(np.float32)
SAMPLES = PARTS.view(np.complex64)


def stored(kind, bits, order="<"):
    if kind == "f":
        return PARTS.astype(f"{order}f{bits // 8}").tobytes()
    scale = 2.0 ** (bits - 1)
    values = PARTS.astype(float) * scale + (scale - 0.5 if kind == "u" else 0)
    if bits == 24:
        return values.round().astype("<i4").view("u1").reshape(-1, 4)[:, :3].tobytes()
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


def read(name, format_name=None, channel=None, verify=False):
    graph = gr.top_block()
    source = signal_source(Files(), name, format_name, channel, verify)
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


@pytest.mark.parametrize("name, ours", [("sc16", "cs16"), ("SC8", "cs8"), ("fc32", "cf32"),
                                        (".cfile", "cf32"), ("ci16_le", "cs16")])
def test_a_format_may_be_given_by_any_of_its_names(name, ours):
    line = f"channel - - --format {name} --output-format {name}"
    options = make_parser().parse_args(line.split())
    assert options.format == options.output_format == ours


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


def test_a_recording_of_one_channel_has_no_other():
    write_pair(metadata())
    with pytest.raises(CommandError, match="must be 0$"):
        read("x", channel=1)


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


def write_compressed(name):
    write_pair(metadata(sha512=hashlib.sha512(SAMPLES.tobytes()).hexdigest()))
    with (zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) if name.endswith("zip")
          else tarfile.open(name, f"w:{name.rpartition('.')[2]}")) as archive:
        for member in ("x.sigmf-data", "x.sigmf-meta"):
            (getattr(archive, "add", None) or archive.write)(member, f"r/{member}")


@pytest.mark.parametrize("ending", ["gz", "xz", "bz2", "zip"])
def test_compressed_sigmf(ending, monkeypatch):
    name = f"r.sigmf.{ending}"
    write_compressed(name)
    assert np.array_equal(read(name, verify=True), SAMPLES) and np.array_equal(read("r"), SAMPLES)
    with monkeypatch.context() as patch, pytest.raises(CommandError, match="TMPDIR"):
        patch.setattr(compression, "MAX_UNPACKED_BYTES", 5000)
        read(name)
    whole = Path(name).read_bytes()
    for damaged in (whole[:len(whole) // 2], whole[:200] + bytes(50) + whole[250:], b""):
        Path(name).write_bytes(damaged)
        with pytest.raises(CommandError, match="cannot unpack|tar archive"):
            read(name)


def test_the_hash_is_checked_on_request(refusal):
    write_pair(metadata(sha512=hashlib.sha512(SAMPLES.tobytes()).hexdigest().upper()))
    assert np.array_equal(read("x", verify=True), SAMPLES)
    SAMPLES[::-1].tofile("x.sigmf-data")
    assert len(read("x")) and "do not match core:sha512" in refusal("rx link x out --verify")
    write_pair(metadata())
    assert "no core:sha512" in refusal("channel x y.cf32 --verify")


def test_two_real_channels_are_i_and_q_unless_one_is_picked():
    write_pair(metadata(datatype="rf32_le", num_channels=2))
    assert np.array_equal(read("x"), SAMPLES) and np.array_equal(read("x", channel=1), SAMPLES.imag)


@pytest.mark.parametrize("text", ["São Paulo".encode("cp1252"), "東京".encode("cp932"), b"a\tb",
                                  "表示の性能".encode("cp932"), "功率".encode("big5"), b'\xe9\\"'])
def test_free_text_in_any_code_page(text):
    write_pair(metadata(description="TEXT").replace(b"TEXT", text))
    assert np.array_equal(read("x"), SAMPLES)


def sdriq(bits):
    head = struct.pack("<IQQII", 2_400_000, 915_000_000, 0, bits, 0)
    numbers = (PARTS.astype(float) * 2 ** (bits - 1)).round().astype("<i2" if bits == 16 else "<i4")
    return head + struct.pack("<I", zlib.crc32(head)) + numbers.tobytes()


@pytest.mark.parametrize("bits", [16, 24])
def test_sdrangel_by_file_and_by_pipe(bits):
    Path("x.SDRIQ").write_bytes(sdriq(bits))
    assert abs(read("x.SDRIQ").view(np.float32) - PARTS).max() <= 2.0 ** -bits
    piped = command("channel - - --stats stats.json", stdin=sdriq(bits)).stdout
    assert piped == read("x.SDRIQ").tobytes() and load_json("stats.json")["sample_rate"] == 2.4e6


def test_bladerf_has_its_full_scale_at_2048():
    np.array([0.5, -1, 1, 0.001], np.float32).tofile("x.cf32")
    command("channel x.cf32 y.sc16q11")
    assert list(np.fromfile("y.sc16q11", "<i2")) == [1024, -2048, 2047, 2]
    assert list(read("y.sc16q11")) == [0.5 - 1j, (2047 + 2j) / 2048]


def test_an_explicit_format_wins_over_any_header():
    Path("x.wav").write_bytes(wav("i", 8))
    write_pair(metadata(datatype="cu8"), stored("i", 8))
    Path("y.sdriq").write_bytes(sdriq(16)[:32] + stored("i", 8))
    for name in ("x.wav", "x.sigmf-meta", "y.sdriq"):
        assert abs(read(name, "cs8").view(np.float32) - PARTS).max() <= 2.0 ** -8


@pytest.mark.parametrize("kind, right, wrong", [("i", "cs8", "cu8"), ("u", "cu8", "cs8")])
def test_bytes_that_are_read_with_the_wrong_sign_are_named_as_a_cause(kind, right, wrong):
    ((64 * PARTS).round() + 128 * (kind == "u")).astype(f"{kind}1").tofile("x.bin")
    assert f"give --format {right}" in command(f"rx link x.bin out --format {wrong}", 1).stderr
    assert "give --format" not in command(f"rx link x.bin out --format {right}", 1).stderr


def test_parts_are_never_taken_for_antennas_in_silence(refusal):
    for name in ("1.wav", "2.wav"):
        Path(name).write_bytes(wav("i", 16))
    SAMPLES.tofile("1.cf32")
    SAMPLES[:500].tofile("2.cf32")
    for line in ("1.wav 2.wav out -q", "1.cf32 2.cf32 out -q", "1.cf32 1.cf32 out",
                 "1.cf32 1.cf32 out -q"):
        assert "parts of one recording, join" in command(f"rx link {line}", status=1).stderr
    assert "parts of one recording, join" in refusal("rx packet 1.wav 2.wav out")


def test_no_signal_names_the_rates_and_the_format_that_were_tried():
    SAMPLES.tofile(name := "gqrx_20260101_120000_435000000_40000000_fc.raw")
    assert ("tried cf32 at 40 Msample/s, from its name, for a signal made at 40 Msample/s or 8 "
            "Msample/s") in command(f"rx link {name} out", status=1).stderr


def test_a_pipe_at_an_unusual_rate_is_decoded_as_soon_as_its_signal_is_found():
    """Only a receiver's first 32,768 samples wait, for its front end."""
    signal = command("tx packet - - --rate 2400k --symbol-rate 500k", stdin=bytes(15_000)).stdout
    with running([COMMAND, *"rx packet - out --rate 2400k".split()], stdin=subprocess.PIPE) as rx:
        rx.stdin.write(signal)
        rx.stdin.flush()
        wait_until(lambda: contents(Path("out")), rx)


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


def wav(kind, bits, container=b"RIFF", length=None, channels=2, extensible=False, after=b""):
    def chunk(name, body, size=None):
        size = len(body) if size is None else size
        return name + struct.pack("<I", size) + body + bytes(len(body) % 2)

    data, tag = stored(kind, bits), 3 if kind == "f" else 1
    layout = struct.pack("<HHIIHH", 0xFFFE if extensible else tag, channels, 2_048_000,
                         256_000 * channels * bits, channels * bits // 8, bits)
    if extensible:
        layout += struct.pack("<HHIH14x", 22, bits, 3, tag)
    first = chunk(b"JUNK", bytes(27))
    if container == b"RF64":
        first, length = chunk(b"ds64", struct.pack("<QQQI", 0, len(data), 0, 0)), 0xFFFFFFFF
    return chunk(container, b"WAVE" + first + chunk(b"fmt ", layout) + chunk(b"auxi", bytes(164))
                 + chunk(b"data", data, length) + after)


@pytest.mark.parametrize("kind, bits, more", [
    ("u", 8, {}), ("i", 16, {}), ("i", 32, {}), ("f", 32, {}), ("f", 32, dict(extensible=True)),
    ("i", 24, {}), ("i", 24, dict(extensible=True)),
    ("i", 16, dict(container=b"RF64")), ("i", 16, dict(length=0)), ("i", 16, dict(length=400)),
    ("i", 16, dict(length=0xFFFFFFF0)), ("i", 16, dict(after=b"LIST\4\0\0\0INFO")),
])
def test_wav_as_programs_write_it(kind, bits, more):
    Path("x.WAV").write_bytes(wav(kind, bits, **more))
    assert abs(read("x.WAV").view(np.float32) - PARTS).max() <= 2.0 ** -bits + 1e-9
    assert signal_source(Files(), "x.WAV", None, None).layout.rate == 2_048_000


def test_wav_from_ffmpeg_by_file_and_by_pipe():
    convert = "ffmpeg -v error -f s16le -ac 2 -ar 2048000 -i -".split()
    subprocess.run([*convert, "-rf64", "always", "x.wav"], input=stored("i", 16), check=True)
    piped = subprocess.run([*convert, "-f", "wav", "-"], input=stored("i", 16), capture_output=True)
    assert command("channel x.wav - --output-format cs16").stdout == stored("i", 16)
    assert command("channel - - --output-format cs16", stdin=piped.stdout).stdout == stored("i", 16)


@pytest.mark.parametrize("name, content, words", [
    ("x.wav", wav("i", 16, channels=1), "1 channel"), ("x.wav", wav("i", 16)[:70], "cut off"),
    ("x.sdriq", b"\1" + sdriq(16)[1:], "damaged"), ("x.sigmf-collection", b"{}", "only lists"),
    ("x.wav", bytes(100), "no WAV"), ("x.iq", bytes(100), "--format"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_an_ambiguous_recording_names_the_cause(name, content, words):
    Path(name).write_bytes(content)
    refused(f"rx link {name} out", words)


@pytest.mark.parametrize("system, own, rate, offset", [
    ("link", "", "20M", "-3M"), ("link", "", "10e6", "0"),
    ("packet", "--symbol-rate 500k", "2400k", "0.4M")])
def test_a_recording_at_another_rate_off_centre_with_i_and_q_swapped(system, own, rate, offset):
    data = random_bytes(30_000)
    samples = np.frombuffer(command(f"tx {system} - -", stdin=data).stdout, np.complex64)
    new, shift = arguments.rate(rate), arguments.number(offset)
    samples = np.pad(1j * samples.conj(), (4000, 4000 - len(samples) % 20))
    count = round(len(samples) * new / (8e6 if system == "link" else 1e6))
    spectrum = np.zeros(count, complex)
    bins = np.fft.fftfreq(len(samples), 1 / len(samples)).round().astype(int)
    spectrum[bins] = np.fft.fft(samples)
    moved = np.fft.ifft(spectrum) * np.exp(2j * np.pi * shift / new * np.arange(count))
    name = f"gqrx_20260101_120000_435000000_{new:.0f}_fc.raw"
    (moved + 0.01 * bool(shift)).astype(np.complex64).tofile(name)
    assert command(f"rx {system} {name} - --offset {offset} {own}").stdout == data


def test_dc_inside_a_signal_that_is_off_centre_does_no_harm():
    data = random_bytes(50_000)
    sent = np.frombuffer(command("tx stepped - - --offset 20k", stdin=data).stdout, np.complex64)
    signal = np.concatenate([np.full(300, np.nan), np.zeros(20_000), sent]) + 0.2
    assert command("rx stepped - - --rate 1M --offset 20k",
                   stdin=signal.astype(np.complex64).tobytes()).stdout == data


def test_too_low_a_rate_names_the_one_that_is_needed(refusal):
    SAMPLES.tofile("x.cf32")
    assert "at least" in refusal("rx isdbt x.cf32 out --rate 4M")
    assert "--rate" in refusal("rx link x.cf32 out --offset 1M")


def test_too_large_an_offset_names_the_narrowest_signal_that_was_tried(refusal):
    SAMPLES.tofile("x.cf32")
    assert "7.031 MHz wide" in refusal("rx link x.cf32 out --rate 10M --offset 3M")
    assert "675 kHz wide" in refusal("rx packet x.cf32 out --rate 2M --offset 0.9M")
    assert "--link-rate" in refusal("tx link x.cf32 y.cf32 --rate 10M --offset 1M")
