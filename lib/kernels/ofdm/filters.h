// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/simd.h"

enum { CM_WIENER_TAPS = 16, CM_WIENER_SPACING = 3 };

typedef cm_complex cm_wiener_taps[CM_WIENER_TAPS];

/** The inner loops of the retimer and of the channel estimator. */
typedef struct cm_ofdm_filters {
    /** out[i] = the sum of in[i + t] * taps[t] */
    void (*delay)(cm_complex *out, const cm_complex *in, const float *taps, size_t tap_count,
                  size_t count);
    /** out[CM_WIENER_SPACING * i + s] = the sum of in[i + t] * taps[s][t] */
    void (*interpolate)(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                        size_t count);
} cm_ofdm_filters;

void cm_ofdm_filters_init(cm_ofdm_filters *dsp, cm_simd simd);
void cm_ofdm_filters_init_avx2(cm_ofdm_filters *dsp);

void cm_ofdm_delay_c(cm_complex *out, const cm_complex *in, const float *taps, size_t tap_count,
                     size_t count);
void cm_ofdm_interpolate_c(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                           size_t count);
cm_complex cm_wiener_apply(const cm_complex *in, const cm_wiener_taps taps);
