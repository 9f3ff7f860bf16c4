// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/filters.h"

#include "core/maths.h"

void cm_ofdm_delay_c(cm_complex *out, const cm_complex *in, const float *taps, size_t tap_count,
                     size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = 0;
    for (size_t t = 0; t < tap_count; t++)
        for (size_t i = 0; i < count; i++)
            out[i] += in[i + t] * taps[t];
}

cm_complex cm_wiener_apply(const cm_complex *in, const cm_wiener_taps taps)
{
    cm_complex by_real = 0, by_imaginary = 0;
    for (int t = 0; t < CM_WIENER_TAPS; t++) {
        by_real += in[t] * crealf(taps[t]);
        by_imaginary += in[t] * cimagf(taps[t]);
    }
    return CMPLXF(crealf(by_real) - cimagf(by_imaginary), cimagf(by_real) + crealf(by_imaginary));
}

void cm_ofdm_interpolate_c(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                           size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (int s = 0; s < CM_WIENER_SPACING; s++)
            *out++ = cm_wiener_apply(in + i, taps[s]);
}

void cm_ofdm_filters_init(cm_ofdm_filters *dsp, cm_simd simd)
{
    *dsp = (cm_ofdm_filters){.delay = cm_ofdm_delay_c, .interpolate = cm_ofdm_interpolate_c};
#ifdef CM_HAVE_AVX2
    if (simd == CM_SIMD_AVX2)
        cm_ofdm_filters_init_avx2(dsp);
#else
    (void)simd;
#endif
}
