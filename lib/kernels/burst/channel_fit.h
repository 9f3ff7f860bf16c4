// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

#include "core/vector.h"

/** The least-squares channel, for samples that hold known symbols. */
typedef struct cm_channel_fit {
    size_t count;
    float tolerance; /**< of the signal's power: an error in DC that is worth no further pass */
    cm_complex symbols[CM_BURST_HEAD_SYMBOLS];
    cm_complex conjugates[CM_BURST_HEAD_SYMBOLS];
    cm_complex factors[CM_BURST_CHANNEL_SYMBOLS * CM_BURST_CHANNEL_SYMBOLS];
} cm_channel_fit;

/** Call this once `count` and `symbols` are set. */
void cm_channel_fit_prepare(cm_channel_fit *fit, const cm_vector_dsp *dsp);

/** The carrier's offset that a fit has left. */
typedef struct cm_twist {
    float turn;  /**< in radians a sample */
    float share; /**< of the fit's noise, that it caused */
} cm_twist;

/**
 * The 2 * count samples start with tap 0 of the first symbol. `mixer` takes the carrier offset out
 * of them, and `dc` is refined. Taps that do not stand out of the noise become 0.
 */
cm_twist cm_channel_fit_run(const cm_channel_fit *fit, const cm_vector_dsp *dsp,
                            const cm_complex *samples, const cm_complex *mixer, cm_complex *dc,
                            cm_burst_channel *channel);

/** Makes the channel what a fit would give with a mixer that also takes out a small twist. */
void cm_channel_untwist(cm_burst_channel *channel, const cm_channel_fit *fit, cm_twist twist);

/** The strongest tap. */
int cm_channel_peak(const cm_burst_channel *channel);

/** The mean power of the signal in a sample. */
float cm_channel_power(const cm_burst_channel *channel);
void cm_channel_scale(cm_burst_channel *channel, float gain);
