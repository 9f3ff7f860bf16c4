# SPDX-License-Identifier: GPL-3.0-or-later
"""What every subcommand promises: one-line errors, safe outputs, clean ends."""

import json
import os
import pty
import re
import signal
import subprocess
import termios
import time
from pathlib import Path

import pytest
from gnuradio.codedmod import link_tx
from gnuradio.codedmod.cli import packets
from gnuradio.codedmod.cli.bench_kernels import kernel_rows
from helpers import ROOT, TIMEOUT, command, load_json, random_bytes, refused, run_blocks, start


@pytest.mark.parametrize("line, words", [
    ("rx link missing.cf32 old.ts", "No such file"),
    ("rx link empty.cf32 old.ts", "is empty"),
    ("rx link - old.ts", "stdin is empty"),
    ("rx link data old.ts", "--format"),
    ("rx link in.cf32 old.ts --rate 2M --link-rate 8M", "at least 7.18"),
    ("rx link in.cf32 old.ts --stats no/folder", "cannot write no/folder"),
    ("tx link data old.cf32 --rate fast", "not a number"),
    ("tx link data old.cf32 --ts", "188-byte"),
    ("tx link data old.cf32 new.cf32 third.cf32", "2 signals"),
    ("tx link alias old.cf32 --stats new.json", "same file"),
    ("tx link data - --stats -", "only one output"),
])
def test_a_refused_command_touches_nothing(line, words):
    files = {"old.cf32": b"precious", "old.ts": b"precious", "empty.cf32": b"",
             "in.cf32": bytes(800), "data": b"text"}
    for name, content in files.items():
        Path(name).write_bytes(content)
    os.link("old.cf32", "alias")
    refused(line, words)
    assert {file.name: file.read_bytes() for file in Path().iterdir()} == files | {
        "alias": b"precious"}


def test_a_full_disk_ends_an_endless_input():
    refused("tx link /dev/zero /dev/full", "No space left")


def test_a_closed_pipe_ends_the_command_while_its_input_is_idle():
    with start("tx link - -", stdin=subprocess.PIPE, stdout=subprocess.PIPE,
               stderr=subprocess.PIPE) as process:
        process.stdout.close()
        process.stdin.write(bytes(50_000))
        process.stdin.flush()
        assert process.wait(TIMEOUT) == 2
        assert b"Broken pipe" in process.stderr.read()


def test_ctrl_c_sends_what_was_read():
    data = random_bytes(30_000)
    with start("tx link - x.sigmf --stats s.json", stdin=subprocess.PIPE) as process:
        process.stdin.write(data)
        process.stdin.flush()
        deadline = time.monotonic() + TIMEOUT
        while not os.path.exists("x.sigmf") or os.path.getsize("x.sigmf") < 100_000:
            assert time.monotonic() < deadline
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert process.wait(TIMEOUT) == 130
    assert load_json("s.json")["bytes_sent"] == len(data)
    assert command("rx link x.sigmf /dev/stdout").stdout == data


def test_a_terminal_gets_a_bar_and_a_status_line():
    command("tx link - x.cs8", stdin=bytes(100_000))
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    assert start("rx link x.cs8 out", stderr=theirs).wait(TIMEOUT) == 0
    shown = b""
    while b"wrote" not in shown:
        shown += os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    assert b"%|" in shown and b"lock, C/N" in shown


def test_the_demo_through_run_from_another_folder():
    result = subprocess.run([ROOT / "run"], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith("Sending") and "picture arrived intact" in result.stdout
    assert Path("codedmod-demo.png").read_bytes().startswith(b"\x89PNG")


def test_bench_prints_json():
    rows = json.loads(command("bench --only 'Link TX classic' --seconds 0.01 --json").stdout)
    assert [(row["name"], row["unit"]) for row in rows] == [("link tx classic", "Msample/s")]
    assert rows[0]["value"] > 0


def test_a_forgotten_data_argument_leaves_the_second_recording_alone():
    for name in ("a.cf32", "b.cf32"):
        Path(name).write_bytes(bytes(80))
    refused("rx link a.cf32 b.cf32", "would be overwritten")
    assert Path("b.cf32").read_bytes() == bytes(80)


@pytest.mark.parametrize("line, words", [
    ("tx link data x.cf32 --constellation bpsk --levels BYTE", "--levels: '\\udcff' is not UTF-8"),
    ("rx link in.cf32 out --levels uncoded --constellation BYTE", "--constellation: '\\udcff'"),
    ("tx isdbt data x.cf32 --layer BYTE", "not UTF-8"),
    ("tx isdbt data x.cf32 --pid 1=BYTE", "not UTF-8"),
    ("rx link soapy:driver=BYTE out --freq 1G", "must be UTF-8"),
    ("tx link udp://BYTE:5000 x.cf32", "is not udp://HOST:PORT"),
    ("ber diversity --cn 5 --code-book BYTE", "must be UTF-8"),
    ("ber packet --cn 5 --seed=--", "--seed: needs a value"),
    ("channel in.cf32 -- --", "OUT"),
])
def test_stray_bytes_and_dashes_are_bad_usage(line, words, refusal):
    byte = os.fsdecode(b"\xff")
    Path(byte).write_text("1 1\n-1 -1")
    assert words in refusal(line.replace("BYTE", byte))


def test_a_time_limit_beyond_any_count_of_samples_is_no_limit():
    Path("data").write_bytes(b"some data")
    command("tx link data x.cf32 --seconds 1e308")
    assert Path("x.cf32").stat().st_size == 160_000 * 8


def test_a_huge_whole_number_is_refused():
    refused("rx packet a.cf32 out --paths 99999999999", "--paths")


@pytest.mark.parametrize("line, wrong", [
    ("tx link data x.cf32", ["--interleave-ms 401", "--user-bytes 112233445566778899",
                             "--link-rate 1k"]),
    ("tx packet data x.cf32", ["--packet-bytes 0", "--sps 33", "--termination-points 16",
                               "--constellation 16qam"]),
    ("rx packet in.cf32 out", ["--sps 1", "--paths 65", "--refinement 3", "--depth -1"]),
    ("tx stepped data x.cf32", ["--length 12", "--modulus 8 --points 64"]),
    ("tx diversity data x.cf32 y.cf32", ["--buffer-symbols 0 --schedule switched",
                                         "--code-book data"]),
    ("tx isdbt data x.cf32", ["--layer 14,qpsk,1/2,0", "--layer 12,qpsk,1/2,0", "--layer x",
                              "--partial --layer 13,qpsk,1/2,0", "--pid 1=C", "--pid 1=D"]),
    ("rx isdbt in.cf32 out", ["--layer B --oneseg", "--rate 1G"]),
    ("ber diversity --cn 5", ["--code-book data"]),
    ("ber link --cn 5", ["--interleave-ms -1", "--cfo 5M"]),
    ("channel in.cf32 x.cf32", ["--backoff 61", "--smoothness 0 --backoff 3", "--cfo 5M",
                                "--dc 1e13", "--delay -1", "--doppler 1M --fading tu6", "--seed -1",
                                "--echo 1,101", "--echo 1e6,0", "--echo 1,0 " * 32, "--gain 201",
                                "--ppm 1e5", "--bandwidth 9M", "--signal-power 1e25",
                                "--cn -101"]),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_value_that_a_block_refuses_is_blamed_on_its_flag(line, wrong, refusal):
    Path("data").write_text("1 1\n-1 1")
    Path("in.cf32").write_bytes(bytes(800))
    for options in wrong:
        blamed = re.match(r"(--[a-z-]+( or )?)*", refusal(f"{line} {options}"))[0]
        assert options.split()[0] in blamed.split(), options


def test_rx_replaces_a_file_only_with_what_it_received():
    old = bytes(range(256))
    new, empty = (run_blocks(data, link_tx()).tobytes() for data in (b"new", b""))
    for name in ("first", "second"):
        Path(name).write_bytes(old)
    assert "first is left as it was" in command("rx link - first", 1, stdin=bytes(800)).stderr
    assert Path("first").read_bytes() == old
    command("rx link - first --second second", 1, stdin=new)
    assert (Path("first").read_bytes(), Path("second").read_bytes()) == (b"new", old)
    command("rx link - first", stdin=empty)
    assert Path("first").read_bytes() == b""


def test_a_transport_stream_may_start_in_the_middle_of_a_packet():
    stream = packets.pack(random_bytes(2000))
    sent = command("tx link - - --ts", stdin=stream[100:])
    assert "skipped 88 bytes" in sent.stderr
    assert command("rx link - -", stdin=sent.stdout).stdout == stream[188:]


@pytest.mark.parametrize("line", ["packet --sps 4", "link --rate 10M --link-rate 8M"])
def test_rx_counts_the_samples_of_its_input(line):
    Path("in.cf32").write_bytes(bytes(8 * 30_000))
    assert "in 30,000 samples" in command(f"rx {line} in.cf32 out --stats stats.json", 1).stderr
    assert load_json("stats.json")["samples"] == 30_000


def test_the_kernel_bench_ignores_letter_case():
    assert list(kernel_rows("BARE fft of 1024", 0.001))
