// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "ofdm/wiener_dsp.h"

enum { CM_WIENER_SPAN = CM_WIENER_SPACING * (CM_WIENER_TAPS - 1) + 1 };

/** Least-squares interpolation of a channel's response between pilots on every third carrier. */
typedef struct cm_wiener {
    cm_wiener_taps taps[CM_WIENER_SPAN]; /**< for each carrier among CM_WIENER_TAPS pilots */
} cm_wiener;

/**
 * `correlation[d]` is the mean of H[c + d] * conj(H[c]), for d below CM_WIENER_SPAN, and `noise` is
 * the power of a pilot's noise, above 0.
 */
void cm_wiener_design(cm_wiener *wiener, const double _Complex *correlation, double noise);

/** Writes the response from the first pilot's carrier to the last. Near the ends it is one-sided.
 */
void cm_wiener_run(const cm_wiener *wiener, const cm_wiener_dsp *dsp, const cm_complex *pilots,
                   size_t count, cm_complex *response);
