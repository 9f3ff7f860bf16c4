// SPDX-License-Identifier: GPL-3.0-or-later
/* wiener_avx2.c at twice the width. */
#include "ofdm/wiener_dsp.h"

#include "core/maths.h"

#include <immintrin.h>

enum { SPACING = CM_WIENER_SPACING, WIDTH = 8, RUN = 2 * WIDTH };

/** Stores a[0] b[0] c[0] a[1] …, of complex values. */
static inline void store_in_turn(cm_complex *out, const __m512d values[SPACING])
{
    // Place n takes item n / 3 of register n % 3. The first shuffle numbers b's items from 8 on.
    static const int64_t ITEMS[SPACING][WIDTH] = {
        {0, 8, 0, 1, 9, 1, 2, 10}, {2, 3, 11, 3, 4, 12, 4, 5}, {13, 5, 6, 14, 6, 7, 15, 7}};
    static const __mmask8 OF_C[SPACING] = {0x24, 0x49, 0x92};
    for (size_t i = 0; i < SPACING; i++) {
        const __m512i items = _mm512_loadu_si512(ITEMS[i]);
        const __m512d of_a_and_b = _mm512_permutex2var_pd(values[0], items, values[1]);
        _mm512_storeu_pd(out + WIDTH * i,
                         _mm512_mask_permutexvar_pd(of_a_and_b, OF_C[i], items, values[2]));
    }
}

static inline void interpolate_run(cm_complex *out, const cm_complex *in,
                                   const cm_wiener_taps *taps)
{
    __m512 sums[2][SPACING][2] = {0}; // by the taps' real and imaginary parts
#pragma GCC unroll 1
    for (int t = 0; t < CM_WIENER_TAPS; t++) {
        const __m512 low = _mm512_loadu_ps(in + t), high = _mm512_loadu_ps(in + t + WIDTH);
        for (int s = 0; s < SPACING; s++) {
            for (int part = 0; part < 2; part++) {
                const __m512 tap = _mm512_set1_ps(((const float *)&taps[s][t])[part]);
                sums[0][s][part] = _mm512_fmadd_ps(low, tap, sums[0][s][part]);
                sums[1][s][part] = _mm512_fmadd_ps(high, tap, sums[1][s][part]);
            }
        }
    }
    for (size_t half = 0; half < 2; half++) {
        __m512d values[SPACING];
        for (int s = 0; s < SPACING; s++)
            values[s] = _mm512_castps_pd(_mm512_fmaddsub_ps(
                sums[half][s][0], _mm512_set1_ps(1), _mm512_permute_ps(sums[half][s][1], 0xB1)));
        store_in_turn(out + half * WIDTH * SPACING, values);
    }
}

static void interpolate_avx512(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                               size_t count)
{
    if (count < RUN)
        cm_wiener_interpolate_c(out, in, taps, count);
    for (size_t i = 0; count >= RUN && i < count; i += RUN) {
        const size_t at = CM_MIN(i, count - RUN); // the last run overlaps the one before
        interpolate_run(out + SPACING * at, in + at, taps);
    }
}

void cm_wiener_dsp_init_avx512(cm_wiener_dsp *dsp)
{
    dsp->interpolate = interpolate_avx512;
}
