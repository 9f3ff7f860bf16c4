// SPDX-License-Identifier: GPL-3.0-or-later
#include "ldpc/layer_dsp.h"

#include <immintrin.h>
#include <string.h>

enum { PARTS = LDPC_LIFT / 32 };

static inline __m256i load(const int8_t *from, size_t part)
{
    return _mm256_loadu_si256((const __m256i *)from + part);
}

static inline void store(int8_t *to, size_t part, __m256i value)
{
    _mm256_storeu_si256((__m256i *)to + part, value);
}

/** Of 32 checks: what their edges have said. */
typedef struct summary {
    __m256i sum;    // of the two least sizes, less the offset
    __m256i second; // least size
    __m256i signs;
} summary;

/** Leaves in each message what the others say. One part at a time keeps the sums in registers. */
static inline summary gather_part(const cm_ldpc_edge *edges, size_t count, ldpc_beliefs *columns,
                                  ldpc_messages *messages, size_t part, int *failed)
{
    __m256i least = _mm256_set1_epi8(LDPC_MESSAGE_LIMIT + LDPC_OFFSET), second = least;
    __m256i signs = _mm256_setzero_si256(), parity = signs;
#pragma GCC unroll 2
    for (size_t e = 0; e < count; e++) {
        const __m256i belief = load(columns[edges[e].column] + edges[e].shift, part);
        const __m256i others = _mm256_subs_epi8(belief, load(messages[e], part));
        const __m256i size = _mm256_abs_epi8(others);
        store(messages[e], part, others);
        second = _mm256_min_epu8(second, _mm256_max_epu8(least, size));
        least = _mm256_min_epu8(least, size);
        signs = _mm256_xor_si256(signs, others);
        parity = _mm256_xor_si256(parity, belief);
    }
    *failed += __builtin_popcount((unsigned)_mm256_movemask_epi8(parity));
    return (summary){
        .sum = _mm256_subs_epu8(_mm256_add_epi8(least, second), _mm256_set1_epi8(LDPC_OFFSET)),
        .second = second,
        .signs = signs};
}

/**
 * An edge has either the least size, and gets the second, or at least the second, and gets the
 * least. So it gets the sum of the two, less the smaller of its own and the second.
 */
static inline __m256i message_for(__m256i others, summary checks)
{
    const __m256i size =
        _mm256_subs_epu8(checks.sum, _mm256_min_epu8(_mm256_abs_epi8(others), checks.second));
    const __m256i sign = _mm256_xor_si256(checks.signs, others);
    return _mm256_sign_epi8(size, _mm256_or_si256(sign, _mm256_set1_epi8(1))); // 0 would clear it
}

static int layer_avx2(const cm_ldpc_edge *edges, size_t count, ldpc_beliefs *columns,
                      ldpc_messages *messages)
{
    summary checks[PARTS];
    int failed = 0;
#pragma GCC unroll 3
    for (size_t p = 0; p < PARTS; p++)
        checks[p] = gather_part(edges, count, columns, messages, p, &failed);
    for (size_t e = 0; e < count; e++) {
        int8_t *beliefs = columns[edges[e].column];
#pragma GCC unroll 3
        for (size_t p = 0; p < PARTS; p++) {
            const __m256i others = load(messages[e], p);
            const __m256i belief = _mm256_adds_epi8(others, message_for(others, checks[p]));
            store(messages[e], p, _mm256_sub_epi8(belief, others));
            store(beliefs, p, belief);
            store(beliefs, p + PARTS, belief);
        }
    }
    return failed;
}

static inline __m256i round8(const float *soft, float scale)
{
    const __m256 limit = _mm256_set1_ps(LDPC_INPUT_LIMIT);
    return _mm256_cvttps_epi32(
        _mm256_min_ps(_mm256_max_ps(_mm256_loadu_ps(soft) * scale, -limit), limit) + LDPC_ROUNDING);
}

static inline __m256i round32(const float *soft, float scale)
{
    const __m256i mixed =
        _mm256_packs_epi16(_mm256_packs_epi32(round8(soft, scale), round8(soft + 8, scale)),
                           _mm256_packs_epi32(round8(soft + 16, scale), round8(soft + 24, scale)));
    return _mm256_sub_epi8(
        _mm256_permutevar8x32_epi32(mixed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)),
        _mm256_set1_epi8(LDPC_INPUT_LIMIT + 1));
}

static void quantize_avx2(const float *soft, float scale, ldpc_beliefs *columns, size_t count)
{
    for (size_t c = 0; c < count; c++) {
        for (size_t p = 0; p < PARTS; p++, soft += 32) {
            const __m256i beliefs = round32(soft, scale);
            store(columns[c], p, beliefs);
            store(columns[c], p + PARTS, beliefs);
        }
    }
}

static void signs_avx2(const ldpc_beliefs *columns, const uint16_t *shifts, size_t count,
                       uint8_t *bits)
{
    for (size_t c = 0; c < count; c++) {
        for (size_t p = 0; p < PARTS; p++, bits += sizeof(int)) {
            const int signs = _mm256_movemask_epi8(load(columns[c] + shifts[c], p));
            memcpy(bits, &signs, sizeof signs);
        }
    }
}

void cm_ldpc_dsp_init_avx2(cm_ldpc_dsp *dsp)
{
    dsp->quantize = quantize_avx2;
    dsp->signs = signs_avx2;
    dsp->layer = layer_avx2;
}
