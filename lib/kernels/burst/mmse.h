// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

#include "core/fft.h"
#include "core/vector.h"

enum { MMSE_MAX_FORWARD = 64, MMSE_MAX_FEEDBACK = 32 }; /**< symbols */

/**
 * The filters that minimise the mean squared error of
 *
 *     the sum of forward[p][t] * samples[2 * (n + first + t) + p]
 *   - the sum of feedback[k - 1] * symbol[n - k] - symbol[n]
 */
typedef struct cm_mmse_filters {
    int first;
    size_t forward_count;
    size_t feedback_count;
    float bias; /**< how much of symbol[n] the forward filter passes: just under 1 */
    cm_complex forward[2][MMSE_MAX_FORWARD];
    cm_complex feedback[MMSE_MAX_FEEDBACK];
} cm_mmse_filters;

enum { MMSE_NOISE_LAGS = 17, MMSE_BINS = 128 };

typedef struct cm_mmse_designer {
    cm_vector_dsp dsp;
    float noise_correlation[MMSE_NOISE_LAGS]; /**< after the matched filter */
    float noise_spectrum[MMSE_BINS];          /**< likewise; its mean is 1 */
    cm_fft fft;
    cm_complex matrix[4 * MMSE_MAX_FORWARD * MMSE_MAX_FORWARD];
} cm_mmse_designer;

/** False when memory ran out. Either way, and on a zeroed struct, `_release` is safe. */
bool cm_mmse_designer_init(cm_mmse_designer *designer);
void cm_mmse_designer_release(cm_mmse_designer *designer);

/** The channel must have a power near 1. Without `feedback` the equaliser is linear. */
void cm_mmse_design(cm_mmse_designer *designer, const cm_burst_channel *channel, bool feedback,
                    cm_mmse_filters *filters);
