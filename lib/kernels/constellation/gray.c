// SPDX-License-Identifier: GPL-3.0-or-later
#include "constellation/constellation.h"
#include "constellation/detect_c.h"

enum { RUN = 64 };

/**
 * Folding an axis at each boundary leaves the signed distance to the nearest boundary of the next
 * bit, in half spacings. That is the likelihood ratio wherever the bit is in any doubt.
 */
static void detect_run(const cm_detection *job, size_t first, size_t count, float *restrict soft)
{
    const cm_constellation *constellation = job->constellation;
    const float *parts = (const float *)(job->points + first);
    const float scale = 2 / constellation->spacing,
                gain = constellation->spacing * constellation->spacing;
    float weights[RUN];
    for (size_t i = 0; i < count; i++) {
        const float x = parts[2 * i], y = parts[2 * i + 1], size = fabsf(x) + fabsf(y);
        soft[i] = (job->level % 2 ? y : x) * scale;
        weights[i] = ((size > 0) & (size < CM_SOFT_LIMIT)) ? gain : 0;
    }
    for (size_t i = 0; job->weights && i < count; i++)
        weights[i] *= job->weights[first + i];
    for (int half = constellation->side / 2; half >= 2 << job->level / 2; half /= 2)
        for (size_t i = 0; i < count; i++)
            soft[i] = fabsf(soft[i]) - (float)half;
    for (size_t i = 0; i < count; i++) {
        const float value = soft[i] * weights[i];
        soft[i] = ((weights[i] > 0) & (fabsf(value) < CM_SOFT_LIMIT)) ? value : 0;
    }
}

void cm_detect_gray(const cm_detection *job, float *soft, uint8_t *bits)
{
    for (size_t first = 0; first < job->count; first += RUN) {
        const size_t count = CM_MIN(job->count - first, (size_t)RUN);
        detect_run(job, first, count, soft + first);
        uint64_t eights[RUN / 8] = {0};
        for (size_t i = 0; i < count; i++)
            ((uint8_t *)eights)[i] = soft[first + i] < 0;
        for (size_t i = 0; i < (count + 7) / 8; i++)
            bits[first / 8 + i] = cm_pack_bits(eights[i]);
    }
}
