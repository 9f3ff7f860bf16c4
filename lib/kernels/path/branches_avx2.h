// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* The candidates of eight paths at once; search.c says the same for one. */

#include "path/search.h"
#include "path/select_avx2.h"

#include <string.h>

CM_ALWAYS_INLINE __m256i all(int value)
{
    return _mm256_set1_epi32(value);
}

CM_ALWAYS_INLINE __m256i load(const void *from)
{
    return _mm256_loadu_si256(from);
}

CM_ALWAYS_INLINE void locate(const path_search *search, const path_survivors *old, int first_slot,
                             const cm_complex *target, __m256i position[2])
{
    const path_feedback *feedback = &search->feedback;
    __m256i echo[2] = {all(0), all(0)};
    for (int word = 0; word < feedback->words; word++) {
        const __m256i points = load(&old->history[word][first_slot]);
        for (int nibble = 0; nibble < 4; nibble++) {
            const __m256i places = _mm256_srli_epi32(points, 4 * nibble) & all(0x000F000F);
            for (int axis = 0; axis < 2; axis++) {
                int weights;
                memcpy(&weights, feedback->weights[word][nibble][axis], sizeof weights);
                echo[axis] = _mm256_add_epi32(echo[axis], _mm256_madd_epi16(places, all(weights)));
            }
        }
    }
    const float highest = (float)((search->subsets.width - 1) * PATH_UNIT + PATH_MARGIN);
    for (int axis = 0; axis < 2; axis++) {
        const __m256 rest = _mm256_set1_ps(((const float *)target)[axis]) -
                            _mm256_cvtepi32_ps(echo[axis]) * _mm256_set1_ps(feedback->scale);
        position[axis] = _mm256_cvttps_epi32(_mm256_min_ps(
            _mm256_max_ps(rest, _mm256_set1_ps(-PATH_MARGIN)), _mm256_set1_ps(highest)));
    }
}

/** `place` is a column or row times PATH_UNIT. */
CM_ALWAYS_INLINE __m256i axis_key(__m256i position, __m256i place, int axis)
{
    const __m256i distance = _mm256_min_epi32(_mm256_abs_epi32(_mm256_sub_epi32(place, position)),
                                              all(PATH_MAX_DISTANCE));
    return (_mm256_madd_epi16(distance, distance) & all(~PATH_TRACE_MASK)) |
           _mm256_srli_epi32(place, PATH_FRACTION_BITS - 4 * axis);
}

/** keys[c] is for the class c ^ `swap`, where `swap` is 0 or PATH_UNIT in each lane. */
CM_ALWAYS_INLINE void class_keys(path_subsets subsets, __m256i position, int axis, int inset,
                                 __m256i swap, __m256i *keys)
{
    const int period = subsets.period;
    __m256i first =
        _mm256_add_epi32(position, all(PATH_UNIT - period * PATH_UNIT / 2)) & all(-PATH_UNIT);
    first = _mm256_min_epi32(_mm256_max_epi32(first, all(inset * PATH_UNIT)),
                             all((subsets.width - inset - period) * PATH_UNIT));
    for (int c = 0; c < period; c++) {
        const __m256i ahead =
            _mm256_sub_epi32(all(c * PATH_UNIT) ^ swap, first) & all((period - 1) * PATH_UNIT);
        keys[c] = axis_key(position, _mm256_add_epi32(first, ahead), axis);
    }
}

CM_ALWAYS_INLINE __m256i class_key(path_subsets subsets, __m256i full[2][PATH_MAX_PERIOD],
                                   __m256i inner[2][PATH_MAX_PERIOD], int u, int v)
{
    if (!subsets.corner)
        return _mm256_add_epi32(full[0][u], full[1][v]);
    return _mm256_min_epu32(_mm256_add_epi32(full[0][u], inner[1][v]),
                            _mm256_add_epi32(inner[0][u], full[1][v]));
}

/** Writes a vector of keys for each branch, `stride` apart, and returns their number. */
CM_ALWAYS_INLINE int subset_branches(path_subsets subsets, __m256i path, __m256i state,
                                     const __m256i position[2], __m256i *keys, int stride)
{
    __m256i full[2][PATH_MAX_PERIOD], inner[2][PATH_MAX_PERIOD];
    const __m256i odd = _mm256_slli_epi32(state & all(subsets.coded), PATH_FRACTION_BITS);
    class_keys(subsets, position[0], 0, 0, all(0), full[0]);
    class_keys(subsets, position[1], 1, 0, odd, full[1]);
    if (subsets.corner) {
        class_keys(subsets, position[0], 0, subsets.corner, all(0), inner[0]);
        class_keys(subsets, position[1], 1, subsets.corner, odd, inner[1]);
    }
    const int half = subsets.paired ? subsets.period / 2 : 0;
    int count = 0;
    for (int u = 0; u < subsets.period - half; u++)
        for (int i = 0; i < subsets.period >> subsets.coded; i++) {
            const int v = subsets.coded ? 2 * i + u % 2 : i;
            __m256i key = class_key(subsets, full, inner, u, v);
            if (subsets.paired)
                key = _mm256_min_epu32(key, class_key(subsets, full, inner, u ^ half, v ^ half));
            keys[count++ * stride] = _mm256_add_epi32(path, key);
        }
    return count;
}

CM_ALWAYS_INLINE int point_branches(const path_mapping *mapping, __m256i path, __m256i state,
                                    const __m256i position[2], __m256i *keys, int stride)
{
    const int count = 1 << mapping->bits;
    for (int value = 0; value < count; value++) {
        const __m256i point = _mm256_shuffle_epi8(
            _mm256_broadcastq_epi64(_mm_loadu_si64(mapping->points[value])), state);
        const __m256i u = _mm256_slli_epi32(point & all(0x0F), PATH_FRACTION_BITS);
        const __m256i v = _mm256_slli_epi32(point & all(0xF0), PATH_FRACTION_BITS - 4);
        keys[value * stride] = _mm256_add_epi32(
            path, _mm256_add_epi32(axis_key(position[0], u, 0), axis_key(position[1], v, 1)));
    }
    return count;
}

/** The usual refinements have their loops unrolled. */
CM_ALWAYS_INLINE int branches(const path_subsets *given, const path_mapping *mapping, __m256i path,
                              __m256i state, const __m256i position[2], __m256i *keys, int stride)
{
    if (mapping)
        return point_branches(mapping, path, state, position, keys, stride);
    path_subsets usual = {.period = 4, .paired = !given->coded, .coded = given->coded};
    usual.width = given->width;
    if (given->period != 4 || given->paired == given->coded)
        return subset_branches(*given, path, state, position, keys, stride);
    if (!given->coded)
        return subset_branches(usual, path, state, position, keys, stride);
    usual.corner = given->corner;
    return subset_branches(usual, path, state, position, keys, stride);
}
