// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/fft.h"
#include "front_end/loops.h"

enum {
    SPECTRUM_SIZES = 4, /**< a block, and each further one four times the one before */
    SPECTRUM_MAX_SIZE = FRONT_BLOCK << 2 * (SPECTRUM_SIZES - 1),
    SPECTRUM_MARGIN = 64, /**< bins */
};

/** A line that stands out of a spectrum. */
typedef struct cm_spectral_line {
    double cycles_per_sample;
    double doubt_cycles_per_sample; /**< the standard deviation of that */
    double power;
    size_t size; /**< of the spectrum */
} cm_spectral_line;

/** The periodogram of some samples under a Hann window, scaled so that a tone shows its power. */
typedef struct cm_spectrum {
    cm_front_dsp dsp;
    cm_fft ffts[SPECTRUM_SIZES];
    float *windows[SPECTRUM_SIZES];
    size_t size;
    float *bins; /**< from 0 Hz upwards; they run on for SPECTRUM_MARGIN beyond either end */
    float padded[SPECTRUM_MAX_SIZE + 2 * SPECTRUM_MARGIN];
} cm_spectrum;

/** It must be zeroed. False when memory ran out; either way, cm_spectrum_release() is safe. */
bool cm_spectrum_init(cm_spectrum *spectrum);
void cm_spectrum_release(cm_spectrum *spectrum);

/** `size` is one of the SPECTRUM_SIZES. */
void cm_spectrum_measure(cm_spectrum *spectrum, const cm_complex *samples, size_t size);

/** The sum of `count` bins from `first` on, where `count` is a multiple of 8. */
float cm_spectrum_sum(const cm_spectrum *spectrum, ptrdiff_t first, size_t count);

/** Whether most of the power lies outside the share `band` around 0 Hz. */
bool cm_spectrum_is_mostly_outside(const cm_spectrum *spectrum, double band);

/**
 * Writes up to `capacity` lines, the strongest first, and returns their number. Those that may be
 * pilots among carriers of this spacing are left out.
 */
size_t cm_spectrum_find_lines(cm_spectrum *spectrum, double carrier_cycles_per_sample,
                              cm_spectral_line *lines, size_t capacity);
