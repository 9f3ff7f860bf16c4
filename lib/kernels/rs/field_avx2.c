// SPDX-License-Identifier: GPL-3.0-or-later
#include "rs/field.h"

#include <immintrin.h>

/** One shuffle multiplies the low nibbles in one half of the register and the high in the other. */
static inline __m256i product(const cm_gf *field, uint8_t factor, const cm_gf_nibbles *cell)
{
    return _mm256_shuffle_epi8(_mm256_loadu_si256((const __m256i *)&field->times[factor]),
                               _mm256_loadu_si256((const __m256i *)cell));
}

static void combine_rows_avx2(const cm_gf *field, const cm_gf_matrix *matrix,
                              const uint8_t *factors, int count, uint8_t *out)
{
    const cm_gf_nibbles *cells = matrix->cells;
    for (int first = 0; first < matrix->columns; first += CM_GF_GROUP, cells += matrix->rows) {
        __m256i even = _mm256_setzero_si256(), odd = even;
        int row = 0;
        for (; row + 1 < count; row += 2) {
            even = _mm256_xor_si256(even, product(field, factors[row], &cells[row]));
            odd = _mm256_xor_si256(odd, product(field, factors[row + 1], &cells[row + 1]));
        }
        if (row < count)
            even = _mm256_xor_si256(even, product(field, factors[row], &cells[row]));
        const __m256i sum = _mm256_xor_si256(even, odd);
        _mm_storeu_si128((__m128i *)(out + first), _mm_xor_si128(_mm256_castsi256_si128(sum),
                                                                 _mm256_extracti128_si256(sum, 1)));
    }
}

void cm_gf_dsp_init_avx2(cm_gf_dsp *dsp)
{
    dsp->combine_rows = combine_rows_avx2;
}
