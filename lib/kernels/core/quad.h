// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* Two complex values in a vector, which the compiler maps to NEON, SSE or plain floats. */

#include "core/maths.h"

#include <string.h>

typedef float cm_quad __attribute__((vector_size(16)));

typedef int32_t cm_quad_mask __attribute__((vector_size(16))); /**< what a comparison gives */

static inline cm_quad cm_quad_at(const cm_complex *from)
{
    cm_quad value;
    memcpy(&value, from, sizeof value);
    return value;
}

/** The first complex value of each. */
static inline cm_quad cm_quad_firsts(cm_quad a, cm_quad b)
{
    return (cm_quad){a[0], a[1], b[0], b[1]};
}

static inline cm_quad cm_quad_twice(const cm_complex *from)
{
    typedef double halves __attribute__((vector_size(16))); // so that it is one load
    double both_parts;
    memcpy(&both_parts, from, sizeof both_parts);
    return (cm_quad)(halves){both_parts, both_parts};
}

/** Swaps the real and imaginary parts. */
static inline cm_quad cm_quad_swap(cm_quad value)
{
    return (cm_quad){value[1], value[0], value[3], value[2]};
}

enum { CM_DOT_RUN = 6 };

/** cm_strided_dot() from each of CM_DOT_RUN neighbouring inputs, with the same rounding. */
static inline void cm_dot_run(cm_complex *out, const cm_complex *in, size_t stride,
                              const cm_complex *taps, size_t count)
{
    cm_quad by_real[CM_DOT_RUN / 2] = {0}, by_imaginary[CM_DOT_RUN / 2] = {0};
    for (size_t t = 0; t < count; t++) {
        for (size_t i = 0; i < CM_DOT_RUN / 2; i++) {
            const cm_quad x = cm_quad_at(in + t * stride + 2 * i);
            by_real[i] += x * crealf(taps[t]);
            by_imaginary[i] += x * cimagf(taps[t]);
        }
    }
    for (size_t i = 0; i < CM_DOT_RUN / 2; i++) {
        const cm_quad sum = by_real[i] + cm_quad_swap(by_imaginary[i]) * (cm_quad){-1, 1, -1, 1};
        memcpy(out + 2 * i, &sum, sizeof sum);
    }
}
