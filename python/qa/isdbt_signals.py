# SPDX-License-Identifier: GPL-3.0-or-later
"""Other transmitters' ISDB-T signals, and checks of what comes out of them."""

import numpy as np
from gnuradio import codedmod

from helpers import run_blocks

RATE = 512e6 / 63
BANDWIDTH = RATE * 5617 / 8192
USUAL = "otya_mode3_usual"


def load(captures, name=USUAL):
    parts = np.fromfile(captures / f"{name}.sigmf-data", np.int8)
    return parts.astype(np.float32).view(np.complex64)


def packets_of(stream):
    return np.frombuffer(stream, np.uint8).reshape(-1, 188)


def pids_of(packets):
    return (packets[:, 1].astype(int) & 0x1F) << 8 | packets[:, 2]


def right_packets(captures, name, layer, stream):
    """Checks that the layer's unflagged packets are right. Returns their numbers."""
    packets = packets_of(stream)
    packets = packets[(packets[:, 1] < 0x80) & (pids_of(packets) == 0x100 * (ord(layer) - 64))]
    sent = packets_of((captures / f"{name}.{layer}.ts").read_bytes())
    numbers, sent_numbers = (np.ascontiguousarray(each[:, 4:8]).view(">u4").ravel().astype(int)
                             for each in (packets, sent))
    assert np.array_equal(packets, sent[numbers - sent_numbers[0]])
    return numbers


def unbroken_run(captures, name, layer, stream):
    """The number of the layer's packets, which must be right and consecutive."""
    numbers = right_packets(captures, name, layer, stream)
    assert np.all(np.diff(numbers) == 1)
    return len(numbers)


def receive(signal, channel=None, **options):
    """Returns the stream and the status."""
    receiver = codedmod.isdbt_rx(**options)
    chain = [codedmod.channel(RATE, bandwidth_hz=BANDWIDTH, **channel)] if channel else []
    return run_blocks(signal, *chain, receiver), receiver.status()
