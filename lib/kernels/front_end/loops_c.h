// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* Written so that each instruction set's file vectorises them, with sums in the same order. */

#include "core/quad.h"
#include "front_end/loops.h"

enum { LANES = 16 }; // real and imaginary parts in turn

/** The sums of the even and of the odd lanes. */
static inline cm_complex lane_sums(const float lanes[LANES])
{
    cm_quad quads[LANES / 4];
    memcpy(quads, lanes, sizeof quads);
    const cm_quad sum = (quads[0] + quads[2]) + (quads[1] + quads[3]);
    return CMPLXF(sum[0] + sum[2], sum[1] + sum[3]);
}

static inline void subtract_loop(cm_complex *block, const cm_complex *phasors,
                                 const cm_complex *amplitude)
{
    float *restrict out = (float *)block;
    const float *restrict in = (const float *)phasors;
    const float real = crealf(*amplitude), imaginary = cimagf(*amplitude);
    for (int i = 0; i < 2 * FRONT_BLOCK; i += 2) {
        out[i] -= in[i] * real - in[i + 1] * imaginary;
        out[i + 1] -= in[i + 1] * real + in[i] * imaginary;
    }
}

static inline void unmirror_loop(cm_complex *block, const cm_complex *image)
{
    float *parts = (float *)block;
    const float real = crealf(*image), imaginary = cimagf(*image);
    for (int i = 0; i < 2 * FRONT_BLOCK; i += 2) {
        const float x = parts[i], y = parts[i + 1];
        parts[i] = x * (1 - real) - y * imaginary;
        parts[i + 1] = y * (1 + real) - x * imaginary;
    }
}

static inline void taper_loop(cm_complex *out, const cm_complex *in, const float *window,
                              size_t count)
{
    float *restrict to = (float *)out;
    const float *restrict from = (const float *)in;
    for (size_t i = 0; i < 2 * count; i++)
        to[i] = from[i] * window[i];
}

static inline void square_loop(float *restrict powers, const cm_complex *in, size_t count)
{
    const float *restrict parts = (const float *)in;
    for (size_t i = 0; i < count; i++)
        powers[i] = parts[2 * i] * parts[2 * i] + parts[2 * i + 1] * parts[2 * i + 1];
}

/** From each lane's sum of squares, sum of products with its partner, and largest square. */
static inline void moments_of_lanes(const float squares[LANES], const float products[LANES],
                                    float peak, cm_block_moments *moments)
{
    const cm_complex sums = lane_sums(squares);
    const float real = crealf(sums), imaginary = cimagf(sums);
    moments->power = (real + imaginary) / FRONT_BLOCK;
    moments->square = CMPLXF(real - imaginary, 2 * crealf(lane_sums(products))) / FRONT_BLOCK;
    moments->peak = 2 * peak;
}

/** From each lane's sum of products with the phasors' same and other part. */
static inline cm_complex correlation_of_lanes(const float along[LANES], const float across[LANES])
{
    const cm_complex same = lane_sums(along), other = lane_sums(across);
    return CMPLXF(crealf(same) + cimagf(same), cimagf(other) - crealf(other)) / FRONT_BLOCK;
}
