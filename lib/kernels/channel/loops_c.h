// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* Written without branches or calls, so that each instruction set's file vectorises them. */

#include "core/maths.h"

#include <string.h>

static inline uint32_t stir(uint32_t bits)
{
    bits = (bits ^ bits >> 16) * 0x85EBCA6B;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35;
    return bits ^ bits >> 16;
}

/** -ln(u) for u = (bits + 1/2) / 2^31, by the series of atanh on a mantissa near 1. */
static inline float exponential_variate(int32_t bits)
{
    float value = (float)bits + 0.5f;
    int32_t pattern;
    memcpy(&pattern, &value, sizeof pattern);
    const int32_t exponent = (pattern - 0x3F3504F3) >> 23; // that is the pattern of sqrt(1/2)
    pattern -= exponent * (1 << 23);
    memcpy(&value, &pattern, sizeof value);
    const float s = (value - 1) / (value + 1), s2 = s * s;
    return (float)(31 - exponent) * (float)M_LN2 -
           s * (2 + s2 * (2.f / 3 + s2 * (2.f / 5 + s2 * (2.f / 7))));
}

/** Box and Muller's method. The angle spans half a turn, and one more bit gives the sign. */
static inline void add_noise_loop(cm_complex *samples, uint32_t start, uint32_t count, uint64_t key,
                                  float rms)
{
    float *parts = (float *)samples;
    const uint32_t low = (uint32_t)key, high = (uint32_t)(key >> 32);
    for (uint32_t i = 0; i < count; i++, parts += 2) {
        const uint32_t first = stir(stir(start + i + low) ^ high),
                       second = stir(stir(start + i + high) + low);
        const float radius = rms * sqrtf(exponential_variate((int32_t)(first >> 1))) *
                             (float)(1 - 2 * (int32_t)(first & 1));
        const float x = (float)(int32_t)second * (float)(M_PI * 0x1p-32), x2 = x * x;
        const float cosine =
            1 + x2 * (-1.f / 2 + x2 * (1.f / 24 + x2 * (-1.f / 720 + x2 * (1.f / 40320))));
        const float sine =
            1 + x2 * (-1.f / 6 + x2 * (1.f / 120 + x2 * (-1.f / 5040 + x2 * (1.f / 362880))));
        parts[0] += radius * cosine;
        parts[1] += radius * x * sine;
    }
}

static inline void add_ramped_loop(cm_complex *sums, const cm_complex *in, int count,
                                   const cm_complex ramp[2])
{
    float *restrict out = (float *)sums;
    const float *restrict parts = (const float *)in;
    const cm_complex start = ramp[0], slope = ramp[1];
    for (int i = 0; i < count; i++, out += 2, parts += 2) {
        const float real = crealf(start) + (float)i * crealf(slope);
        const float imaginary = cimagf(start) + (float)i * cimagf(slope);
        out[0] += parts[0] * real - parts[1] * imaginary;
        out[1] += parts[0] * imaginary + parts[1] * real;
    }
}
