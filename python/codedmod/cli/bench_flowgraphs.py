# SPDX-License-Identifier: GPL-3.0-or-later
"""The benchmark's whole flowgraphs, timed in the CPU time of all their threads."""

import functools
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Iterator, Optional

import numpy as np
from gnuradio import gr
from gnuradio.blocks import null_sink

from .. import _blocks as blocks
from ..antennas import antenna_channel, connect_all
from ..channel_model import channel
from . import bench_delay, dvbt
from .bench_kernels import Row, kernel_rows
from .console import CommandError
from .experiment import gaussian
from .systems import SYSTEMS, System

DATA_BYTES = 3_000_000
PEER_SAMPLES = 8_000_000
IDLE_SAMPLES = 8_000_000
LEAST_RUNS = 3
CF32 = "cf32_le"


def run_chain(source: Path, chain: list[Any], sink: Optional[Path]) -> tuple[float, int]:
    """From file to file, or to nowhere. Returns the CPU time and the count of samples."""
    def datatype(path: Optional[Path]) -> str:
        return "bytes" if path and path.suffix != ".cf32" else CF32

    with source.open("rb") as file:
        reader = blocks.file_reader(file.fileno(), datatype(source))
    with open(sink or "/dev/null", "wb") as output:
        writer = blocks.file_writer(output.fileno(), datatype(sink))
    graph = gr.top_block()
    graph.handle_sigint = False
    chain = [reader, *chain]
    connect_all(graph, *chain)
    graph.connect(chain[-1], writer)
    for antenna in range(1, chain[-1].output_signature().min_streams()):
        graph.connect((chain[-1], antenna), null_sink(gr.sizeof_gr_complex))
    start = time.process_time()
    graph.run()
    seconds = time.process_time() - start
    if writer.error():
        raise CommandError(f"cannot write {sink}; set TMPDIR to a folder with 1 GB free")
    return seconds, reader.items() if datatype(source) == CF32 else writer.items()


def _cases(system: System) -> dict[str, tuple[str, dict[str, Any]]]:
    return system.bench_cases or {"": ("", system.demo_channel)}


class Bench:
    def __init__(self, folder: Path, seconds: float) -> None:
        self._folder = folder
        self._seconds = seconds

    @functools.cache
    def _data(self, system: System, copies: int = 1) -> Path:
        path = self._folder / f"{system.name}-{copies}.data"
        path.write_bytes(system.pack(np.random.default_rng(1).bytes(copies * DATA_BYTES)))
        return path

    def _speed(self, source: Path, make_chain: Callable[[], list[Any]],
               sink: Optional[Path] = None) -> float:
        """The median of several runs, in Msample/s."""
        runs: list[tuple[float, int]] = []
        while len(runs) < LEAST_RUNS or sum(seconds for seconds, _ in runs) < self._seconds:
            runs.append(run_chain(source, make_chain(), sink))
        return statistics.median(samples / seconds for seconds, samples in runs) / 1e6

    @functools.cache
    def peer(self, name: str) -> float:
        setting = dvbt.SETTINGS[name]
        sent, signal, received = (self._folder / file for file in ("a.ts", "peer.cf32", "b.ts"))
        sent.write_bytes(dvbt.transport_stream(setting, PEER_SAMPLES))
        run_chain(sent, dvbt.transmitter(setting), signal)
        speed = self._speed(signal, lambda: dvbt.receiver(setting), received)
        # It needs up to a superframe to start, and holds back the end.
        if dvbt.share_received(sent.read_bytes(), received.read_bytes()) < 0.6:
            raise CommandError(f"gr-dtv does not decode its own {name} signal, so it is no peer")
        return speed

    def transmitter(self, system: System, case: str) -> float:
        options, _ = system.default_options(_cases(system)[case][0])
        rate = system.own_rate(options, system.default_rate)
        return self._speed(self._data(system), lambda: [system.transmitter(options, rate)])

    @functools.lru_cache(maxsize=1)  # the file is large
    def _signal(self, system: System, case: str) -> Path:
        """The data after the case's channel."""
        options, _ = system.default_options(_cases(system)[case][0])
        rate = system.own_rate(options, system.default_rate)
        transmitter = system.transmitter(options, rate)
        model = antenna_channel(rate, transmitter.output_signature().max_streams(),
                                bandwidth_hz=system.bandwidth_hz(options, rate),
                                **_cases(system)[case][1])
        path = self._folder / "signal.cf32"
        run_chain(self._data(system), [transmitter, model], path)
        return path

    @functools.cache
    def receiver(self, system: System, case: str) -> float:
        _, options = system.default_options()
        rate = system.own_rate(options, system.default_rate)
        received = self._folder / "received"
        speed = self._speed(self._signal(system, case),
                            lambda: [system.receiver(options, rate, 1)], received)
        if system.unpack(received.read_bytes()) != system.unpack(self._data(system).read_bytes()):
            raise CommandError(f"the {system.name} receiver lost data, so its speed is void")
        return speed

    def searching(self, system: System, tone: float) -> float:
        """The receiver on noise, beside DC and a tone of that amplitude."""
        _, options = system.default_options()
        rate = system.own_rate(options, system.default_rate)
        samples = gaussian(np.random.default_rng(1), IDLE_SAMPLES, 0.01)
        samples += tone * (1 + np.exp(0.3j * np.arange(IDLE_SAMPLES)))
        samples.tofile(path := self._folder / "idle.cf32")
        return self._speed(path, lambda: [system.receiver(options, rate, 1)],
                           self._folder / "received")

    def over_fft(self, system: System, case: str, size: int, symbol_samples: int) -> float:
        """The receiver's time for a symbol, over that of one transform."""
        for row in kernel_rows(f"bare FFT of {size} ", self._seconds):
            return float(1e3 * symbol_samples / self.receiver(system, case) / row["value"])
        return 0

    def through(self, *makers: Callable[[], Any]) -> float:
        return self._speed(self._signal(SYSTEMS["link"], "classic"),
                           lambda: [make_block() for make_block in makers])

    @functools.cache
    def _memory(self, system: System, copies: int) -> dict[str, float]:
        """The peaks of the commands `tx` and `rx`, joined by a pipe."""
        data = self._data(system, copies)

        def command(side: str, *files: str) -> list[str]:
            return [sys.executable, sys.argv[0], side, system.name, *files, "--quiet",
                    "--stats", str(self._folder / side)]

        transmitter = system.transmitter(system.default_options()[0], system.default_rate)
        unheard = ["/dev/null"] * (transmitter.output_signature().max_streams() - 1)
        with subprocess.Popen(command("tx", str(data), "-", *unheard),
                              stdout=subprocess.PIPE) as sender:
            failed = subprocess.run(command("rx", "-", "/dev/null"), stdin=sender.stdout).returncode
        if failed or sender.returncode:
            raise CommandError(f"tx and rx {system.name} failed, so their memory is void")
        return {side: json.loads((self._folder / side).read_text())["peak_memory_mb"]
                for side in ("tx", "rx")}

    def memory(self, system: System, side: str, copies: int) -> float:
        return self._memory(system, copies)[side]


Plan = tuple[str, str, Callable[[], float], Optional[str]]  # name, unit, measurement, peer


def _plans(bench: Bench) -> Iterator[Plan]:
    partial = functools.partial
    for system in SYSTEMS.values():
        for case in _cases(system):
            rx, tx = (f"{system.name} {side} {case}".strip() for side in ("rx", "tx"))
            yield rx, "Msample/s", partial(bench.receiver, system, case), system.bench_peer
            if system.bench_fft:
                yield (f"{rx}, over its FFT", "times",
                       partial(bench.over_fft, system, case, *system.bench_fft), None)
            yield tx, "Msample/s", partial(bench.transmitter, system, case), None
        for name, tone in (("noise", 0), ("DC and a tone", 1)):
            yield (f"{system.name} searching in {name}", "Msample/s",
                   partial(bench.searching, system, tone), None)
        for side in ("rx", "tx"):
            for copies in (1, 10):
                yield (f"peak memory, {side} {system.name}, {copies * DATA_BYTES / 1e6:g} MB", "MB",
                       partial(bench.memory, system, side, copies), None)
    for case in bench_delay.CASES:
        yield f"delay, {case}", "ms", partial(bench_delay.delay_ms, case), None
    yield "reading the file alone", "Msample/s", bench.through, None
    others: dict[str, Callable[[], Any]] = {
        "channel, noise": lambda: channel(cn_db=10),
        "channel, noise, echo and offsets": lambda: channel(
            cn_db=10, echoes=[(20, -3)], frequency_offset_hz=37e3, clock_offset_ppm=50),
        "channel, noise and urban fading": lambda: channel(cn_db=10, fading="tu6", doppler_hz=50),
        "resampler, 10 to 8 Msample/s": lambda: blocks.resampler(10e6, 8e6),
    }
    for name, make_block in others.items():
        yield name, "Msample/s", partial(bench.through, make_block), None
    for name in dvbt.SETTINGS:
        yield f"gr-dtv DVB-T receiver, {name}", "Msample/s", partial(bench.peer, name), None


def flowgraph_rows(only: str, seconds: float) -> Iterator[Row]:
    with tempfile.TemporaryDirectory(prefix="codedmod-bench-") as folder:
        bench = Bench(Path(folder), seconds)
        for name, unit, measure, peer in _plans(bench):
            if only.lower() in name.lower() and (value := measure()):
                yield {"name": name, "unit": unit, "value": value,
                       "peer": peer and f"gr-dtv DVB-T {peer}",
                       "peer_value": peer and bench.peer(peer)}
