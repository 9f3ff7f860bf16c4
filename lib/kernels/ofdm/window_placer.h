// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/ofdm.h>

enum { CM_WINDOW_BINS = 64 };

/**
 * Places the FFT window among the echoes. A sample differs from the one an FFT length later by
 * noise alone exactly where every path is in its prefix, and a window that starts there is free of
 * interference. This needs no pilots. It starts as a zeroed struct.
 */
typedef struct cm_window_placer {
    int measurements;
    float
        difference[CM_WINDOW_BINS]; // a running mean, from a prefix before the window to one after
} cm_window_placer;

/**
 * Takes the samples from a prefix before `window` to a prefix after its end, and returns how many
 * samples later the window belongs. The caller must move it by that.
 */
int cm_window_placer_update(cm_window_placer *placer, const cm_ofdm_layout *layout,
                            const cm_ofdm_tuning *tuning, const cm_complex *window);
