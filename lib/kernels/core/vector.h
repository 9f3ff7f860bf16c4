// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/simd.h"

enum { CM_VARIANCE_BLOCK = 64 };

/** Of a block's energy. It hides the rounding, which would make DC alone look like bursts. */
#define CM_VARIANCE_FLOOR 1e-6f

/** Of a sample's magnitude: above any 32-bit converter, yet sums of powers still fit a float. */
#define CM_SANE_LIMIT 1e12f

/** A response that moves along a line from symbol to symbol, and turns steadily. */
typedef struct cm_moving_response {
    const cm_complex *before, *after;
    float share;             /**< of the way between those */
    cm_complex *turns;       /**< undo the turning so far */
    const cm_complex *steps; /**< undo one symbol's more */
    const float *trust;
    float precision; /**< 1 over the noise, where the trust is 1 */
} cm_moving_response;

/**
 * The loops on the sample path for which VOLK (core/products.h) needs several passes, or a call for
 * each output. `bench --only loop` compares them. Apart from `differentiate` and the equalisers,
 * each item is rounded alike wherever it lies in a run, so a stream may be cut anywhere. `out` may
 * be one of the inputs.
 */
typedef struct cm_vector_dsp {
    /** (in - *dc) * phasors, with the bracket conjugated if `invert` */
    void (*mix)(cm_complex *out, const cm_complex *in, const cm_complex *dc, bool invert,
                const cm_complex *phasors, size_t count);
    /** Copies, and returns whether any magnitude is `limit` or more, or NaN. */
    bool (*copy_and_check)(cm_complex *out, const cm_complex *in, float limit, size_t count);
    /** What each sample has beyond the magnitude `limit`. Returns whether any has something. */
    bool (*excess)(cm_complex *out, const cm_complex *in, float limit, size_t count);
    /** The energy of each of `blocks` runs of CM_VARIANCE_BLOCK samples, less that of its mean. */
    void (*variances)(float *out, const cm_complex *in, size_t blocks);
    /** out = in * references * conj(turns); then references = corrections * conj(in). */
    void (*differentiate)(cm_complex *out, const cm_complex *in, cm_complex *references,
                          const cm_complex *corrections, const cm_complex *turns, size_t count);
    /** out = in / response, or 0 where that is 0; weights = |response|^2 * trust */
    void (*equalize)(cm_complex *out, float *weights, const cm_complex *in,
                     const cm_complex *response, const float *trust, size_t count);
    /** The same for in * turns and such a response; then turns *= steps. */
    void (*equalize_moving)(cm_complex *out, float *weights, const cm_complex *in,
                            const cm_moving_response *response, size_t count);
    /** out[i] = the sum of in[i + t] * taps[t]. In the last two, `out` must lie apart. */
    void (*filter)(cm_complex *out, const cm_complex *in, const float *taps, size_t tap_count,
                   size_t count);
    /** out[i] = the sum of in[i + t * stride] * taps[t]: a filter, or a matrix times a vector. */
    void (*combine)(cm_complex *out, const cm_complex *in, size_t stride, const cm_complex *taps,
                    size_t tap_count, size_t count);
} cm_vector_dsp;

void cm_vector_dsp_init(cm_vector_dsp *dsp, cm_simd simd);
void cm_vector_dsp_init_avx2(cm_vector_dsp *dsp);
void cm_vector_dsp_init_avx512(cm_vector_dsp *dsp);

/** Copies received samples, with zeros for NaN and absurd magnitudes. Returns how many those were.
 */
size_t cm_copy_sane(const cm_vector_dsp *dsp, cm_complex *out, const cm_complex *in, size_t count);
