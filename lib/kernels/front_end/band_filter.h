// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/vector.h"
#include "front_end/loops.h"

enum {
    BAND_FILTER_TAPS = 96, /**< from flat to -70 dB within 4.6% of the sample rate */
    BAND_FILTER_AHEAD = BAND_FILTER_TAPS / 2,
    BAND_FILTER_BEHIND = BAND_FILTER_AHEAD - 1,
};

/** A low-pass filter without delay, so that it can go on and off within a signal. */
typedef struct cm_band_filter {
    bool on;
    float passed; /**< a running mean of the share of the power that passes */
    float taps[BAND_FILTER_TAPS];
    cm_complex window[BAND_FILTER_BEHIND + FRONT_BLOCK + BAND_FILTER_AHEAD];
} cm_band_filter;

void cm_band_filter_init(cm_band_filter *filter, double band);
void cm_band_filter_start(cm_band_filter *filter);

/** Filters the next block in place, and reads BAND_FILTER_AHEAD samples beyond it. */
void cm_band_filter_run(cm_band_filter *filter, const cm_vector_dsp *dsp, cm_complex *block);

/** Takes the block's power before and after, and goes off when there is little left to reject. */
void cm_band_filter_review(cm_band_filter *filter, float before, float after);
