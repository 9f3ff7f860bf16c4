// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/maths.h"

static float mean_up_to(const float *values, size_t count, float limit)
{
    enum { LANES = 8 }; // sums of their own, which the compiler can vectorise
    float sum[LANES] = {0}, taken[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (int lane = 0; lane < LANES; lane++) {
            const float take = (float)(values[i + lane] <= limit);
            sum[lane] += take * values[i + lane];
            taken[lane] += take;
        }
    }
    for (; i < count; i++) {
        sum[0] += values[i] <= limit ? values[i] : 0;
        taken[0] += (float)(values[i] <= limit);
    }
    for (int lane = 1; lane < LANES; lane++) {
        sum[0] += sum[lane];
        taken[0] += taken[lane];
    }
    return taken[0] ? sum[0] / taken[0] : 0;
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
    while (passes--)
        mean = mean_up_to(powers, count, FLOOR_LIMIT * mean);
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
