# SPDX-License-Identifier: GPL-3.0-or-later
"""A name or a default that works in one place works in its siblings."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from gnuradio import codedmod, gr
from gnuradio.codedmod.cli.formats import DATATYPES, format_named

from helpers import noise, run_blocks, run_graph


def test_arrays_and_gui_load_on_first_use():
    subprocess.run([sys.executable, "-c", "import sys; from gnuradio import codedmod\n"
                    "assert not {'PyQt5', 'gnuradio.codedmod.arrays'} & set(sys.modules)\n"
                    "codedmod.arrays.Stepped, codedmod.gui.receiver_view\n"
                    "assert not hasattr(codedmod, 'other')"], check=True)


def test_the_uncoded_constellation_is_16qam_everywhere():
    data = bytes(range(100))
    points = codedmod.arrays.PathCode(100, "16qam", False).encode(data)
    assert np.array_equal(codedmod.arrays.PathCode(100, coded=False).encode(data), points)
    assert np.array_equal(run_blocks(data, codedmod.path_encoder(100, coded=False)), points)
    assert run_blocks(points, codedmod.path_decoder(100, coded=False)) == data
    codedmod.packet_encoder(coded=False)


@pytest.mark.parametrize("code", ["qpsk", [[1, 1], [1j, 1j], [-1, -1], [-1j, -1j]]])
def test_a_diversity_code_is_called_code(code):
    assert codedmod.arrays.Diversity(code=code).bits == 2
    codedmod.diversity_detector(code=codedmod.diversity_code(code=code), rx_antennas=2)


def test_a_buffer_needs_the_switched_schedule(refusal):
    with pytest.raises(ValueError, match="switched"):
        codedmod.diversity_tx(buffer_symbols=50)
    Path("data").write_text("data")
    assert refusal("tx diversity data a.cf32 b.cf32 --buffer-symbols 50").startswith("--buffer")


def test_isdbt_tx_takes_the_fields_of_its_settings():
    codedmod.isdbt_tx(mode=1, guard="1/4", partial=False, layers="13,qpsk,1/2,4")
    with pytest.raises(ValueError, match="mode"):
        codedmod.isdbt_tx(mode=4)
    with pytest.raises(ValueError, match="not both"):
        codedmod.isdbt_tx(codedmod.isdbt_settings(), mode=3)


@pytest.mark.parametrize("name", ["cf32", "fc32", "cfile", "cs16", "sc16", "cs8", "sc8"])
def test_the_file_blocks_take_the_commands_formats(name):
    stored = np.round(10 * noise(50).view(np.float32)).astype(
        {"cf32_le": "<f4", "ci16_le": "<i2", "ci8": "i1"}[DATATYPES[format_named(name)]]).tobytes()
    Path("in").write_bytes(stored)
    with open("in", "rb") as source, open("out", "wb") as sink:
        graph, reader = gr.top_block(), codedmod.file_reader(source.fileno(), name)
        graph.connect(reader, codedmod.file_writer(sink.fileno(), name))
        run_graph(graph)
    assert reader.items() == 50 and Path("out").read_bytes() == stored
