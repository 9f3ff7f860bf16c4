// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/maths.h"
#include "front_end/spectrum.h"

enum { TONE_WATCHES = 3 };

/** Follows one tone from block to block. Times count in blocks, and refer to a block's middle. */
typedef struct cm_tone {
    double complex amplitude;                    /**< as predicted for the coming block */
    double turn;                                 /**< radians in a block */
    double variance, covariance, slope_variance; /**< of the errors of amplitude and its slope */
    double wander;  /**< the variance that a block adds to the amplitude, over the tone's power */
    double density; /**< of all else around the tone, over what it would be if that were white */
    double complex last_error;
    double last_white;
    double complex watches[TONE_WATCHES]; /**< running means of the error over its deviation */
    bool confirmed;                       /**< it is there, and is to be subtracted */
    double expected_power;
    int patience; /**< blocks left for it to be confirmed */
    double phasor_turn;
    _Alignas(64) cm_complex phasors[FRONT_BLOCK];
} cm_tone;

void cm_tone_start(cm_tone *tone, const cm_spectral_line *line);

/**
 * Learns from a block of this mean `power`, out of which all confirmed tones have been taken, and
 * predicts the next. Returns false if the tone is not there.
 */
bool cm_tone_follow(cm_tone *tone, const cm_front_dsp *dsp, const cm_complex *block, float power);

/** For one that has followed a signal's conjugate backwards to its start: it will now go forwards.
 */
void cm_tone_turn_round(cm_tone *tone);

static inline double cm_tone_cycles_per_sample(const cm_tone *tone)
{
    return remainder(tone->turn / (2 * M_PI * FRONT_BLOCK), 1);
}

static inline double cm_norm(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}
