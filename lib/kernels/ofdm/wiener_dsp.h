// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/simd.h"

enum { CM_WIENER_TAPS = 16, CM_WIENER_SPACING = 3 };

typedef cm_complex cm_wiener_taps[CM_WIENER_TAPS];

/** The inner loop of the channel estimator. */
typedef struct cm_wiener_dsp {
    /** out[CM_WIENER_SPACING * i + s] = the sum of in[i + t] * taps[s][t] */
    void (*interpolate)(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                        size_t count);
} cm_wiener_dsp;

void cm_wiener_dsp_init(cm_wiener_dsp *dsp, cm_simd simd);
void cm_wiener_dsp_init_avx2(cm_wiener_dsp *dsp);
void cm_wiener_dsp_init_avx512(cm_wiener_dsp *dsp);

void cm_wiener_interpolate_c(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                             size_t count);
