# SPDX-License-Identifier: GPL-3.0-or-later
"""The examples and the GRC definitions."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml
from gnuradio import codedmod, gr

from helpers import ROOT, TIMEOUT

EXAMPLES = ROOT / "examples"
LOOPBACKS = {"link": ("received.bin", bytes(range(256))),
             "isdbt": ("received.ts", bytes([0x47, 1, 0, 0x10, *range(184)]))}


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    environment = os.environ | {"GRC_BLOCKS_PATH": str(ROOT / "grc"), "HOME": str(folder),
                                "QT_QPA_PLATFORM": "offscreen"}
    subprocess.run(["grcc", "-o", folder, *EXAMPLES.glob("*.grc")], env=environment, check=True)
    return folder, environment


@pytest.mark.parametrize("system", LOOPBACKS)
def test_the_loopback_delivers_data(compiled, system):
    folder, environment = compiled
    name, pattern = LOOPBACKS[system]
    output, deadline = Path(name), time.monotonic() + TIMEOUT
    with subprocess.Popen([sys.executable, folder / f"{system}_loopback.py"],
                          env=environment) as flowgraph:
        try:
            while not output.exists() or 100 * pattern not in output.read_bytes():
                assert flowgraph.poll() is None and time.monotonic() < deadline
                time.sleep(0.1)
        finally:
            flowgraph.kill()


def test_our_codec_works_around_the_stock_fft():
    result = subprocess.run([sys.executable, EXAMPLES / "codec_with_stock_ofdm.py"], check=True,
                            capture_output=True, text=True, timeout=TIMEOUT)
    assert "510 of 510 blocks" in result.stdout


def test_every_block_has_a_documented_grc_definition():
    names = {name for name, value in vars(codedmod).items()
             if isinstance(value, type)
             and issubclass(value, (gr.gr_python.basic_block, gr.hier_block2))}
    inner = {"file_reader", "file_writer", "impairments", "link_transmitter", "link_receiver"}
    for name in names - inner:
        definition = yaml.safe_load((ROOT / f"grc/codedmod_{name}.block.yml").read_text())
        assert definition["id"] == f"codedmod_{name}" and definition["documentation"]
    assert len(names) > 20
