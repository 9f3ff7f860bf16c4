// SPDX-License-Identifier: GPL-3.0-or-later
#include "convolutional/viterbi_dsp.h"

#include <immintrin.h>

enum { STATES = VITERBI_STATES };

static inline __m256i load(const viterbi_lanes from)
{
    return _mm256_loadu_si256((const __m256i *)from);
}

static inline void store(viterbi_lanes to, __m256i value)
{
    _mm256_storeu_si256((__m256i *)to, value);
}

/** Four perfect shuffles transpose 16 by 16 bytes, in each half of the registers. */
static void transpose_avx2(viterbi_lanes *rows, const int8_t *soft, size_t stride, size_t count)
{
    for (size_t done = 0; done < count; done += 16) {
        __m256i tile[2][16];
        for (size_t i = 0; i < 16; i++)
            tile[0][i] = _mm256_loadu2_m128i((const __m128i *)(soft + (i + 16) * stride + done),
                                             (const __m128i *)(soft + i * stride + done));
#pragma GCC unroll 4
        for (int pass = 0; pass < 4; pass++) {
            const __m256i *from = tile[pass % 2];
            for (int i = 0; i < 8; i++) {
                tile[1 - pass % 2][2 * i] = _mm256_unpacklo_epi8(from[i], from[i + 8]);
                tile[1 - pass % 2][2 * i + 1] = _mm256_unpackhi_epi8(from[i], from[i + 8]);
            }
        }
        for (size_t i = 0; i < 16; i++)
            store(rows[done + i], tile[0][i]);
    }
}

/** The costs of taking a soft bit as 0 and as 1. */
static inline void bit_costs(const viterbi_lanes row, __m256i *costs)
{
    const __m256i soft = load(row), negative = _mm256_cmpgt_epi8(_mm256_setzero_si256(), soft);
    const __m256i rounded = _mm256_add_epi8(_mm256_abs_epi8(soft), _mm256_set1_epi8(2));
    const __m256i size = _mm256_and_si256(_mm256_srli_epi16(rounded, 2), _mm256_set1_epi8(0x3F));
    costs[0] = _mm256_andnot_si256(negative, size);
    costs[1] = _mm256_and_si256(negative, size);
}

static inline void step_avx2(const __m256i *restrict from, const __m256i *x, const __m256i *y,
                             __m256i *restrict to, viterbi_lanes *decisions)
{
    __m256i costs[4], decided = _mm256_setzero_si256();
    for (int code = 0; code < 4; code++)
        costs[code] = _mm256_add_epi8(x[code & 1], y[code >> 1]);
#pragma GCC unroll 64
    for (unsigned state = 0; state < STATES; state++) {
        const unsigned code = cm_code_bits(state);
        const __m256i high = _mm256_adds_epu8(from[state / 2 + STATES / 2], costs[3 - code]);
        const __m256i best = _mm256_min_epu8(_mm256_adds_epu8(from[state / 2], costs[code]), high);
        to[state] = best;
        // The average shifts the mask's bit in at the top.
        decided = _mm256_avg_epu8(decided, _mm256_cmpeq_epi8(best, high));
        if (state % 8 == 7) {
            store(decisions[state / 8], decided);
            decided = _mm256_setzero_si256();
        }
    }
}

static void normalize_avx2(__m256i *metrics)
{
    __m256i least[4] = {metrics[0], metrics[1], metrics[2], metrics[3]};
#pragma GCC unroll 60
    for (int state = 4; state < STATES; state++)
        least[state % 4] = _mm256_min_epu8(least[state % 4], metrics[state]);
    const __m256i lowest =
        _mm256_min_epu8(_mm256_min_epu8(least[0], least[1]), _mm256_min_epu8(least[2], least[3]));
#pragma GCC unroll 8
    for (int state = 0; state < STATES; state++)
        metrics[state] = _mm256_sub_epi8(metrics[state], lowest);
}

static void forward_avx2(const viterbi_lanes *rows, const cm_puncturing *puncturing, size_t steps,
                         viterbi_decisions *decisions, viterbi_lanes states)
{
    __m256i metrics[2][STATES] = {0}, best = _mm256_setzero_si256();
    for (size_t step = 0, phase = 0; step < steps; step++) {
        __m256i x[2] = {0}, y[2] = {0};
        if (puncturing->keep[phase] & CM_KEEP_X)
            bit_costs(*rows++, x);
        if (puncturing->keep[phase] & CM_KEEP_Y)
            bit_costs(*rows++, y);
        phase = phase + 1 == puncturing->period ? 0 : phase + 1;
        if (step % VITERBI_NORMALIZE_PERIOD == 0)
            normalize_avx2(metrics[0]);
        step_avx2(metrics[step % 2], x, y, metrics[1 - step % 2], decisions[step]);
    }
    normalize_avx2(metrics[0]);
    for (int state = 0; state < STATES; state++)
        best = _mm256_blendv_epi8(best, _mm256_set1_epi8((char)state),
                                  _mm256_cmpeq_epi8(metrics[0][state], _mm256_setzero_si256()));
    store(states, best);
}

/** Bit 5 of the state is the last decision. It is kept apart, so that little waits for it. */
static void trace_avx2(const viterbi_decisions *decisions, size_t steps, const viterbi_lanes states,
                       viterbi_lanes *bytes, size_t count)
{
    const __m256i bit_of_state = _mm256_set1_epi64x((long long)0x8040201008040201);
    const __m256i low_bits = _mm256_set1_epi8(0x7F);
    __m256i from_high = _mm256_cmpgt_epi8(load(states), _mm256_set1_epi8(31));
    __m256i rest = load(states) & _mm256_set1_epi8(31), byte = _mm256_setzero_si256();
    for (size_t step = steps; step--;) {
        __m256i rows[8];
        for (int i = 0; i < 8; i++)
            rows[i] = load(decisions[step][i]);
#pragma GCC unroll 2
        for (int half = 4, shift = 4; half > 1; half /= 2, shift--) // by bits 3 and 4 of the state
            for (int i = 0; i < half; i++)
                rows[i] = _mm256_blendv_epi8(rows[2 * i], rows[2 * i + 1],
                                             _mm256_slli_epi16(rest, shift));
        const __m256i row = _mm256_blendv_epi8(rows[0], rows[1], from_high);
        const __m256i bit = _mm256_shuffle_epi8(bit_of_state, rest);
        byte = (_mm256_srli_epi16(byte, 1) & low_bits) | (_mm256_slli_epi16(rest, 7) & ~low_bits);
        rest = (_mm256_srli_epi16(rest, 1) & low_bits) | (from_high & _mm256_set1_epi8(16));
        from_high = _mm256_cmpeq_epi8(row & bit, bit);
        if (step % 8 == 0 && step / 8 < count)
            store(bytes[step / 8], byte);
    }
}

void cm_viterbi_dsp_init_avx2(cm_viterbi_dsp *dsp)
{
    dsp->transpose = transpose_avx2;
    dsp->forward = forward_avx2;
    dsp->trace = trace_avx2;
}
