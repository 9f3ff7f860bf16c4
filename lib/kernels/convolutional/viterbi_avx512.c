// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The steps of viterbi_dsp.c, with the 32 lanes of two states in a register, and two steps at once
 * so that the metrics between them are not stored. For k below 16:
 *
 *     k and k + 32        lead to the pair (2k, 2k + 1),
 *     k + 16 and k + 48   lead to the pair (2k + 32, 2k + 33),
 *     and those two pairs lead to (4k, 4k + 2) and (4k + 1, 4k + 3).
 *
 * The four states at the start are each loaded into both halves of a register.
 */
#include "convolutional/viterbi_dsp.h"

#include <immintrin.h>

enum { STATES = VITERBI_STATES, PAIRS = STATES / 2 };

static const __mmask64 UPPER_HALF = 0xFFFFFFFF00000000;

typedef union metrics {
    __m512i pairs[PAIRS];
    viterbi_lanes states[STATES];
} metrics;

static inline __m512i load_twice(const viterbi_lanes from)
{
    return _mm512_broadcast_i64x4(_mm256_loadu_si256((const __m256i *)from));
}

static inline __m512i swap_halves(__m512i value)
{
    return _mm512_shuffle_i64x2(value, value, _MM_SHUFFLE(1, 0, 3, 2));
}

/** Where a state's metrics lie, as the second step leaves them: its lowest two bits change places.
 */
static inline unsigned place_of(unsigned state)
{
    return (state & ~3u) | (state & 1) << 1 | (state >> 1 & 1);
}

/** The costs of taking a soft bit as 0 and as 1, and as the opposite in the `flipped` bytes. */
static inline void bit_costs(const viterbi_lanes row, __mmask64 flipped, __m512i costs[2])
{
    const __m512i soft = load_twice(row);
    const __m512i rounded = _mm512_add_epi8(_mm512_abs_epi8(soft), _mm512_set1_epi8(2));
    const __m512i size = _mm512_srli_epi16(rounded, 2) & _mm512_set1_epi8(0x3F);
    costs[1] = _mm512_maskz_mov_epi8(_mm512_movepi8_mask(soft) ^ flipped, size);
    costs[0] = costs[1] ^ size;
}

/**
 * A step's costs, by the code bits of the lower half. The upper half's state differs by `apart`.
 * Returns the rows that are left.
 */
CM_ALWAYS_INLINE const viterbi_lanes *branch_costs(const viterbi_lanes *rows, unsigned keep,
                                                   unsigned apart, __m512i costs[4])
{
    __m512i x[2] = {0}, y[2] = {0};
    if (keep & CM_KEEP_X)
        bit_costs(*rows++, cm_code_bits(apart) & 1 ? UPPER_HALF : 0, x);
    if (keep & CM_KEEP_Y)
        bit_costs(*rows++, cm_code_bits(apart) & 2 ? UPPER_HALF : 0, y);
    for (int code = 0; code < 4; code++)
        costs[code] = _mm512_add_epi8(x[code & 1], y[code >> 1]);
    return rows;
}

/** The metrics of a pair whose lower half is `state`. Both halves note their choice in its bit. */
CM_ALWAYS_INLINE __m512i select_paths(__m512i low, __m512i high, const __m512i costs[4],
                                      unsigned state, __m512i *decided)
{
    const unsigned code = cm_code_bits(state);
    low = _mm512_adds_epu8(low, costs[code]);
    high = _mm512_adds_epu8(high, costs[3 - code]);
    *decided = _mm512_mask_add_epi8(*decided, _mm512_cmple_epu8_mask(high, low), *decided,
                                    _mm512_set1_epi8((char)(1 << state % 8)));
    return _mm512_min_epu8(low, high);
}

/** Joins the halves of two rows of decisions, whose upper states lie `apart` bits higher. */
CM_ALWAYS_INLINE void store_rows(viterbi_lanes *rows, const __m512i decided[2], unsigned apart)
{
    const __m512i lower = _mm512_shuffle_i64x2(decided[0], decided[1], _MM_SHUFFLE(1, 0, 1, 0));
    const __m512i upper = _mm512_shuffle_i64x2(decided[0], decided[1], _MM_SHUFFLE(3, 2, 3, 2));
    _mm512_storeu_si512(rows, lower | _mm512_slli_epi16(upper, apart));
}

static inline void two_steps(const metrics *restrict from, const __m512i first_costs[4],
                             const __m512i second_costs[4], metrics *restrict to,
                             viterbi_decisions decisions[2])
{
    __m512i first[STATES / 8] = {0}, second[STATES / 8] = {0};
#pragma GCC unroll 16
    for (unsigned k = 0; k < STATES / 4; k++) {
        __m512i between[2];
        for (unsigned i = 0, source = k; i < 2; i++, source += STATES / 4)
            between[i] = select_paths(load_twice(from->states[place_of(source)]),
                                      load_twice(from->states[place_of(source + STATES / 2)]),
                                      first_costs, 2 * source, &first[source / 4]);
        for (unsigned i = 0; i < 2; i++)
            to->pairs[2 * k + i] =
                select_paths(between[0], between[1], second_costs, 4 * k + i, &second[k / 2]);
        // Rows are stored as soon as two are whole, to free their registers.
        if (k % 4 == 3)
            store_rows(decisions[1] + k / 2 - 1, second + k / 2 - 1, 2);
        if (k % 8 == 7) {
            const unsigned low_row = k / 4 - 1, high_row = low_row + STATES / 16;
            store_rows(decisions[0] + low_row, first + low_row, 1);
            store_rows(decisions[0] + high_row, first + high_row, 1);
        }
    }
}

static void normalize_avx512(metrics *all)
{
    __m512i least[4] = {all->pairs[0], all->pairs[1], all->pairs[2], all->pairs[3]};
#pragma GCC unroll 28
    for (int pair = 4; pair < PAIRS; pair++)
        least[pair % 4] = _mm512_min_epu8(least[pair % 4], all->pairs[pair]);
    const __m512i by_half =
        _mm512_min_epu8(_mm512_min_epu8(least[0], least[1]), _mm512_min_epu8(least[2], least[3]));
    const __m512i lowest = _mm512_min_epu8(by_half, swap_halves(by_half));
#pragma GCC unroll 32
    for (int pair = 0; pair < PAIRS; pair++)
        all->pairs[pair] = _mm512_sub_epi8(all->pairs[pair], lowest);
}

static void forward_avx512(const viterbi_lanes *rows, const cm_puncturing *puncturing, size_t steps,
                           viterbi_decisions *decisions, viterbi_lanes states)
{
    metrics both[2] = {0};
    metrics *from = &both[0], *to = &both[1];
    for (size_t step = 0, phase = 0; step < steps; step += 2) {
        __m512i costs[2][4];
        for (unsigned i = 0; i < 2; i++) {
            rows = branch_costs(rows, puncturing->keep[phase], 1 << i, costs[i]);
            phase = phase + 1 == puncturing->period ? 0 : phase + 1;
        }
        if (step % VITERBI_NORMALIZE_PERIOD == 0)
            normalize_avx512(from);
        two_steps(from, costs[0], costs[1], to, decisions + step);
        metrics *const used = from;
        from = to;
        to = used;
    }
    normalize_avx512(from);
    for (unsigned state = 0; state < STATES; state++) {
        const __m256i metric = _mm256_loadu_si256((const __m256i *)from->states[place_of(state)]);
        _mm256_mask_storeu_epi8(states, _mm256_testn_epi8_mask(metric, metric),
                                _mm256_set1_epi8((char)state));
    }
}

/**
 * Each lane's byte of the decisions is picked by two byte shuffles, which take 128 bytes each. Bits
 * 3 and 4 of the state choose the row in them, and bit 5 between the two. That bit is the last
 * decision. It is kept apart, so that the shuffles need not wait for it.
 */
static void trace_avx512(const viterbi_decisions *decisions, size_t steps,
                         const viterbi_lanes states, viterbi_lanes *bytes, size_t count)
{
    viterbi_lanes numbers;
    for (int lane = 0; lane < VITERBI_LANES; lane++)
        numbers[lane] = (uint8_t)lane;
    const __m512i lanes = load_twice(numbers);
    const __m512i bit_of_state = _mm512_set1_epi64((long long)0x8040201008040201);
    const __m512i low_bits = _mm512_set1_epi8(0x7F), bit5 = _mm512_set1_epi8(32);
    __mmask64 from_high = _mm512_test_epi8_mask(load_twice(states), bit5);
    __m512i rest = load_twice(states) & ~bit5, byte = _mm512_setzero_si512();
    for (size_t step = steps; step--;) {
        const __m512i place = (_mm512_slli_epi16(rest, 2) & _mm512_set1_epi8(0x60)) | lanes;
        __m512i rows[2];
        for (int i = 0; i < 2; i++)
            rows[i] = _mm512_permutex2var_epi8(_mm512_loadu_si512(decisions[step][4 * i]), place,
                                               _mm512_loadu_si512(decisions[step][4 * i + 2]));
        const __m512i row = _mm512_mask_blend_epi8(from_high, rows[0], rows[1]);
        const __m512i bit = _mm512_shuffle_epi8(bit_of_state, rest);
        byte = (_mm512_srli_epi16(byte, 1) & low_bits) | (_mm512_slli_epi16(rest, 7) & ~low_bits);
        rest = _mm512_srli_epi16(rest, 1) & low_bits;
        rest = _mm512_mask_add_epi8(rest, from_high, rest, _mm512_set1_epi8(16));
        from_high = _mm512_test_epi8_mask(row, bit);
        if (step % 8 == 0 && step / 8 < count)
            _mm256_storeu_si256((__m256i *)bytes[step / 8], _mm512_castsi512_si256(byte));
    }
}

void cm_viterbi_dsp_init_avx512(cm_viterbi_dsp *dsp)
{
    dsp->forward = forward_avx512;
    dsp->trace = trace_avx512;
}
