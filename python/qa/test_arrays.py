# SPDX-License-Identifier: GPL-3.0-or-later
"""The codecs on NumPy arrays."""

import numpy as np
import pytest
from gnuradio.codedmod import arrays

from helpers import noise, random_bytes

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


@pytest.mark.parametrize("form", [bytes, bytearray, list, lambda data: np.array(data, np.int64)])
def test_integers_come_in_any_form(form):
    data = list(range(4)) * 50
    for code in (arrays.ReedSolomon(15, 10, 4), arrays.Convolutional(), arrays.PathCode(100),
                 arrays.Multilevel("qpsk", "3*rs(40,30) rs(120,110)"), arrays.Stepped(),
                 arrays.Diversity(code="8psk")):
        assert np.array_equal(code.encode(form(data)), code.encode(np.array(data, np.uint8)))
    data, changes = arrays.ReedSolomon(3, 1, 2).decode(form([1, 1, 0]), form([1, 1, 0]))
    assert (list(data), list(changes)) == ([0], [2])


def test_soft_bits_are_positive_for_1():
    code = arrays.Convolutional()
    soft = 200 * code.encode(b"soft bits").astype(int) - 100
    assert bytes(code.decode(soft)) == bytes(code.decode(bytes(soft.astype("i1")))) == b"soft bits"


def test_wrong_arrays_are_refused():
    short = arrays.ReedSolomon(15, 11, 4)
    for method, items, words in [
            (arrays.Convolutional().encode, np.array([300, 1]), "0 to 255, not 300"),
            (arrays.Convolutional().decode, [-129, 1], "-128 to 127"),
            (arrays.Stepped().encode, [-1], "0 to 255"),
            (arrays.Diversity("8psk").encode, [9], "0 to 7"), (short.encode, [255] * 11, "0 to 15"),
            (short.decode, bytes([16] * 15), "0 to 15"), (short.encode, [0], "whole words of 11")]:
        with pytest.raises(ValueError, match=words):
            method(items)
    with pytest.raises(TypeError, match="integers, not float64"):
        arrays.Convolutional().decode([0.5, -0.5])
