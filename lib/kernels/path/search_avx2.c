// SPDX-License-Identifier: GPL-3.0-or-later
#include "path/branches_avx2.h"

enum { MAX_VECTORS = CM_PATH_MAX_PATHS / PATH_VECTOR };

/** row[slot], for each lane's slot. */
CM_ALWAYS_INLINE __m256i inherit(const void *row, __m256i slot, int vectors)
{
    __m256 parts[MAX_VECTORS];
    for (int i = 0; i < vectors; i++)
        parts[i] =
            _mm256_permutevar8x32_ps(_mm256_loadu_ps((const float *)row + PATH_VECTOR * i), slot);
    for (int level = 0; level < __builtin_ctz(vectors); level++) {
        const __m256 upper = _mm256_castsi256_ps(_mm256_slli_epi32(slot, 28 - level));
        for (int i = 0; i < vectors >> (level + 1); i++)
            parts[i] = _mm256_blendv_ps(parts[2 * i], parts[2 * i + 1], upper);
    }
    return _mm256_castps_si256(parts[0]);
}

CM_ALWAYS_INLINE void store(void *to, __m256i value)
{
    _mm256_storeu_si256(to, value);
}

CM_ALWAYS_INLINE __m256i next_states(__m256i state, __m256i point)
{
    // path_next_state(0, point), by u % 4 + 4 * (v % 4)
    const __m256i inputs =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 5, 2, 7, 4, 1, 6, 3, 2, 7, 0, 5, 6, 3, 4, 1));
    const __m256i index = (point & all(3)) | (_mm256_srli_epi32(point, 2) & all(12));
    return _mm256_srli_epi32(state, 1) ^ _mm256_shuffle_epi8(inputs, index);
}

CM_ALWAYS_INLINE __m256 squared_error(__m256i position, __m256i place)
{
    const __m256 error = _mm256_cvtepi32_ps(
        _mm256_sub_epi32(position, _mm256_slli_epi32(place, PATH_FRACTION_BITS)));
    return error * error;
}

CM_ALWAYS_INLINE void survive(path_search *search, const __m256i *keys,
                              __m256i positions[2][MAX_VECTORS], uint16_t *trace, int vectors)
{
    const path_survivors *old = &search->survivors[search->current];
    path_survivors *next = &search->survivors[search->current ^= 1];
    const __m256i least =
        _mm256_broadcastd_epi32(_mm256_castsi256_si128(keys[0])) & all(~PATH_TRACE_MASK);
    const __m256i ranks =
        _mm256_slli_epi32(_mm256_setr_epi32(0, 4, 2, 6, 1, 5, 3, 7), __builtin_ctz(vectors));
    const int words = search->feedback.words, paths = search->paths;
    for (int i = 0; i < vectors; i++) {
        const int first = i * PATH_VECTOR;
        const __m256i step = keys[i] & all(PATH_TRACE_MASK), point = keys[i] & all(255);
        const __m256i parent = _mm256_srli_epi32(step, PATH_SLOT_SHIFT);
        __m256i carry = point;
        for (int word = 0; word < words; word++) {
            const __m256i points = inherit(old->history[word], parent, vectors);
            store(&next->history[word][first], _mm256_slli_epi32(points, 8) | carry);
            carry = _mm256_srli_epi32(points, 24);
        }
        store(&next->states[first], next_states(inherit(old->states, parent, vectors), point));

        const __m256i lag =
            _mm256_min_epu32(_mm256_sub_epi32(keys[i] ^ step, least), all(PATH_MAX_LAG));
        const __m256i alive = _mm256_cmpeq_epi32(keys[i] & all(-PATH_DEAD), all(0)) &
                              _mm256_cmpgt_epi32(all(paths - i), ranks);
        store(&next->metrics[first], _mm256_blendv_epi8(all(PATH_DEAD), lag, alive));

        const __m256 error =
            squared_error(inherit(positions[0], parent, vectors), point & all(15)) +
            squared_error(inherit(positions[1], parent, vectors), _mm256_srli_epi32(point, 4));
        _mm256_storeu_ps(&next->errors[first],
                         _mm256_castsi256_ps(inherit(old->errors, parent, vectors)) + error);
        _mm_storeu_si128(
            (__m128i *)(trace + first),
            _mm_packus_epi32(_mm256_castsi256_si128(step), _mm256_extracti128_si256(step, 1)));
    }
}

/** Selects from `count` vectors of keys, a multiple of `slots`, which it may reorder. */
CM_ALWAYS_INLINE void select_least(__m256i *keys, int count, __m256i *best, int slots)
{
    for (int i = 0; i < slots; i++)
        best[i] = keys[i];
    sort_columns(best, slots);
    for (int first = slots; first < count; first += slots) {
        sort_columns(keys + first, slots);
        keep_least(best, keys + first, slots);
    }
    merge_columns(best, slots);
}

CM_ALWAYS_INLINE void advance_slots(path_search *search, const path_mapping *mapping,
                                    const cm_complex *targets, size_t count, uint16_t *trace,
                                    int slots)
{
    const int vectors = slots / PATH_VECTOR;
    const __m256i lanes =
        _mm256_slli_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), PATH_SLOT_SHIFT);
    __m256i keys[PATH_MAX_VALUES * MAX_VECTORS], positions[2][MAX_VECTORS];
    for (size_t step = 0; step < count; step++, trace += slots) {
        const path_survivors *old = &search->survivors[search->current];
        int filled = 0;
        for (int i = 0; i < vectors; i++) {
            const int first = i * PATH_VECTOR;
            __m256i position[2];
            locate(search, old, first, targets + step, position);
            positions[0][i] = position[0];
            positions[1][i] = position[1];
            const __m256i path = load(&old->metrics[first]) | lanes | all(first << PATH_SLOT_SHIFT);
            filled += branches(&search->subsets, mapping, path, load(&old->states[first]), position,
                               keys + i, vectors);
        }
        for (; filled < slots; filled++)
            keys[filled] = all(PATH_DEAD);
        __m256i best[CM_PATH_MAX_PATHS];
        select_least(keys, filled, best, slots);
        survive(search, best, positions, trace, vectors);
    }
}

static void advance_avx2(path_search *search, const path_mapping *mapping,
                         const cm_complex *targets, size_t count, uint16_t *trace)
{
    if (search->slots == 8)
        advance_slots(search, mapping, targets, count, trace, 8);
    else if (search->slots == 16)
        advance_slots(search, mapping, targets, count, trace, 16);
    else if (search->slots == 32)
        advance_slots(search, mapping, targets, count, trace, 32);
    else
        advance_slots(search, mapping, targets, count, trace, 64);
}

void cm_path_dsp_init_avx2(cm_path_dsp *dsp)
{
    dsp->advance = advance_avx2;
}
