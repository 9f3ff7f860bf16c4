// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Coarse frame timing: finds the end of the silent symbol with which each frame begins.
 *
 * The input is the variance of each block of samples, which is its power without DC. At each block,
 * two windows of 16 blocks are compared, the one before it and the one from it on. At the end of a
 * silence they hold the noise N and the signal with the noise, S + N, so
 *
 *     rise = mean after - mean before
 *
 * peaks there, at S. A block is an edge if after / before is more than LEAST_RATIO, which holds at
 * any level, and if no block within 8 of it has a larger rise. This needs no knowledge of the
 * carrier offset. A false edge costs only time, since the synchroniser tests each against the known
 * symbols.
 */
#include "link/edge_detector.h"

#include "core/maths.h"

/** Noise alone stays 6 standard deviations below this; a signal at C/N -2 dB gives 1.55. */
static const float LEAST_RATIO = 1.3f;

static size_t slot(int64_t block)
{
    return (uint64_t)block % EDGE_HISTORY_BLOCKS;
}

void cm_edge_detector_add(cm_edge_detector *self, const float *variances, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const size_t at = slot(self->blocks + (int64_t)i);
        self->variance[at] = self->variance[at + EDGE_HISTORY_BLOCKS] = variances[i];
    }
    for (size_t i = 0; i < count; i++) {
        self->blocks++;
        // Summed afresh: a running sum would remember a loud burst in its rounding.
        const float *window = self->variance + slot(self->blocks - EDGE_WINDOW_BLOCKS);
        float sums[4] = {0};
        for (int b = 0; b < EDGE_WINDOW_BLOCKS; b += 4)
            for (int lane = 0; lane < 4; lane++)
                sums[lane] += window[b + lane];
        self->window[slot(self->blocks)] = (sums[0] + sums[2] + (sums[1] + sums[3])) /
                                           (float)CM_MIN(self->blocks, EDGE_WINDOW_BLOCKS);
    }
}

static float rise_at(const cm_edge_detector *self, int64_t block)
{
    return self->window[slot(block + EDGE_WINDOW_BLOCKS)] - self->window[slot(block)];
}

bool cm_edge_detector_test(const cm_edge_detector *self, int64_t block)
{
    if (block < 1)
        return false;
    const float rise = rise_at(self, block);
    if (rise <= (LEAST_RATIO - 1) * self->window[slot(block)])
        return false;
    for (int distance = 1; distance <= EDGE_RIVAL_BLOCKS; distance++)
        if (rise_at(self, block + distance) > rise ||
            (block > distance && rise_at(self, block - distance) >= rise))
            return false;
    return true;
}
