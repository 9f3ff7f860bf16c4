# SPDX-License-Identifier: GPL-3.0-or-later
"""The benchmark's rows for the kernels, which a program of their own measures."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, Iterator

from .. import _blocks as blocks
from .console import CommandError, say

Row = dict[str, Any]  # name, unit, value, peer, peer_value
KERNEL_BENCH = "codedmod-bench"


def kernel_rows(only: str, seconds: float) -> Iterator[Row]:
    in_build_tree = Path(blocks.__file__).parents[3] / "lib" / "bench"
    program = (shutil.which(KERNEL_BENCH, path=in_build_tree)
               or shutil.which(KERNEL_BENCH, path=Path(sys.argv[0]).parent))
    if not program:
        say(f"warning: {KERNEL_BENCH} is not built, so the kernels are left out")
        return
    selection = [f"--only={only}"] if only else []
    result = subprocess.run([program, "--json", f"--seconds={seconds}", *selection],
                            capture_output=True, text=True)
    if result.returncode:
        raise CommandError(f"{KERNEL_BENCH} failed: {result.stderr.strip()}")
    yield from json.loads(result.stdout)
