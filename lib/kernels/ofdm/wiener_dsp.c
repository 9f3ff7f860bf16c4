// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/wiener_dsp.h"

#include "core/maths.h"

void cm_wiener_interpolate_c(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                             size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (int s = 0; s < CM_WIENER_SPACING; s++)
            *out++ = cm_dot(in + i, taps[s], CM_WIENER_TAPS);
}

void cm_wiener_dsp_init(cm_wiener_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_wiener_dsp){.interpolate = cm_wiener_interpolate_c};
#ifdef CM_HAVE_AVX2
    if (simd == CM_SIMD_AVX2)
        cm_wiener_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}
