# SPDX-License-Identifier: GPL-3.0-or-later
"""What the Python tests share: running the command, and running blocks on arrays."""

import contextlib
import json
import lzma
import os
import shlex
import socket
import subprocess
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
from gnuradio import codedmod, gr

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(codedmod.__file__).parents[3]
COMMAND = str(BUILD / "bin" / "codedmod")
TIMEOUT = 120  # seconds; only a hang takes so long
BURST_SYSTEMS = ("packet", "stepped", "diversity")
SYSTEMS = ("link", "isdbt", *BURST_SYSTEMS)


def random_bytes(count, seed=1):
    return np.random.default_rng(seed).bytes(count)


def numbered_packets(count, seed=1):
    """Transport packets of PID 0x100, each unlike all others."""
    payloads = np.random.default_rng(seed).integers(0, 256, (count, 184), np.uint8)
    return [bytes([0x47, 1, 0, 0x10 | number % 16]) + payload.tobytes()
            for number, payload in enumerate(payloads)]


def noise(count, seed=1):
    """Complex white noise of power 1."""
    parts = np.random.default_rng(seed).standard_normal(2 * count, np.float32)
    return (parts * np.float32(0.5 ** 0.5)).view(np.complex64)


def power_db(samples):
    return 10 * np.log10(np.mean(np.abs(samples) ** 2, dtype=float))


def lost_share(sent, received, size):
    """Of the pieces of `size` bytes."""
    return np.mean([sent[at:at + size] != received[at:at + size]
                    for at in range(0, len(sent), size)])


def assert_alike(one, other):
    """Two receivers' data and status: equal, but for what the rounding of floats can change."""
    assert one[0] == other[0] and one[1].keys() == other[1].keys()
    for key, value in one[1].items():
        counts_corrections = key.endswith(("_good", "corrected", "corrections"))
        if counts_corrections or np.asarray(value).dtype.kind == "f":
            slack = 0.1 if key.endswith(("_hz", "_ppm", "_db")) else 0
            share = 0.1 if key.startswith(("raw_error", "ber_")) else 0.02  # of few errors
            np.testing.assert_allclose(value, other[1][key], share, slack, err_msg=key)
        else:
            assert value == other[1][key], key


def load_fixture(name):
    """A recording that pins an on-air format."""
    packed = (ROOT / f"python/qa/fixtures/{name}.cs8.xz").read_bytes()
    return np.frombuffer(lzma.decompress(packed), np.int8).astype(np.float32).view(np.complex64)


def load_json(name):
    return json.loads(Path(name).read_text())


def contents(path):
    return path.read_bytes() if path.exists() else b""


def free_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def running(arguments, **more):
    with subprocess.Popen(arguments, **more) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition, process):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.05)


def start(line, **streams):
    """Starts `codedmod LINE`."""
    return subprocess.Popen([COMMAND, *shlex.split(line)], **streams)


def command(line, status=0, stdin=b"", stdout=subprocess.PIPE, program=(COMMAND,)):
    """Runs `codedmod LINE` and checks its exit status. The result's stderr is text."""
    result = subprocess.run([*program, *shlex.split(line)], input=stdin, stdout=stdout,
                            stderr=subprocess.PIPE, timeout=TIMEOUT)
    result.stderr = result.stderr.decode()
    assert result.returncode == status and "Traceback" not in result.stderr, result.stderr
    return result


def refused(line, words, **streams):
    """Checks that the command ends with status 2 and one line that holds `words`."""
    result = command(line, status=2, **streams)
    assert words in result.stderr
    assert result.stderr.count("\n") == 1 and not result.stdout


def pipeline(*lines):
    """Runs commands joined by pipes, and returns their exit statuses."""
    processes = []
    for line in lines:
        source = processes[-1].stdout if processes else None
        processes.append(start(line, stdin=source or subprocess.DEVNULL, stdout=subprocess.PIPE))
        if source:
            source.close()
    try:
        assert not processes[-1].communicate(timeout=TIMEOUT)[0]
        return [process.wait(TIMEOUT) for process in processes]
    finally:
        for process in processes:
            process.kill()


def run_graph(graph, max_items=10_000_000):
    """Runs a flowgraph, which must end by itself."""
    graph.start(max_items)
    waiter = threading.Thread(target=graph.wait, daemon=True)
    waiter.start()
    waiter.join(TIMEOUT)
    ended = not waiter.is_alive()
    graph.stop()
    assert ended, "the flowgraph did not end"


def run_blocks(items, *chain, max_items=10_000_000):
    """Sends bytes or complex samples through a chain. Returns bytes or an array of complex64."""
    is_bytes = isinstance(items, bytes)
    gives_bytes = chain[-1].output_signature().sizeof_stream_item(0) == 1
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(items if is_bytes else np.asarray(items, np.complex64).tobytes())
        source.seek(0)
        graph = gr.top_block()
        graph.connect(codedmod.file_reader(source.fileno(), "bytes" if is_bytes else "cf32_le"),
                      *chain,
                      codedmod.file_writer(sink.fileno(), "bytes" if gives_bytes else "cf32_le"))
        run_graph(graph, max_items)
        sink.seek(0, os.SEEK_SET)
        return sink.read() if gives_bytes else np.fromfile(sink, np.complex64)
