// SPDX-License-Identifier: GPL-3.0-or-later
/* A register holds half of the lanes, so each loop runs twice: `first` is its first lane. */

#include "convolutional/viterbi_dsp.h"

#include <arm_neon.h>

enum { STATES = VITERBI_STATES, WIDTH = 16 };

/** Four perfect shuffles transpose 16 by 16 bytes. */
static void transpose_neon(viterbi_lanes *rows, const int8_t *soft, size_t stride, size_t count)
{
    for (size_t first = 0; first < VITERBI_LANES; first += WIDTH) {
        for (size_t done = 0; done < count; done += WIDTH) {
            int8x16_t tile[2][WIDTH];
            for (size_t i = 0; i < WIDTH; i++)
                tile[0][i] = vld1q_s8(soft + (first + i) * stride + done);
#pragma GCC unroll 4
            for (int pass = 0; pass < 4; pass++) {
                const int8x16_t *from = tile[pass % 2];
                for (int i = 0; i < 8; i++) {
                    tile[1 - pass % 2][2 * i] = vzip1q_s8(from[i], from[i + 8]);
                    tile[1 - pass % 2][2 * i + 1] = vzip2q_s8(from[i], from[i + 8]);
                }
            }
            for (size_t i = 0; i < WIDTH; i++)
                vst1q_u8(rows[done + i] + first, vreinterpretq_u8_s8(tile[0][i]));
        }
    }
}

/** The costs of taking a soft bit as 0 and as 1. */
static inline void bit_costs(const uint8_t *row, uint8x16_t *costs)
{
    const int8x16_t soft = vreinterpretq_s8_u8(vld1q_u8(row));
    const uint8x16_t size = vrshrq_n_u8(vreinterpretq_u8_s8(vabsq_s8(soft)), 2);
    costs[0] = size & vcgezq_s8(soft);
    costs[1] = size & vcltzq_s8(soft);
}

static inline void step_neon(const uint8x16_t *restrict from, const uint8x16_t *x,
                             const uint8x16_t *y, uint8x16_t *restrict to, viterbi_lanes *decisions,
                             size_t first)
{
    uint8x16_t costs[4], decided = vdupq_n_u8(0);
    for (int code = 0; code < 4; code++)
        costs[code] = x[code & 1] + y[code >> 1];
#pragma GCC unroll 64
    for (unsigned state = 0; state < STATES; state++) {
        const unsigned code = cm_code_bits(state);
        const uint8x16_t low = vqaddq_u8(from[state / 2], costs[code]);
        const uint8x16_t high = vqaddq_u8(from[state / 2 + STATES / 2], costs[3 - code]);
        to[state] = vminq_u8(low, high);
        decided = vsriq_n_u8(vcleq_u8(high, low), decided, 1); // the new bit comes in at the top
        if (state % 8 == 7)
            vst1q_u8(decisions[state / 8] + first, decided);
    }
}

static void normalize_neon(uint8x16_t *metrics)
{
    uint8x16_t least = metrics[0];
    for (int state = 1; state < STATES; state++)
        least = vminq_u8(least, metrics[state]);
    for (int state = 0; state < STATES; state++)
        metrics[state] -= least;
}

static void forward_neon(const viterbi_lanes *rows, const cm_puncturing *puncturing, size_t steps,
                         viterbi_decisions *decisions, viterbi_lanes states)
{
    for (size_t first = 0; first < VITERBI_LANES; first += WIDTH) {
        uint8x16_t metrics[2][STATES] = {0}, best = vdupq_n_u8(0);
        for (size_t step = 0, phase = 0, row = 0; step < steps; step++) {
            uint8x16_t x[2] = {0}, y[2] = {0};
            if (puncturing->keep[phase] & CM_KEEP_X)
                bit_costs(rows[row++] + first, x);
            if (puncturing->keep[phase] & CM_KEEP_Y)
                bit_costs(rows[row++] + first, y);
            phase = phase + 1 == puncturing->period ? 0 : phase + 1;
            if (step % VITERBI_NORMALIZE_PERIOD == 0)
                normalize_neon(metrics[0]);
            step_neon(metrics[step % 2], x, y, metrics[1 - step % 2], decisions[step], first);
        }
        normalize_neon(metrics[0]);
        for (int state = 0; state < STATES; state++)
            best = vbslq_u8(vceqzq_u8(metrics[0][state]), vdupq_n_u8((uint8_t)state), best);
        vst1q_u8(states + first, best);
    }
}

static void trace_neon(const viterbi_decisions *decisions, size_t steps, const viterbi_lanes states,
                       viterbi_lanes *bytes, size_t count)
{
    for (size_t first = 0; first < VITERBI_LANES; first += WIDTH) {
        uint8x16_t state = vld1q_u8(states + first), byte = vdupq_n_u8(0);
        for (size_t step = steps; step--;) {
            uint8x16_t rows[8];
            for (int i = 0; i < 8; i++)
                rows[i] = vld1q_u8(decisions[step][i] + first);
#pragma GCC unroll 3
            for (int half = 4; half; half /= 2) // by bits 3, 4 and 5 of the state
                for (int i = 0; i < half; i++)
                    rows[i] = vbslq_u8(vtstq_u8(state, vdupq_n_u8((uint8_t)(32 / half))),
                                       rows[2 * i + 1], rows[2 * i]);
            const uint8x16_t bit =
                vshlq_u8(vdupq_n_u8(1), vreinterpretq_s8_u8(state & vdupq_n_u8(7)));
            byte = vsriq_n_u8(vshlq_n_u8(state, 7), byte, 1);
            state = vshrq_n_u8(state, 1) | (vtstq_u8(rows[0], bit) & vdupq_n_u8(32));
            if (step % 8 == 0 && step / 8 < count)
                vst1q_u8(bytes[step / 8] + first, byte);
        }
    }
}

void cm_viterbi_dsp_init_neon(cm_viterbi_dsp *dsp)
{
    dsp->transpose = transpose_neon;
    dsp->forward = forward_neon;
    dsp->trace = trace_neon;
}
