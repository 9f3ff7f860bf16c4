// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * Finds the n least of many keys with sorting networks, which have no branch to mispredict. The
 * keys lie in n vectors, as eight columns. The columns are sorted side by side, and then merged in
 * pairs; each merge keeps the lesser half. `n` must be a constant wherever these are inlined.
 */

#include <immintrin.h>

CM_ALWAYS_INLINE void order(__m256i *v, int low, int high)
{
    const __m256i least = _mm256_min_epu32(v[low], v[high]);
    v[high] = _mm256_max_epu32(v[low], v[high]);
    v[low] = least;
}

/** Sorts columns that rise and then fall, or are a rotation of such. */
CM_ALWAYS_INLINE void sort_bitonic(__m256i *v, int n)
{
#pragma GCC unroll 6
    for (int level = __builtin_ctz(n) - 1; level >= 0; level--)
#pragma GCC unroll 64
        for (int i = 0; i < n; i++)
            if (!(i >> level & 1))
                order(v, i, i + (1 << level));
}

CM_ALWAYS_INLINE void sort_eight(__m256i *v)
{
    static const int pairs[19][2] = {{0, 2}, {1, 3}, {4, 6}, {5, 7}, {0, 4}, {1, 5}, {2, 6},
                                     {3, 7}, {0, 1}, {2, 3}, {4, 5}, {6, 7}, {2, 4}, {3, 5},
                                     {1, 4}, {3, 6}, {1, 2}, {3, 4}, {5, 6}};
#pragma GCC unroll 19
    for (int i = 0; i < 19; i++)
        order(v, pairs[i][0], pairs[i][1]);
}

/** Batcher's odd-even merge of two sorted halves. */
CM_ALWAYS_INLINE void merge_halves(__m256i *v, int n)
{
#pragma GCC unroll 32
    for (int i = 0; i < n / 2; i++)
        order(v, i, i + n / 2);
#pragma GCC unroll 5
    for (int level = __builtin_ctz(n) - 2; level >= 0; level--)
#pragma GCC unroll 64
        for (int i = 0; i < n; i++)
            if (i >> level & 1 && i + (1 << level) < n)
                order(v, i, i + (1 << level));
}

CM_ALWAYS_INLINE void sort_columns(__m256i *v, int n)
{
#pragma GCC unroll 8
    for (int end = 8; end <= n; end += 8) {
        sort_eight(v + end - 8);
        if (end % 16 == 0)
            merge_halves(v + end - 16, 16);
        if (end % 32 == 0)
            merge_halves(v + end - 32, 32);
        if (end % 64 == 0)
            merge_halves(v, 64);
    }
}

/** Leaves in each sorted column of `v` the least of it and of the same column of `more`. */
CM_ALWAYS_INLINE void keep_least(__m256i *v, const __m256i *more, int n)
{
#pragma GCC unroll 64
    for (int i = 0; i < n; i++)
        v[i] = _mm256_min_epu32(v[i], more[n - 1 - i]);
    sort_bitonic(v, n);
}

/** Lane i gets lane i ^ `bits`. */
CM_ALWAYS_INLINE __m256i flip_lanes(__m256i v, int bits)
{
    if (bits & 4)
        v = _mm256_permute2x128_si256(v, v, 1);
    if (bits & 2)
        v = _mm256_shuffle_epi32(v, _MM_SHUFFLE(1, 0, 3, 2));
    return bits & 1 ? _mm256_shuffle_epi32(v, _MM_SHUFFLE(2, 3, 0, 1)) : v;
}

/** Takes the lanes whose number has `bit` from `set`, and the others from `clear`. */
CM_ALWAYS_INLINE __m256i by_lane_bit(__m256i clear, __m256i set, int bit)
{
    if (bit == 4)
        return _mm256_blend_epi32(clear, set, 0xF0);
    return bit == 2 ? _mm256_blend_epi32(clear, set, 0xCC) : _mm256_blend_epi32(clear, set, 0xAA);
}

CM_ALWAYS_INLINE __m256i order_lanes(__m256i v, int bit)
{
    const __m256i other = flip_lanes(v, bit);
    return by_lane_bit(_mm256_min_epu32(v, other), _mm256_max_epu32(v, other), bit);
}

/**
 * A sorted list runs down a column of n vectors, and goes on in the lanes that differ in the bits
 * below `bit`, of which the lowest counts most. Merges the lists that differ in `bit` into n / 2
 * vectors.
 */
CM_ALWAYS_INLINE void merge_lanes(__m256i *v, int n, int bit)
{
    const int below = bit - 1, half = n / 2;
    __m256i least[32];
#pragma GCC unroll 32
    for (int i = 0; i < half; i++) {
        const __m256i rising = by_lane_bit(v[i], flip_lanes(v[half + i], bit), bit);
        const __m256i falling = by_lane_bit(flip_lanes(v[n - 1 - i], bit), v[half - 1 - i], bit);
        least[i] = _mm256_min_epu32(rising, flip_lanes(falling, below));
    }
#pragma GCC unroll 32
    for (int i = 0; i < half; i++) {
        v[i] = order_lanes(least[i], 1);
        if (bit >= 2)
            v[i] = order_lanes(v[i], 2);
        if (bit >= 4)
            v[i] = order_lanes(v[i], 4);
    }
    sort_bitonic(v, half);
}

/** From sorted columns to the n least keys, in the first n / 8 vectors as path_slot() says. */
CM_ALWAYS_INLINE void merge_columns(__m256i *v, int n)
{
    merge_lanes(v, n, 1);
    merge_lanes(v, n / 2, 2);
    merge_lanes(v, n / 4, 4);
}
