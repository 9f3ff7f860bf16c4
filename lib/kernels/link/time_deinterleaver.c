// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Undoes the link's time interleaver, for points and their weights alike. Up to 400 ms of them wait
 * here, so each is stored in 23 bits: 8 for each axis, from -2 to 2, and 7 for the weight. A
 * weight's code is the top of its float, which is a logarithm at no cost. It comes back as the
 * middle of its step. A differential point holds its weight in its length, so the two are parted
 * first.
 */
#include "link/time_deinterleaver.h"

#include "core/maths.h"

#include <string.h>

enum {
    STEPS = 64, // from 0 to 1: the rounding is 44 dB below the signal
    WEIGHT_BITS = 7,
    WEIGHT_SHIFT = 21,            // leaves a float's exponent and two more bits: about 0.75 dB
    WEIGHT_BIAS = 4 * (127 - 12), // the code of 2^-12, which stands for none
};

bool cm_link_time_deinterleaver_init(cm_link_time_deinterleaver *self)
{
    return cm_link_time_create(16, &self->cells, NULL) == CM_OK &&
           cm_link_time_create(WEIGHT_BITS, &self->weights, NULL) == CM_OK;
}

void cm_link_time_deinterleaver_release(cm_link_time_deinterleaver *self)
{
    cm_time_interleaver_destroy(self->cells);
    cm_time_interleaver_destroy(self->weights);
}

void cm_link_time_deinterleaver_reset(cm_link_time_deinterleaver *self,
                                      const cm_link_layout *layout)
{
    self->shape = cm_link_shape_of(layout);
    cm_link_time_reset(self->cells, layout, true);
    cm_link_time_reset(self->weights, layout, true);
}

void cm_link_time_deinterleave(cm_link_time_deinterleaver *self, cm_complex *points, float *weights)
{
    const size_t count = self->shape.symbol_points;
    for (size_t i = 0; self->shape.differential && i < count; i++) {
        weights[i] = sqrtf(cm_power(points[i]));
        points[i] *= 1 / (weights[i] + 1e-20f);
    }
    float *axes = (float *)points;
    int8_t cells[2 * CM_LINK_CARRIERS];
    uint16_t codes[CM_LINK_CARRIERS];
    for (size_t i = 0; i < 2 * count; i++)
        cells[i] = (int8_t)((int)cm_clamp(axes[i] * STEPS + 128.5f, 1, 255) - 128);
    for (size_t i = 0; i < count; i++) {
        int32_t bits;
        memcpy(&bits, &(float){cm_clamp(weights[i], 0x1p-12f, 0x1p19f)}, sizeof bits);
        codes[i] = (uint16_t)((bits >> WEIGHT_SHIFT) - WEIGHT_BIAS);
    }
    cm_time_interleaver_run(self->cells, cells, cells);
    cm_time_interleaver_run(self->weights, codes, codes);
    for (size_t i = 0; i < 2 * count; i++)
        axes[i] = (float)cells[i] * (1.f / STEPS);
    for (size_t i = 0; i < count; i++) {
        const int32_t bits =
            codes[i] ? (codes[i] + WEIGHT_BIAS) << WEIGHT_SHIFT | 1 << (WEIGHT_SHIFT - 1) : 0;
        memcpy(weights + i, &bits, sizeof bits);
    }
}
