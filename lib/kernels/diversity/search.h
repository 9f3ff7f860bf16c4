// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/diversity.h>

#include "core/simd.h"

enum { DIVERSITY_RUN = 64 }; /**< words that are decided together */

/** For each symbol of a word: the sums over the receive antennas of received * conj(gain), and of
 * |gain|^2. */
typedef struct cm_diversity_sums {
    float real[CM_BURST_MAX_ANTENNAS][DIVERSITY_RUN];
    float imaginary[CM_BURST_MAX_ANTENNAS][DIVERSITY_RUN];
    float power[CM_BURST_MAX_ANTENNAS][DIVERSITY_RUN];
} cm_diversity_sums;

typedef struct cm_diversity_dsp {
    /** Finds the first word c with the largest sum of Re(sum * conj(c)) - power * |c|^2 / 2. */
    void (*search)(const cm_diversity_code *code, const cm_diversity_sums *sums, int32_t *labels);
} cm_diversity_dsp;

void cm_diversity_dsp_init(cm_diversity_dsp *dsp, cm_simd simd);
void cm_diversity_dsp_init_avx2(cm_diversity_dsp *dsp);
