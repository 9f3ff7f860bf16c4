// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/simd.h"

/** The channel works on so many samples at a time, so that it does not matter how they are cut. */
enum { CM_CHANNEL_BLOCK = 64 };

typedef struct cm_channel_dsp {
    /** Adds the complex Gaussian noise of power rms^2 that `key` stands for, from sample `first`.
     */
    void (*add_noise)(cm_complex *samples, uint32_t first, uint32_t count, uint64_t key, float rms);
    /** Adds in[i] * (ramp[0] + i * ramp[1]). */
    void (*add_ramped)(cm_complex *sums, const cm_complex *in, int count, const cm_complex ramp[2]);
} cm_channel_dsp;

void cm_channel_dsp_init(cm_channel_dsp *dsp, cm_simd simd);
void cm_channel_dsp_init_avx2(cm_channel_dsp *dsp);
