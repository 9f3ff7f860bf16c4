// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/wiener_dsp.h"

#include "core/quad.h"

void cm_wiener_interpolate_c(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                             size_t count)
{
    size_t done = 0;
    for (; done + CM_DOT_RUN <= count; done += CM_DOT_RUN, out += CM_DOT_RUN * CM_WIENER_SPACING) {
        for (size_t s = 0; s < CM_WIENER_SPACING; s++) {
            cm_complex run[CM_DOT_RUN];
            cm_dot_run(run, in + done, 1, taps[s], CM_WIENER_TAPS);
            for (size_t i = 0; i < CM_DOT_RUN; i++)
                memcpy(out + CM_WIENER_SPACING * i + s, run + i, sizeof *run);
        }
    }
    for (size_t i = done; i < count; i++)
        for (int s = 0; s < CM_WIENER_SPACING; s++)
            *out++ = cm_dot(in + i, taps[s], CM_WIENER_TAPS);
}

void cm_wiener_dsp_init(cm_wiener_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_wiener_dsp){.interpolate = cm_wiener_interpolate_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_wiener_dsp_init_avx2(dsp);
    if (simd == CM_SIMD_AVX512)
        cm_wiener_dsp_init_avx512(dsp);
#else
    (void)simd;
#endif
}
