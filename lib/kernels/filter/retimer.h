// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/vector.h"

enum { CM_RETIMER_MAX_TAPS = 32, CM_RETIMER_PHASES = 512 };

/**
 * Takes samples at the transmitter's clock. The delay changes so slowly that a run of samples
 * shares its taps, which makes this several times as fast as a general resampler.
 */
typedef struct cm_retimer {
    cm_vector_dsp dsp;
    size_t tap_count;
    float taps[CM_RETIMER_PHASES + 1][CM_RETIMER_MAX_TAPS];
} cm_retimer;

/** The error is below -50 dB up to 0.5 - 1.55 / tap_count cycles per sample. */
void cm_retimer_init(cm_retimer *retimer, size_t tap_count);

/**
 * out[i] = in[start + i * step], for a step within 200 ppm of 1. It reads half its taps beyond
 * either end.
 */
void cm_retimer_run(const cm_retimer *retimer, const cm_complex *in, double start, double step,
                    cm_complex *out, size_t count);
