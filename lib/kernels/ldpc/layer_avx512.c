// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The row of layer_dsp.c, with a column's 96 beliefs in a register and a half. A byte shuffle
 * rotates them, so only the first of a column's two copies is kept.
 */
#include "ldpc/layer_dsp.h"

#include <immintrin.h>
#include <string.h>

enum { LIFT = LDPC_LIFT };

/** 96 bytes. The upper half of `tail` means nothing. */
typedef struct parts {
    __m512i head, tail;
} parts;

#define EIGHT_FROM(n) n, (n) + 1, (n) + 2, (n) + 3, (n) + 4, (n) + 5, (n) + 6, (n) + 7
#define THIRTY_TWO_FROM(n)                                                                         \
    EIGHT_FROM(n), EIGHT_FROM((n) + 8), EIGHT_FROM((n) + 16), EIGHT_FROM((n) + 24)
#define ALL_PLACES THIRTY_TWO_FROM(0), THIRTY_TWO_FROM(32), THIRTY_TWO_FROM(64)

/** 0 to 95, twice. The shuffle for a rotation starts at its shift. */
static const uint8_t PLACES[2 * LIFT] = {ALL_PLACES, ALL_PLACES};

static inline parts load(const void *from)
{
    return (parts){_mm512_loadu_si512(from),
                   _mm512_castsi256_si512(_mm256_loadu_si256((const __m256i *)from + 2))};
}

static inline void store(void *to, parts value)
{
    _mm512_storeu_si512(to, value.head);
    _mm256_storeu_si256((__m256i *)to + 2, _mm512_castsi512_si256(value.tail));
}

static inline parts load_rotated(const int8_t *beliefs, size_t shift)
{
    const parts column = load(beliefs), from = load(PLACES + shift);
    return (parts){_mm512_permutex2var_epi8(column.head, from.head, column.tail),
                   _mm512_permutex2var_epi8(column.head, from.tail, column.tail)};
}

/** Of 64 checks: what their edges have said. */
typedef struct summary {
    __m512i least, second; // sizes
    __m512i signs, parity;
} summary;

/** Returns what the others say. */
static inline __m512i add_edge(summary *checks, __m512i belief, __m512i message)
{
    const __m512i others = _mm512_subs_epi8(belief, message), size = _mm512_abs_epi8(others);
    checks->second = _mm512_min_epu8(checks->second, _mm512_max_epu8(checks->least, size));
    checks->least = _mm512_min_epu8(checks->least, size);
    checks->signs ^= others;
    checks->parity ^= belief;
    return others;
}

/** The message's size is found as in layer_avx2.c. */
static inline __m512i new_belief(const summary *checks, __m512i others)
{
    const __m512i sum = _mm512_subs_epu8(_mm512_add_epi8(checks->least, checks->second),
                                         _mm512_set1_epi8(LDPC_OFFSET));
    const __m512i size =
        _mm512_subs_epu8(sum, _mm512_min_epu8(_mm512_abs_epi8(others), checks->second));
    return _mm512_mask_subs_epi8(_mm512_adds_epi8(others, size),
                                 _mm512_movepi8_mask(checks->signs ^ others), others, size);
}

static int layer_avx512(const cm_ldpc_edge *edges, size_t count, ldpc_beliefs *columns,
                        ldpc_messages *messages)
{
    const __m512i limit = _mm512_set1_epi8(LDPC_MESSAGE_LIMIT + LDPC_OFFSET);
    summary head = {.least = limit, .second = limit}, tail = head;
    for (size_t e = 0; e < count; e++) {
        const parts beliefs = load_rotated(columns[edges[e].column], edges[e].shift);
        const parts last = load(messages[e]);
        store(messages[e], (parts){add_edge(&head, beliefs.head, last.head),
                                   add_edge(&tail, beliefs.tail, last.tail)});
    }
    for (size_t e = 0; e < count; e++) {
        const parts others = load(messages[e]);
        const parts beliefs = {new_belief(&head, others.head), new_belief(&tail, others.tail)};
        store(messages[e], (parts){_mm512_sub_epi8(beliefs.head, others.head),
                                   _mm512_sub_epi8(beliefs.tail, others.tail)});
        store(columns[edges[e].column], beliefs);
    }
    return __builtin_popcountll(_mm512_movepi8_mask(head.parity)) +
           __builtin_popcount((uint32_t)_mm512_movepi8_mask(tail.parity));
}

static void quantize_avx512(const float *soft, float scale, ldpc_beliefs *columns, size_t count)
{
    const __m512 limit = _mm512_set1_ps(LDPC_INPUT_LIMIT);
    for (size_t c = 0; c < count; c++) {
        for (size_t z = 0; z < LIFT; z += 16, soft += 16) {
            const __m512 value =
                _mm512_min_ps(_mm512_max_ps(_mm512_loadu_ps(soft) * scale, -limit), limit);
            const __m128i raised = _mm512_cvtepi32_epi8(_mm512_cvttps_epi32(value + LDPC_ROUNDING));
            _mm_storeu_si128((__m128i *)(columns[c] + z),
                             _mm_sub_epi8(raised, _mm_set1_epi8(LDPC_INPUT_LIMIT + 1)));
        }
    }
}

static void signs_avx512(const ldpc_beliefs *columns, const uint16_t *shifts, size_t count,
                         uint8_t *bits)
{
    for (size_t c = 0; c < count; c++, bits += LDPC_COLUMN_BYTES) {
        const parts beliefs = load_rotated(columns[c], shifts[c]);
        const uint64_t head = _mm512_movepi8_mask(beliefs.head);
        const uint32_t tail = (uint32_t)_mm512_movepi8_mask(beliefs.tail);
        memcpy(bits, &head, sizeof head);
        memcpy(bits + sizeof head, &tail, sizeof tail);
    }
}

void cm_ldpc_dsp_init_avx512(cm_ldpc_dsp *dsp)
{
    *dsp = (cm_ldpc_dsp){.layer = layer_avx512, .quantize = quantize_avx512, .signs = signs_avx512};
}
