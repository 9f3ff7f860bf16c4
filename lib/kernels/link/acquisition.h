// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/link_stages.h>

enum {
    /** The middle of the FFT windows that are free of a lone path's taper. */
    LINK_WINDOW_START = (CM_LINK_TAPER_SAMPLES + CM_LINK_PREFIX_SAMPLES) / 2,
    /** Acquisition moves a guess by less than this. */
    LINK_TIMING_REACH = 768,
};

/** Confirms that a frame starts near a guess, and measures its timing, offset, level and DC. */
typedef struct cm_link_acquisition cm_link_acquisition;

/** NULL when memory ran out. */
cm_link_acquisition *cm_link_acquisition_create(void);
void cm_link_acquisition_destroy(cm_link_acquisition *acquisition);

/**
 * `guess` points at the supposed FFT window of the silence. The head must be readable, with
 * LINK_TIMING_REACH samples on each side, but the first `padding` samples from `guess` on were not
 * received. If it is a frame, writes the corrections and how much later the window belongs, and
 * returns how well it matches; otherwise 0.
 */
float cm_link_acquire(cm_link_acquisition *acquisition, const cm_complex *guess, int padding,
                      cm_ofdm_tuning *tuning, int *shift_samples);

/** Measures DC, the level and the fraction of the offset alone. */
cm_ofdm_tuning cm_link_measure_level(const cm_complex *guess, int padding);
