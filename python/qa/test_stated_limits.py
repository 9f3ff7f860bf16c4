# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM receivers at the ends of the ranges that their pages give."""

import numpy as np
import pytest
from gnuradio import codedmod

from helpers import random_bytes, run_blocks
from isdbt_signals import packets_of, pids_of, receive


@pytest.mark.parametrize("sign, level", [(1, 1e-9), (-1, 1e9)])
def test_link(sign, level):
    data = random_bytes(60_000)
    channel = codedmod.channel(8e6, cn_db=20, frequency_offset_hz=sign * 250e3,
                               clock_offset_ppm=sign * 100, echoes=[(sign * 28, -3)],
                               gain_db=20 * np.log10(level / 0.25))
    assert run_blocks(data, codedmod.link_tx(), channel, codedmod.link_rx()) == data


@pytest.mark.parametrize("sign", [1, -1])
def test_isdbt(sign):
    stream = b"".join(bytes([0x47, 1, 0, 0x10]) + random_bytes(184, n) for n in range(500))
    settings = codedmod.isdbt_settings(3, "1/8", False, "13,16qam,1/2,0")
    received, _ = receive(run_blocks(stream, codedmod.isdbt_tx(settings)), dict(
        cn_db=25, frequency_offset_hz=sign * 250e3, clock_offset_ppm=sign * 100))
    packets = packets_of(received)
    assert packets[pids_of(packets) == 0x100].tobytes() == stream
