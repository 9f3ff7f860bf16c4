// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/wiener_runs.h"

static inline void store_in_turn(cm_complex *out, const floats values[SPACING])
{
    // Place n takes item n / 3 of register n % 3. The first shuffle numbers b's items from 8 on.
    static const int64_t ITEMS[SPACING][WIDTH] = {
        {0, 8, 0, 1, 9, 1, 2, 10}, {2, 3, 11, 3, 4, 12, 4, 5}, {13, 5, 6, 14, 6, 7, 15, 7}};
    static const __mmask8 OF_C[SPACING] = {0x24, 0x49, 0x92};
    const __m512d a = _mm512_castps_pd(values[0]), b = _mm512_castps_pd(values[1]),
                  c = _mm512_castps_pd(values[2]);
    for (size_t i = 0; i < SPACING; i++) {
        const __m512i items = _mm512_loadu_si512(ITEMS[i]);
        const __m512d of_a_and_b = _mm512_permutex2var_pd(a, items, b);
        _mm512_storeu_pd(out + WIDTH * i,
                         _mm512_mask_permutexvar_pd(of_a_and_b, OF_C[i], items, c));
    }
}

void cm_wiener_dsp_init_avx512(cm_wiener_dsp *dsp)
{
    dsp->interpolate = interpolate_in_runs;
}
