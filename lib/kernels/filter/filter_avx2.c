// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/complex_avx2.h"
#include "filter/filter.h"

static __m128 fold(__m256 lanes)
{
    return _mm_add_ps(_mm256_castps256_ps128(lanes), _mm256_extractf128_ps(lanes, 1));
}

static size_t interpolate_avx2(cm_complex *out, size_t capacity, const float *real,
                               const float *imaginary, uint64_t end, const cm_filter_bank *shared,
                               cm_instant *time, cm_instant step)
{
    const cm_filter_bank bank = *shared; // local copies, which the stores cannot alias
    cm_instant now = *time;
    size_t count = 0;
    for (; count < capacity && now.whole < end; cm_instant_advance(&now, step)) {
        const float *row = cm_bank_row(&bank, now.fraction), *slope = row + bank.taps;
        const float *x = real + now.whole, *y = imaginary + now.whole;
        const __m256 blend = _mm256_set1_ps(cm_bank_blend(&bank, now.fraction));
        __m256 x_sums = _mm256_setzero_ps(), y_sums = x_sums;
        for (size_t k = 0; k < bank.taps; k += 8) {
            const __m256 tap = _mm256_add_ps(_mm256_loadu_ps(row + k),
                                             _mm256_mul_ps(blend, _mm256_loadu_ps(slope + k)));
            x_sums = _mm256_add_ps(x_sums, _mm256_mul_ps(tap, _mm256_loadu_ps(x + k)));
            y_sums = _mm256_add_ps(y_sums, _mm256_mul_ps(tap, _mm256_loadu_ps(y + k)));
        }
        const __m128 pairs = _mm_hadd_ps(fold(x_sums), fold(y_sums));
        _mm_storeu_si64(out + count++, _mm_castps_si128(_mm_hadd_ps(pairs, pairs)));
    }
    *time = now;
    return count;
}

void cm_filter_dsp_init_avx2(cm_filter_dsp *dsp)
{
    dsp->interpolate = interpolate_avx2;
}
