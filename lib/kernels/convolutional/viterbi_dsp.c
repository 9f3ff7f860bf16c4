// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The steps of the Viterbi algorithm in plain C, for 32 independent lanes. See G. D. Forney, "The
 * Viterbi algorithm" (1973).
 *
 * A state is the last six data bits, the newest lowest. So state s is reached from s / 2 or from s
 * / 2 + 32, and each step does an add, compare and select:
 *
 *     metric'[s] = min(metric[s / 2] + cost[code], metric[s / 2 + 32] + cost[3 - code]).
 *
 * `code` is the two code bits of the first branch. Both generators use the oldest bit, so the
 * second branch has their complement. A branch costs a quarter of the magnitude of each soft bit
 * that it contradicts; a punctured bit costs nothing. Metrics are bytes that saturate, and the
 * least is subtracted from all every few steps.
 *
 * Each choice is kept as a bit. The trace starts at the best last state, reads the data bit from
 * the state's lowest, and steps back by putting the kept bit on top.
 */
#include "convolutional/viterbi_dsp.h"

#include "core/maths.h"

#include <stdlib.h>
#include <string.h>

enum { LANES = VITERBI_LANES, STATES = VITERBI_STATES };

static void transpose_c(viterbi_lanes *rows, const int8_t *soft, size_t stride, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (size_t lane = 0; lane < LANES; lane++)
            rows[i][lane] = (uint8_t)soft[lane * stride + i];
}

/** Adds the cost of one code bit to those of the four branches. */
static void add_costs(viterbi_lanes *costs, const viterbi_lanes row, unsigned output)
{
    for (unsigned code = 0; code < 4; code++) {
        for (int lane = 0; lane < LANES; lane++) {
            const int against = (code >> output & 1 ? -1 : 1) * (int8_t)row[lane];
            costs[code][lane] += (uint8_t)((CM_MAX(against, 0) + 2) >> 2);
        }
    }
}

static inline uint8_t add_saturating(uint8_t metric, uint8_t cost)
{
    const uint8_t room = (uint8_t)~cost;
    return (uint8_t)(CM_MIN(metric, room) + cost);
}

static inline void select_path(const uint8_t *restrict low, const uint8_t *restrict low_cost,
                               const uint8_t *restrict high, const uint8_t *restrict high_cost,
                               uint8_t *restrict best, uint8_t *restrict decisions, uint8_t bit)
{
#pragma GCC unroll 1 // so that it is vectorised
    for (int lane = 0; lane < LANES; lane++) {
        const uint8_t by_low = add_saturating(low[lane], low_cost[lane]),
                      by_high = add_saturating(high[lane], high_cost[lane]);
        const uint8_t least = CM_MIN(by_low, by_high);
        best[lane] = least;
        decisions[lane] |= (uint8_t)(-(least == by_high) & bit);
    }
}

static void step_c(const viterbi_lanes *from, const viterbi_lanes *costs, viterbi_lanes *to,
                   viterbi_lanes *decisions)
{
    memset(decisions, 0, sizeof(viterbi_decisions));
    for (unsigned state = 0; state < STATES; state++) {
        const unsigned code = cm_code_bits(state);
        select_path(from[state / 2], costs[code], from[state / 2 + STATES / 2], costs[3 - code],
                    to[state], decisions[state / 8], (uint8_t)(1 << state % 8));
    }
}

static void normalize_c(viterbi_lanes *metrics)
{
    viterbi_lanes least;
    memset(least, 0xFF, sizeof least);
    for (int state = 0; state < STATES; state++)
        for (int lane = 0; lane < LANES; lane++)
            least[lane] = CM_MIN(least[lane], metrics[state][lane]);
    for (int state = 0; state < STATES; state++)
        for (int lane = 0; lane < LANES; lane++)
            metrics[state][lane] -= least[lane];
}

static void forward_c(const viterbi_lanes *rows, const cm_puncturing *puncturing, size_t steps,
                      viterbi_decisions *decisions, viterbi_lanes states)
{
    viterbi_lanes metrics[2][STATES] = {0};
    for (size_t step = 0; step < steps; step++) {
        viterbi_lanes costs[4] = {0};
        for (unsigned output = 0; output < 2; output++)
            if (puncturing->keep[step % puncturing->period] >> output & 1)
                add_costs(costs, *rows++, output);
        if (step % VITERBI_NORMALIZE_PERIOD == 0)
            normalize_c(metrics[0]);
        step_c(metrics[step % 2], costs, metrics[1 - step % 2], decisions[step]);
    }
    normalize_c(metrics[0]);
    for (int state = 0; state < STATES; state++)
        for (int lane = 0; lane < LANES; lane++)
            if (!metrics[0][state][lane])
                states[lane] = (uint8_t)state;
}

static void trace_c(const viterbi_decisions *decisions, size_t steps, const viterbi_lanes states,
                    viterbi_lanes *bytes, size_t count)
{
    viterbi_lanes state, byte = {0};
    memcpy(state, states, sizeof state);
    for (size_t step = steps; step--;) {
        for (int lane = 0; lane < LANES; lane++) {
            const unsigned s = state[lane];
            byte[lane] = (uint8_t)(byte[lane] >> 1 | s << 7);
            state[lane] = (uint8_t)(s >> 1 | (decisions[step][s / 8][lane] >> s % 8 & 1) << 5);
        }
        if (step % 8 == 0 && step / 8 < count)
            memcpy(bytes[step / 8], byte, sizeof byte);
    }
}

void cm_viterbi_dsp_init(cm_viterbi_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_viterbi_dsp){.transpose = transpose_c, .forward = forward_c, .trace = trace_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_viterbi_dsp_init_avx2(dsp);
    if (simd == CM_SIMD_AVX512)
        cm_viterbi_dsp_init_avx512(dsp);
#elif defined CM_HAVE_NEON
    if (simd == CM_SIMD_NEON)
        cm_viterbi_dsp_init_neon(dsp);
#else
    (void)simd;
#endif
}
