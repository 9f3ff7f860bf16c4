// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/complex_avx2.h"
#include "ofdm/wiener_dsp.h"

static void interpolate_avx2(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                             size_t count)
{
    enum { SPACING = CM_WIENER_SPACING };
    for (; count >= 4; count -= 4, in += 4, out += 4 * SPACING) {
        __m256 by_real[SPACING] = {0}, by_imaginary[SPACING] = {0};
#pragma GCC unroll 1
        for (int t = 0; t < CM_WIENER_TAPS; t++) {
            const __m256 x = cm_load4(in + t);
            for (int s = 0; s < SPACING; s++) {
                const float *tap = (const float *)&taps[s][t];
                by_real[s] = _mm256_add_ps(by_real[s], _mm256_mul_ps(x, _mm256_set1_ps(tap[0])));
                by_imaginary[s] =
                    _mm256_add_ps(by_imaginary[s], _mm256_mul_ps(x, _mm256_set1_ps(tap[1])));
            }
        }
        for (int s = 0; s < SPACING; s++) {
            cm_complex sums[4];
            cm_store4(sums, _mm256_addsub_ps(by_real[s], _mm256_permute_ps(by_imaginary[s], 0xB1)));
            for (int i = 0; i < 4; i++)
                memcpy(out + SPACING * i + s, sums + i, sizeof *sums);
        }
    }
    cm_wiener_interpolate_c(out, in, taps, count);
}

void cm_wiener_dsp_init_avx2(cm_wiener_dsp *dsp)
{
    dsp->interpolate = interpolate_avx2;
}
