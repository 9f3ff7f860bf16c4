# SPDX-License-Identifier: GPL-3.0-or-later
"""The codecs on NumPy arrays."""

import ast

import numpy as np
import pytest
from gnuradio.codedmod import arrays

from helpers import ROOT, noise, random_bytes

DATA = np.frombuffer(random_bytes(9400), np.uint8)


def test_reed_solomon_counts_what_it_corrects():
    code = arrays.ReedSolomon(204, 188)
    words = code.encode(DATA).reshape(-1, 204)
    words[1, :8] ^= 0x55
    words[2, :9] ^= 0x55
    data, corrections = code.decode(words)
    assert np.array_equal(data.ravel()[:376], DATA[:376])
    assert list(corrections[:2]) == [0, 8] and corrections[2] < 0


def test_codes_on_points_correct_noise():
    code = arrays.Multilevel("qpsk", "3*rs(40,30) rs(120,110)")
    points = code.encode(DATA)
    assert np.array_equal(code.decode(points + 0.35 * noise(len(points)))[0], DATA)
    code = arrays.PathCode(100)
    points = code.encode(DATA).reshape(-1, code.run_points)
    echoed = points + 0.05 * noise(points.size).reshape(points.shape)
    echoed[:, 1:] += 2 * points[:, :-1]
    assert np.array_equal(code.decode(echoed, [2]), DATA)


def test_wrong_arrays_are_refused():
    with pytest.raises(TypeError):
        arrays.Convolutional().encode(np.array([300, 1]))
    with pytest.raises(ValueError, match="whole words of 188"):
        arrays.ReedSolomon(204, 188).encode(DATA[:100])


def test_the_stubs_name_every_method():
    stubs = ast.parse((ROOT / "python/codedmod/_arrays.pyi").read_text()).body
    stubbed = {each.name: {getattr(member, "name", None) or member.target.id
                           for member in each.body}
               for each in stubs if isinstance(each, ast.ClassDef)}
    assert stubbed == {name: {"__init__", *(member for member in vars(value) if member[0] != "_")}
                       for name, value in vars(arrays).items() if isinstance(value, type)}
