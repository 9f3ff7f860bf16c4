#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Designs the link's LDPC profiles: each level's rate follows from that level's capacity.

For each profile it prints the C/N that set partitioning and Gray labels need, with rates fixed for
white noise, when the channel is white noise, an echo of -3 dB, or Rayleigh fading. Then
come the levels for Gray labels. The library builds each code's matrix from its size.
"""

import bisect

import numpy as np

POINTS, LIFT, OUTER_BITS = 17280, 96, 120
BLOCKS_PER_SECOND = 300
PROFILES = {4: 2, 8: 2, 16: 4, 24: 6, 32: 8}  # Mbit/s: bits in a point
TRIALS = 20000

random = np.random.default_rng(1)
NOISE = random.standard_normal((TRIALS, 2)) @ [1, 1j] / np.sqrt(2)
GAINS = {"white": np.ones(TRIALS),
         "echo": abs(1 + np.exp(2j * np.pi * random.random(TRIALS)) / np.sqrt(2)) ** 2 / 1.5,
         "Rayleigh": random.exponential(size=TRIALS)}


def points(bits: int, gray: bool) -> np.ndarray:
    """By label, as in lib/kernels/constellation/constellation.h."""
    labels, u, v = np.arange(2 ** bits), 0, 0
    for j in range(bits // 2):
        low, high = labels >> 2 * j & 1, labels >> 2 * j + 1 & 1
        u ^= low * (2 ** (j + 1) - 1) if gray else high << j
        v ^= high * (2 ** (j + 1) - 1) if gray else (high ^ low) << j
    grid = (u + 1j * v) - (2 ** (bits // 2) - 1) / 2 * (1 + 1j)
    return np.asarray(grid / np.sqrt(np.mean(abs(grid) ** 2)))


def rates(bits: int, gray: bool, cn_db: float, channel: str) -> np.ndarray:
    """What a code of this length achieves on each level: its capacity, less a margin."""
    table, labels = points(bits, gray), np.arange(2 ** bits)
    sent = np.arange(TRIALS) % len(table)
    amplitude = np.sqrt(GAINS[channel] * 10 ** (cn_db / 10))[:, None]
    likelihood = np.exp(-abs((table[sent, None] - table) * amplitude + NOISE[:, None]) ** 2)
    differs = sent[:, None] ^ labels
    capacity = np.empty(bits)
    for level in range(bits):
        known = 0 if gray else 2 ** level - 1  # set partitioning decodes inside the levels below
        right, both = ((likelihood * (differs & mask == 0)).sum(1)
                       for mask in (known | 2 ** level, known))
        capacity[level] = np.clip(1 + np.mean(np.log2(right / both)), 0, 1)
    return np.asarray(capacity - 0.11 * np.sqrt(capacity * (1 - capacity)))


def least_cn_db(bits: int, gray: bool, channel: str, wanted: np.ndarray) -> float:
    """`wanted` is a rate for each level, or one number for their sum."""
    def holds(tenths: int) -> bool:
        achieved = rates(bits, gray, tenths / 10 - 3, channel)
        return bool(np.all((achieved if wanted.ndim else achieved.sum()) >= wanted))

    return bisect.bisect_left(range(511), True, key=holds) / 10 - 3


def main() -> None:
    for mbit, bits in PROFILES.items():
        total = np.array((mbit * 1e6 / BLOCKS_PER_SECOND + bits * OUTER_BITS) / POINTS)
        print(f"ldpc-{mbit}")
        for gray in (False, True):
            design = rates(bits, gray, least_cn_db(bits, gray, "white", total), "white")
            needs = (f"{channel} {least_cn_db(bits, gray, channel, design):.1f}"
                     for channel in GAINS)
            print("  Gray labels:     " if gray else "  set partitioning:", ", ".join(needs))
        # Both axes share a code. Whole columns go to the levels that rounding has shortened most.
        ideal = design.reshape(-1, 2).mean(1) * total / design.sum() * POINTS / LIFT
        columns = np.floor(ideal).astype(int)
        columns[np.argsort(columns - ideal)[:int(np.ceil(ideal.sum())) - columns.sum()]] += 1
        print(" ", *(f"ldpc({POINTS},{count * LIFT})" for count in np.repeat(columns, 2)))


if __name__ == "__main__":
    main()
