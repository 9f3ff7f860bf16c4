// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "convolutional/code.h"
#include "core/simd.h"

enum {
    VITERBI_LANES = 32,
    VITERBI_STATES = 64,
    VITERBI_NORMALIZE_PERIOD = 8, /**< steps; a metric that saturates before then is far behind */
};

/** One value for each stretch of the stream. */
typedef uint8_t viterbi_lanes[VITERBI_LANES];

/** Bit s % 8 of row s / 8 says that state s was best reached from the state with a 1 in bit 5. */
typedef viterbi_lanes viterbi_decisions[VITERBI_STATES / 8];

typedef struct cm_viterbi_dsp {
    /** rows[i][lane] = soft[lane * stride + i], for `count` rounded up to a multiple of 16. */
    void (*transpose)(viterbi_lanes *rows, const int8_t *soft, size_t stride, size_t count);
    /**
     * Runs an even number of steps from equal metrics, and writes each lane's best state. A path
     * costs a quarter of the magnitude of each soft bit that it contradicts.
     */
    void (*forward)(const viterbi_lanes *rows, const cm_puncturing *puncturing, size_t steps,
                    viterbi_decisions *decisions, viterbi_lanes states);
    /** Goes back from `states`, and writes the data of the first 8 * `count` steps. */
    void (*trace)(const viterbi_decisions *decisions, size_t steps, const viterbi_lanes states,
                  viterbi_lanes *bytes, size_t count);
} cm_viterbi_dsp;

void cm_viterbi_dsp_init(cm_viterbi_dsp *dsp, cm_simd simd);
void cm_viterbi_dsp_init_avx2(cm_viterbi_dsp *dsp);
void cm_viterbi_dsp_init_avx512(cm_viterbi_dsp *dsp);
void cm_viterbi_dsp_init_neon(cm_viterbi_dsp *dsp);
