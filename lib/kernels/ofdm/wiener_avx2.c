// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/wiener_runs.h"

static inline void store_in_turn(cm_complex *out, const floats values[SPACING])
{
    const __m256d a = _mm256_permute4x64_pd(_mm256_castps_pd(values[0]), 0x6C); // 0 3 2 1
    const __m256d b = _mm256_permute_pd(_mm256_castps_pd(values[1]), 5);        // 1 0 3 2
    const __m256d c = _mm256_permute4x64_pd(_mm256_castps_pd(values[2]), 0xC6); // 2 1 0 3
    store_floats(out, _mm256_castpd_ps(_mm256_blend_pd(_mm256_blend_pd(a, b, 2), c, 4)));
    store_floats(out + 4, _mm256_castpd_ps(_mm256_blend_pd(_mm256_blend_pd(b, c, 2), a, 4)));
    store_floats(out + 8, _mm256_castpd_ps(_mm256_blend_pd(_mm256_blend_pd(c, a, 2), b, 4)));
}

void cm_wiener_dsp_init_avx2(cm_wiener_dsp *dsp)
{
    dsp->interpolate = interpolate_in_runs;
}
