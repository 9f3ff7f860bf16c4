// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/maths.h"

#include "core/quad.h"

static float mean_up_to(const float *values, size_t count, float limit)
{
    enum { QUADS = 4 }; // sums of their own, which the processor overlaps
    cm_quad sums[QUADS] = {0};
    cm_quad_mask counts = {0};
    size_t i = 0;
    for (; i + 4 * QUADS <= count; i += 4 * QUADS) {
        for (size_t q = 0; q < QUADS; q++) {
            cm_quad four;
            memcpy(&four, values + i + 4 * q, sizeof four);
            const cm_quad_mask take = four <= limit; // -1 where true
            sums[q] += (cm_quad)((cm_quad_mask)four & take);
            counts -= take;
        }
    }
    const cm_quad lanes = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    float sum = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
    int32_t taken = counts[0] + counts[1] + counts[2] + counts[3];
    for (; i < count; i++) {
        sum += values[i] <= limit ? values[i] : 0;
        taken += values[i] <= limit;
    }
    return taken ? sum / (float)taken : 0;
}

float cm_mean(const float *values, size_t count)
{
    return mean_up_to(values, count, INFINITY);
}

/*
 * A trimmed mean. Each pass leaves out what stands above the last mean by FLOOR_LIMIT, so strong
 * values drop out first and weaker ones later. The power of Gaussian noise exceeds 6 times its mean
 * once in e^6 = 400 values, so the noise itself reads only 1.5% low.
 */
static const float FLOOR_LIMIT = 6;

float cm_noise_floor(const float *powers, size_t count, int passes)
{
    float mean = cm_mean(powers, count);
    for (float before = INFINITY; passes-- && mean != before;) {
        before = mean;
        mean = mean_up_to(powers, count, FLOOR_LIMIT * mean);
    }
    return mean;
}

void cm_phase_ramp(cm_complex *out, size_t count, double magnitude, double phase, double step)
{
    // A coarse phasor in double precision times a fine one, so that rounding does not pile up.
    enum { FINE = 32 };
    cm_complex fine[FINE];
    const double complex small_turn = cexp(I * step);
    double complex large_turn = 1;
    for (int i = 0; i < FINE; i++, large_turn *= small_turn)
        fine[i] = (cm_complex)large_turn;

    double complex coarse = magnitude * cexp(I * phase);
    for (size_t start = 0; start < count; start += FINE, coarse *= large_turn)
        for (size_t i = 0; i < CM_MIN((size_t)FINE, count - start); i++)
            out[start + i] = (cm_complex)coarse * fine[i];
}
