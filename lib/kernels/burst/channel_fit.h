// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

#include "core/vector.h"

/** The least-squares channel, for samples that hold known symbols. */
typedef struct cm_channel_fit {
    size_t count;
    cm_complex symbols[CM_BURST_HEAD_SYMBOLS];
    cm_complex factors[CM_BURST_CHANNEL_SYMBOLS * CM_BURST_CHANNEL_SYMBOLS];
} cm_channel_fit;

/** Call this once `count` and `symbols` are set. */
void cm_channel_fit_prepare(cm_channel_fit *fit, const cm_vector_dsp *dsp);

/**
 * The 2 * count samples start with tap 0 of the first symbol. `mixer` takes the carrier offset out
 * of them, and `dc` is refined. Taps that do not stand out of the noise become 0. Returns the
 * offset that is left, in radians a sample.
 */
float cm_channel_fit_run(const cm_channel_fit *fit, const cm_vector_dsp *dsp,
                         const cm_complex *samples, const cm_complex *mixer, cm_complex *dc,
                         cm_burst_channel *channel);

/** The mean power of the signal in a sample. */
float cm_channel_power(const cm_burst_channel *channel);
void cm_channel_scale(cm_burst_channel *channel, float gain);
