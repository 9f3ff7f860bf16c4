// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/simd.h"

/** The front end works on so many samples at a time, so that it does not matter how they are cut.
 */
enum { FRONT_BLOCK = 256 };

typedef struct cm_block_moments {
    float power;       /**< the mean of |x|^2 */
    cm_complex square; /**< the mean of x^2 */
    float peak;        /**< at least the largest |x|^2, and at most twice that */
} cm_block_moments;

/** Each loop takes one block. */
typedef struct cm_front_dsp {
    void (*measure)(const cm_complex *block, cm_block_moments *moments);
    /** block -= *amplitude * phasors */
    void (*subtract)(cm_complex *block, const cm_complex *phasors, const cm_complex *amplitude);
    /** The mean of block * conj(phasors). */
    void (*correlate)(const cm_complex *block, const cm_complex *phasors, cm_complex *mean);
    /** block -= *image * conj(block) */
    void (*unmirror)(cm_complex *block, const cm_complex *image);
    /** out = in * window, for any multiple of a block; each weight stands twice in `window`. */
    void (*taper)(cm_complex *out, const cm_complex *in, const float *window, size_t count);
    /** powers = |in|^2, for any multiple of a block. */
    void (*square)(float *powers, const cm_complex *in, size_t count);
} cm_front_dsp;

void cm_front_dsp_init(cm_front_dsp *dsp, cm_simd simd);
void cm_front_dsp_init_avx2(cm_front_dsp *dsp);
