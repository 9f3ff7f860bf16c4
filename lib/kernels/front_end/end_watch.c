// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A signal has ended when the power has fallen in several bands at once. The usual power of a band
 * is a running mean of the lesser of two blocks in a row, which a pulse does not raise.
 */
#include "front_end/end_watch.h"

#include "core/maths.h"

enum {
    BAND_BINS = FRONT_BLOCK / END_WATCH_BANDS,
    FALLEN_BANDS = 4, // a burst at two samples a symbol fills 8
};

/** A steady band falls below this in one block of 100. */
static const float FALLEN_RATIO = 0.4f;

/** Few, so that the usual power is known soon after even a short burst has begun. */
static const float MEMORY_BLOCKS = 3;

bool cm_end_watch_add(cm_end_watch *self, const cm_spectrum *spectrum)
{
    int fallen = 0;
    for (int band = 0; band < END_WATCH_BANDS; band++) {
        const float power = cm_spectrum_sum(spectrum, band * BAND_BINS, BAND_BINS);
        fallen += power < FALLEN_RATIO * self->usual[band];
        self->usual[band] += (fminf(power, self->last[band]) - self->usual[band]) / MEMORY_BLOCKS;
        self->last[band] = power;
    }
    return fallen >= FALLEN_BANDS;
}
