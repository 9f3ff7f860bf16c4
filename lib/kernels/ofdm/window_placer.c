// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/window_placer.h"

#include "core/maths.h"

#include <string.h>

enum { MEMORY = 8 }; // measurements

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
        // The floor keeps the rounding of a clean signal from deciding anything.
        const float level = difference[bin] * (float)bins / total + 1e-3f;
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
    const float margin = 0.1f + 6 / sqrtf((float)(width * self->measurements));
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
