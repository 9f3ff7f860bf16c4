// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include <complex.h>
#include <math.h>

#ifndef CMPLXF // glibc defines it for GCC alone
#define CMPLXF(real, imaginary) __builtin_complex((float)(real), (float)(imaginary))
#endif

#define CM_MIN(a, b) ((a) < (b) ? (a) : (b))
#define CM_MAX(a, b) ((a) > (b) ? (a) : (b))

static inline float cm_power(cm_complex z)
{
    return crealf(z) * crealf(z) + cimagf(z) * cimagf(z);
}

/** False for NaN. */
static inline bool cm_within(double value, double low, double high)
{
    return value >= low && value <= high;
}

/** NaN gives `low`. */
static inline float cm_clamp(float value, float low, float high)
{
    value = value > low ? value : low;
    return value < high ? value : high;
}

/** The sum of in[t * stride] * taps[t], added up in the order that SIMD takes. */
static inline cm_complex cm_strided_dot(const cm_complex *in, size_t stride, const cm_complex *taps,
                                        size_t count)
{
    cm_complex by_real = 0, by_imaginary = 0;
    for (size_t t = 0; t < count; t++) {
        by_real += in[t * stride] * crealf(taps[t]);
        by_imaginary += in[t * stride] * cimagf(taps[t]);
    }
    return CMPLXF(crealf(by_real) - cimagf(by_imaginary), cimagf(by_real) + crealf(by_imaginary));
}

static inline cm_complex cm_dot(const cm_complex *in, const cm_complex *taps, size_t count)
{
    return cm_strided_dot(in, 1, taps, count);
}

static inline double cm_sinc(double x)
{
    return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x);
}

/**
 * The mean of noise powers among which a few are far louder. Each pass leaves out more of those.
 * Here and in cm_mean(), NaNs do not count, and the mean of nothing is 0.
 */
float cm_noise_floor(const float *powers, size_t count, int passes);

float cm_mean(const float *values, size_t count);

/** out[i] = magnitude * exp(j * (phase + i * step)), in radians. */
void cm_phase_ramp(cm_complex *out, size_t count, double magnitude, double phase, double step);
