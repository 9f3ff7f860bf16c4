// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Places the FFT window among the echoes, without pilots.
 *
 * A window is free of interference if it starts where every path is still in its cyclic prefix.
 * Exactly there, a sample returns an FFT length N later, turned by the carrier offset of e
 * carriers. So
 *
 *     D[n] = mean |r[n + N] - r[n] exp(2 pi j e)|^2
 *
 * is twice the noise power there, and grows by twice the power of each path that is outside its
 * prefix. D has a valley, whose floor is the best place.
 *
 * D is measured in up to 64 bins, from a prefix before the window to a prefix after it, and
 * averaged over symbols. A threshold is set just above its lowest bin, and the window moves to the
 * centroid of what lies below that. The averages are shifted along with it.
 */
#include "ofdm/window_placer.h"

#include "core/maths.h"

#include <string.h>

enum { MEMORY = 8 }; // measurements

/** Against D's mean. It keeps the rounding of a clean signal from deciding anything. */
static const float FLOOR = 1e-3f;

/**
 * A bin is part of the valley if it is within 10% of the lowest, plus what chance may add. A mean
 * of m powers scatters by 1 / sqrt(m), and the lowest and highest of 64 such lie some 5 of these
 * apart.
 */
static const float LEAST_MARGIN = 0.1f, MARGIN_DEVIATIONS = 6;

static void measure(cm_window_placer *self, const cm_ofdm_layout *layout,
                    const cm_ofdm_tuning *tuning, const cm_complex *early, int bins, int width)
{
    const double turns = tuning->inverted ? -tuning->offset_carriers : tuning->offset_carriers;
    const cm_complex turn = (cm_complex)cexp(2 * M_PI * I * turns), dc = tuning->dc * (1 - turn);
    float difference[CM_WINDOW_BINS] = {0}, total = 0;
    for (int bin = 0; bin < bins; bin++) {
        for (int i = 0; i < width; i++, early++)
            difference[bin] += cm_power(early[layout->fft_size] - *early * turn - dc);
        total += difference[bin];
    }
    if (!(total > 0))
        return;
    self->measurements = CM_MIN(self->measurements + 1, MEMORY);
    for (int bin = 0; bin < bins; bin++) {
        const float level = difference[bin] * (float)bins / total + FLOOR;
        self->difference[bin] += (level - self->difference[bin]) / (float)self->measurements;
    }
}

int cm_window_placer_update(cm_window_placer *self, const cm_ofdm_layout *layout,
                            const cm_ofdm_tuning *tuning, const cm_complex *window)
{
    const int prefix = (int)layout->prefix_samples;
    const int width = CM_MAX(2 * prefix / CM_WINDOW_BINS, 1), bins = 2 * prefix / width;
    measure(self, layout, tuning, window - prefix, bins, width);
    if (self->measurements < MEMORY / 2)
        return 0;

    float low = INFINITY, high = 0;
    for (int bin = 0; bin < bins; bin++) {
        low = CM_MIN(low, self->difference[bin]);
        high = CM_MAX(high, self->difference[bin]);
    }
    const float margin =
        LEAST_MARGIN + MARGIN_DEVIATIONS / sqrtf((float)(width * self->measurements));
    const float threshold = CM_MIN(low * (1 + margin), (low + high) / 2);
    float depth = 1e-20f, moment = 0;
    for (int bin = 0; bin < bins; bin++) {
        const float below = CM_MAX(threshold - self->difference[bin], 0);
        depth += below;
        moment += below * ((float)(2 * bin + 1 - bins) / 2);
    }

    const int move = (int)(moment / depth);
    float before[CM_WINDOW_BINS];
    memcpy(before, self->difference, sizeof before);
    for (int bin = 0; bin < bins; bin++)
        self->difference[bin] = bin + move >= 0 && bin + move < bins ? before[bin + move] : high;
    return move * width;
}
