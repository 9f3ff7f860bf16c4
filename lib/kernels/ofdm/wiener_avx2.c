// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/complex_avx2.h"
#include "ofdm/wiener_dsp.h"

enum { SPACING = CM_WIENER_SPACING };

/** Stores a[0] b[0] c[0] a[1] … */
static inline void store_in_turn(cm_complex *out, __m256d a, __m256d b, __m256d c)
{
    a = _mm256_permute4x64_pd(a, 0x6C); // 0 3 2 1
    b = _mm256_permute_pd(b, 5);        // 1 0 3 2
    c = _mm256_permute4x64_pd(c, 0xC6); // 2 1 0 3
    cm_store4(out, _mm256_castpd_ps(_mm256_blend_pd(_mm256_blend_pd(a, b, 2), c, 4)));
    cm_store4(out + 4, _mm256_castpd_ps(_mm256_blend_pd(_mm256_blend_pd(b, c, 2), a, 4)));
    cm_store4(out + 8, _mm256_castpd_ps(_mm256_blend_pd(_mm256_blend_pd(c, a, 2), b, 4)));
}

/** Eight inputs' worth, so that each tap is loaded half as often. */
static inline void interpolate8(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps)
{
    __m256 sums[2][SPACING][2] = {0}; // by the taps' real and imaginary parts
#pragma GCC unroll 1
    for (int t = 0; t < CM_WIENER_TAPS; t++) {
        const __m256 low = cm_load4(in + t), high = cm_load4(in + t + 4);
        for (int s = 0; s < SPACING; s++) {
            for (int part = 0; part < 2; part++) {
                const __m256 tap = _mm256_set1_ps(((const float *)&taps[s][t])[part]);
                sums[0][s][part] = _mm256_fmadd_ps(low, tap, sums[0][s][part]);
                sums[1][s][part] = _mm256_fmadd_ps(high, tap, sums[1][s][part]);
            }
        }
    }
    for (int half = 0; half < 2; half++) {
        __m256d values[SPACING];
        for (int s = 0; s < SPACING; s++)
            values[s] = _mm256_castps_pd(
                _mm256_addsub_ps(sums[half][s][0], _mm256_permute_ps(sums[half][s][1], 0xB1)));
        store_in_turn(out + 4 * SPACING * half, values[0], values[1], values[2]);
    }
}

static void interpolate_avx2(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                             size_t count)
{
    if (count < 8)
        cm_wiener_interpolate_c(out, in, taps, count);
    for (size_t i = 0; count >= 8 && i < count; i += 8) {
        const size_t at = i + 8 <= count ? i : count - 8; // the last run overlaps the one before
        interpolate8(out + SPACING * at, in + at, taps);
    }
}

void cm_wiener_dsp_init_avx2(cm_wiener_dsp *dsp)
{
    dsp->interpolate = interpolate_avx2;
}
