// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * Arithmetic on runs of samples, which VOLK does with the best instructions of each processor.
 * These are its kernels for any alignment, so that a result does not depend on where a buffer lies.
 * The last few items of a run are rounded otherwise than the rest: cut runs only at fixed places of
 * a stream. `out` may be one of the inputs.
 */

#include <codedmod/core.h>

#include <volk/volk.h>

static inline void cm_multiply(cm_complex *out, const cm_complex *a, const cm_complex *b,
                               size_t count)
{
    volk_32fc_x2_multiply_32fc_u(out, a, b, (unsigned)count);
}

/** a * conj(b) */
static inline void cm_multiply_conjugate(cm_complex *out, const cm_complex *a, const cm_complex *b,
                                         size_t count)
{
    volk_32fc_x2_multiply_conjugate_32fc_u(out, a, b, (unsigned)count);
}

static inline void cm_scale(cm_complex *out, const cm_complex *in, cm_complex factor, size_t count)
{
    volk_32fc_s32fc_multiply_32fc_u(out, in, factor, (unsigned)count);
}

static inline void cm_conjugate(cm_complex *out, const cm_complex *in, size_t count)
{
    volk_32fc_conjugate_32fc_u(out, in, (unsigned)count);
}

static inline void cm_subtract(cm_complex *out, const cm_complex *a, const cm_complex *b,
                               size_t count)
{
    volk_32f_x2_subtract_32f_u((float *)out, (const float *)a, (const float *)b,
                               2 * (unsigned)count);
}

static inline cm_complex cm_sum(const cm_complex *in, size_t count)
{
    cm_complex sum;
    volk_32fc_accumulator_s32fc_u(&sum, in, (unsigned)count);
    return sum;
}

/** The sum of a * conj(b). */
static inline cm_complex cm_correlation(const cm_complex *a, const cm_complex *b, size_t count)
{
    cm_complex sum;
    volk_32fc_x2_conjugate_dot_prod_32fc_u(&sum, a, b, (unsigned)count);
    return sum;
}

static inline float cm_real_dot(const float *a, const float *b, size_t count)
{
    float sum;
    volk_32f_x2_dot_prod_32f_u(&sum, a, b, (unsigned)count);
    return sum;
}

/** The real part of cm_correlation(). */
static inline float cm_likeness(const cm_complex *a, const cm_complex *b, size_t count)
{
    return cm_real_dot((const float *)a, (const float *)b, 2 * count);
}

static inline float cm_energy(const cm_complex *in, size_t count)
{
    return cm_likeness(in, in, count);
}
