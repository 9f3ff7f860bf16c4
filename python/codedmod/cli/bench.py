# SPDX-License-Identifier: GPL-3.0-or-later
"""codedmod bench: speed, memory and delay, beside the peers."""

import json
import os
import signal
from typing import Any

from .. import _blocks as blocks
from .arguments import Options, positive
from .bench_kernels import Row, kernel_rows
from .console import SUCCESS, CommandError


def add_parser(commands: Any) -> None:
    summary = "measure speed, memory and delay, beside the peers"
    parser = commands.add_parser("bench", help=summary, description=summary)
    parser.set_defaults(run=run)
    parser.add_argument("--only", metavar="TEXT", default="",
                        help="only the rows whose name contains this, in either letter case")
    parser.add_argument("--seconds", type=positive, default=0.5,
                        help="the least CPU time to spend on each figure (default: 0.5)")
    parser.add_argument("--json", action="store_true", help="print a list of objects")


def format_row(row: Row) -> str:
    line = f"{row['name']:<44} {row['value']:>9.1f} {row['unit']:<10}"
    if row.get("peer_value"):
        ratio = row["value"] / row["peer_value"]
        speedup = ratio if row["unit"].endswith("/s") else 1 / ratio  # a speed, or a time
        line += f" {speedup:>6.1f} x as fast as {row['peer']} ({row['peer_value']:.1f})"
    return line.rstrip()


def _exit_cleanly(number: int, frame: Any) -> None:
    raise SystemExit(128 + number)  # which removes the scratch files


def run(options: Options) -> int:
    from .bench_flowgraphs import flowgraph_rows  # slow to import

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _exit_cleanly)
    rows: list[Row] = []
    for measure in (flowgraph_rows, kernel_rows):
        for row in measure(options.only, options.seconds):
            if not options.json:
                if not rows:
                    print(f"All times but delays are CPU time; {os.uname().machine}, "
                          f"{blocks.simd_name()} kernels"
                          + (" with AVX-512" if blocks.simd_uses_avx512() else ""))
                print(format_row(row))
            rows.append(row)
    if not rows:
        raise CommandError(f"no row's name contains {options.only!r}; leave out --only to see all")
    if options.json:
        print(json.dumps(rows, indent=2))
    return SUCCESS
