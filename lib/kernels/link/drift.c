// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Estimates what is left of the carrier offset and the clock offset.
 *
 * From one symbol to the next, a carrier offset turns all bins alike. A clock offset moves the FFT
 * window, and so turns each bin in proportion to its number b. Together that is
 *
 *     turn(b) = phase + slope b.
 *
 * The caller multiplies known cells by the conjugates of earlier ones on the same carrier, which
 * cancels the channel, and sums the products over each of 12 bands. A line is fitted to the angles
 * of those sums by least squares. Each is weighted by its magnitude, so a faded band counts little.
 * The angles are taken against that of the total, so that none wraps around.
 */
#include "link/drift.h"

#include "core/maths.h"

cm_drift cm_drift_fit(const cm_complex *bands, double symbols)
{
    cm_complex total = 0;
    for (int b = 0; b < DRIFT_BANDS; b++)
        total += bands[b];
    // The sums of the normal equations, for weights w, bins x and angles y.
    double w = 0, wx = 0, wxx = 0, wy = 0, wxy = 0;
    for (int b = 0; b < DRIFT_BANDS; b++) {
        const double weight = cabsf(bands[b]),
                     x = cm_link_bin(b * DRIFT_BAND_CARRIERS + DRIFT_BAND_CARRIERS / 2);
        const double y = cargf(bands[b] * conjf(total));
        w += weight;
        wx += weight * x;
        wxx += weight * x * x;
        wy += weight * y;
        wxy += weight * x * y;
    }
    const double spread = w * wxx - wx * wx, slope = (w * wxy - wx * wy) / spread;
    if (!(spread > 0 && isfinite(slope)))
        return (cm_drift){0};
    return (cm_drift){.phase = (cargf(total) + (wy - slope * wx) / w) / symbols,
                      .slope = slope / symbols};
}

void cm_drift_correction(cm_drift drift, cm_link_symbol factors)
{
    for (int first = 0; first < CM_LINK_CARRIERS; first += CM_LINK_CARRIERS / 2)
        cm_phase_ramp(factors + first, CM_LINK_CARRIERS / 2, 1,
                      -(drift.phase + drift.slope * cm_link_bin(first)), -drift.slope);
}
