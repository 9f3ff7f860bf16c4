// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/simd.h"

/** A time in samples. */
typedef struct cm_instant {
    uint64_t whole;
    uint64_t fraction; /**< in units of 2^-64 */
} cm_instant;

static inline void cm_instant_advance(cm_instant *time, cm_instant step)
{
    time->fraction += step.fraction;
    time->whole += step.whole + (time->fraction < step.fraction);
}

/** A filter for each of 2^phase_bits fractions of a sample. */
typedef struct cm_filter_bank {
    size_t taps;    /**< a multiple of 8 */
    int phase_bits; /**< 1 to 8 */
    float *rows;    /**< for each phase: its taps, then their differences to the next phase */
} cm_filter_bank;

static inline const float *cm_bank_row(const cm_filter_bank *bank, uint64_t fraction)
{
    return bank->rows + 2 * bank->taps * (fraction >> (64 - bank->phase_bits));
}

/** How far `fraction` lies from its row towards the next: 0 to 1. */
static inline float cm_bank_blend(const cm_filter_bank *bank, uint64_t fraction)
{
    return (float)(int32_t)(fraction << bank->phase_bits >> 40) * 0x1p-24f;
}

typedef struct cm_filter_dsp {
    /**
     * Filters the window that starts at `time`, and moves that on by `step`, until it reaches `end`
     * or `capacity` samples are written. Returns their number.
     */
    size_t (*interpolate)(cm_complex *out, size_t capacity, const float *real,
                          const float *imaginary, uint64_t end, const cm_filter_bank *bank,
                          cm_instant *time, cm_instant step);
} cm_filter_dsp;

void cm_filter_dsp_init(cm_filter_dsp *dsp, cm_simd simd);
void cm_filter_dsp_init_avx2(cm_filter_dsp *dsp);

/** Taps, a multiple of 8, that cm_sinc_taps() needs for a transition this wide, in cycles a sample.
 */
size_t cm_sinc_length(double transition);

/**
 * A low-pass filter of two-sided width `band`, which takes `count` samples to their value at
 * count / 2 - 1 + fraction. Its stopband is 70 dB down.
 */
void cm_sinc_taps(float *taps, size_t count, double band, double fraction);
