// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/simd.h"

enum { CM_DELAY_LINES_PERIOD = 96, CM_DELAY_LINES_MAX_BRANCHES = 12 };

typedef struct cm_delay_lines cm_delay_lines;

typedef struct cm_delay_lines_dsp {
    /** Writes the output for whole periods of the input at `now`. */
    void (*pick)(const cm_delay_lines *lines, const uint8_t *now, uint8_t *out, size_t periods);
} cm_delay_lines_dsp;

void cm_delay_lines_dsp_init(cm_delay_lines_dsp *dsp, cm_simd simd);
void cm_delay_lines_dsp_init_avx2(cm_delay_lines_dsp *dsp);

/** A convolutional interleaver of bytes: out[m] = in[m - delays[m mod branches]]. */
struct cm_delay_lines {
    cm_delay_lines_dsp dsp;
    size_t branches;
    size_t delays[CM_DELAY_LINES_MAX_BRANCHES];
    size_t longest;
    size_t branch; // of the next byte
    size_t filled;
    size_t capacity;
    uint8_t *memory;
    uint8_t mask[2 * CM_DELAY_LINES_PERIOD]; // set where the branch is 0
};

/** False when memory ran out. Either way, and on a zeroed struct, free(memory) releases it. */
bool cm_delay_lines_init(cm_delay_lines *lines, size_t max_delay, size_t max_count);

/**
 * Fills it with zeros. Branch b delays by first_delay + b * step bytes; `branches` is 2, 4, 6
 * or 12.
 */
void cm_delay_lines_reset(cm_delay_lines *lines, size_t branches, size_t first_delay,
                          ptrdiff_t step);

/** `out` may be `in`. */
void cm_delay_lines_run(cm_delay_lines *lines, const uint8_t *in, uint8_t *out, size_t count);
