// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* The plain loops, which also finish the items that do not fill a SIMD register. */

#include "core/quad.h"
#include "core/vector.h"

static inline void mix_c(cm_complex *out, const cm_complex *in, const cm_complex *dc, bool invert,
                         const cm_complex *phasors, size_t count)
{
    const cm_complex offset = *dc;
    for (size_t i = 0; i < count; i++)
        out[i] = (invert ? conjf(in[i] - offset) : in[i] - offset) * phasors[i];
}

static inline bool copy_and_check_c(cm_complex *out, const cm_complex *in, float limit,
                                    size_t count)
{
    int beyond = 0;
    for (size_t i = 0; i < count; i++) {
        out[i] = in[i];
        beyond |= !(cm_power(in[i]) < limit * limit);
    }
    return beyond;
}

static inline bool excess_c(cm_complex *out, const cm_complex *in, float limit, size_t count)
{
    int beyond = 0;
    for (size_t i = 0; i < count; i++) {
        const float share = 1 - limit / sqrtf(cm_power(in[i]));
        beyond |= share > 0;
        out[i] = in[i] * (share > 0 ? share : 0);
    }
    return beyond;
}

static const float LEAST_POWER = 1e-20f;

static inline void equalize_c(cm_complex *out, float *weights, const cm_complex *in,
                              const cm_complex *response, const float *trust, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float power = cm_power(response[i]);
        out[i] = in[i] * conjf(response[i]) * (1 / (power + LEAST_POWER));
        weights[i] = power * trust[i];
    }
}

static inline void differentiate_c(cm_complex *out, const cm_complex *in, cm_complex *references,
                                   const cm_complex *corrections, const cm_complex *turns,
                                   size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const cm_complex now = in[i];
        out[i] = now * references[i] * conjf(turns[i]);
        references[i] = corrections[i] * conjf(now);
    }
}

static inline void equalize_moving_from(size_t first, cm_complex *out, float *weights,
                                        const cm_complex *in, cm_moving_response moving,
                                        size_t count)
{
    for (size_t i = first; i < count; i++) {
        const cm_complex response =
            moving.before[i] + (moving.after[i] - moving.before[i]) * moving.share;
        const float power = cm_power(response);
        out[i] = in[i] * moving.turns[i] * conjf(response) * (1 / (power + LEAST_POWER));
        weights[i] = power * moving.trust[i] * moving.precision;
        moving.turns[i] *= moving.steps[i];
    }
}

static inline void equalize_moving_c(cm_complex *out, float *weights, const cm_complex *in,
                                     const cm_moving_response *response, size_t count)
{
    equalize_moving_from(0, out, weights, in, *response, count);
}

static inline void filter_c(cm_complex *out, const cm_complex *in, const float *taps,
                            size_t tap_count, size_t count)
{
    enum { QUADS = 8 };
    size_t done = 0;
    for (; done + 2 * QUADS <= count; done += 2 * QUADS) {
        cm_quad sums[QUADS] = {0};
        for (size_t t = 0; t < tap_count; t++)
            for (size_t i = 0; i < QUADS; i++)
                sums[i] += cm_quad_at(in + done + t + 2 * i) * taps[t];
        memcpy(out + done, sums, sizeof sums);
    }
    for (size_t i = done; i < count; i++)
        out[i] = 0;
    for (size_t t = 0; done < count && t < tap_count; t++)
        for (size_t i = done; i < count; i++)
            out[i] += in[i + t] * taps[t];
}

static inline void combine_c(cm_complex *out, const cm_complex *in, size_t stride,
                             const cm_complex *taps, size_t tap_count, size_t count)
{
    for (size_t i = 0; count >= CM_DOT_RUN && i < count; i += CM_DOT_RUN) {
        const size_t at = CM_MIN(i, count - CM_DOT_RUN);
        cm_dot_run(out + at, in + at, stride, taps, tap_count);
    }
    for (size_t i = 0; count < CM_DOT_RUN && i < count; i++)
        out[i] = cm_strided_dot(in + i, stride, taps, tap_count);
}

/** Finishes a variance from the sums and energies of four complex lanes. */
static inline float variance_of_lanes(const float sum[8], const float energy[8], int count)
{
    const float real = (sum[0] + sum[4]) + (sum[2] + sum[6]);
    const float imaginary = (sum[1] + sum[5]) + (sum[3] + sum[7]);
    const float total = ((energy[0] + energy[4]) + (energy[2] + energy[6])) +
                        ((energy[1] + energy[5]) + (energy[3] + energy[7]));
    return CM_MAX(total - (real * real + imaginary * imaginary) / (float)count,
                  total * CM_VARIANCE_FLOOR);
}

static inline void variances_c(float *out, const cm_complex *in, size_t blocks)
{
    const float *parts = (const float *)in;
    for (size_t block = 0; block < blocks; block++) {
        float sum[8] = {0}, energy[8] = {0};
        for (int i = 0; i < CM_VARIANCE_BLOCK; i += 4, parts += 8) {
            for (int lane = 0; lane < 8; lane++) {
                sum[lane] += parts[lane];
                energy[lane] += parts[lane] * parts[lane];
            }
        }
        out[block] = variance_of_lanes(sum, energy, CM_VARIANCE_BLOCK);
    }
}
