// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/complex_avx2.h"
#include "ofdm/filters.h"

static void delay_avx2(cm_complex *out, const cm_complex *in, const float *taps, size_t tap_count,
                       size_t count)
{
    enum { SUMS = 8 };
    for (; count >= 4 * SUMS; count -= 4 * SUMS, in += 4 * SUMS, out += 4 * SUMS) {
        __m256 sum[SUMS] = {0};
        for (size_t t = 0; t < tap_count; t++) {
            const __m256 tap = _mm256_set1_ps(taps[t]);
            for (size_t i = 0; i < SUMS; i++)
                sum[i] = _mm256_add_ps(sum[i], _mm256_mul_ps(cm_load4(in + t + 4 * i), tap));
        }
        for (size_t i = 0; i < SUMS; i++)
            cm_store4(out + 4 * i, sum[i]);
    }
    if (count)
        cm_ofdm_delay_c(out, in, taps, tap_count, count);
}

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
    cm_ofdm_interpolate_c(out, in, taps, count);
}

void cm_ofdm_filters_init_avx2(cm_ofdm_filters *dsp)
{
    dsp->delay = delay_avx2;
    dsp->interpolate = interpolate_avx2;
}
