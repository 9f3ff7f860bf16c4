// SPDX-License-Identifier: GPL-3.0-or-later
#include "stepped/loops.h"

#include <immintrin.h>

static void slice(const cm_stepped_grid *grid, const cm_complex *points, size_t count,
                  uint8_t *cells_i, uint8_t *cells_q)
{
    const __m256 gain = _mm256_set1_ps(grid->gain), origin = _mm256_set1_ps(grid->origin);
    const __m256 low = _mm256_set1_ps(grid->low), high = _mm256_set1_ps(grid->high);
    const __m128i apart = _mm_setr_epi8(0, 2, 8, 10, 4, 6, 12, 14, 1, 3, 9, 11, 5, 7, 13, 15);
    size_t n = 0;
    for (; n + 8 <= count; n += 8) {
        __m256i cells[2];
        for (size_t half = 0; half < 2; half++) {
            const __m256 parts = _mm256_loadu_ps((const float *)(points + n + 4 * half));
            const __m256 placed = _mm256_add_ps(_mm256_mul_ps(parts, gain), origin);
            cells[half] = _mm256_cvttps_epi32(_mm256_min_ps(_mm256_max_ps(placed, low), high));
        }
        const __m256i words = _mm256_packs_epi32(cells[0], cells[1]);
        const __m128i bytes = _mm_shuffle_epi8(
            _mm_packus_epi16(_mm256_castsi256_si128(words), _mm256_extracti128_si256(words, 1)),
            apart);
        _mm_storel_epi64((__m128i *)(cells_i + n), bytes);
        _mm_storel_epi64((__m128i *)(cells_q + n), _mm_unpackhi_epi64(bytes, bytes));
    }
    if (n < count)
        cm_stepped_slice_c(grid, points + n, count - n, cells_i + n, cells_q + n);
}

/** Sixteen parts of a row's product. */
static inline __m256i row_parts(const uint8_t *row, const uint8_t *symbols)
{
    __m256i sums = _mm256_setzero_si256();
    for (int i = 0; i < LEE_COLUMNS; i += 32)
        sums = _mm256_add_epi16(
            sums, _mm256_maddubs_epi16(_mm256_loadu_si256((const __m256i *)(symbols + i)),
                                       _mm256_loadu_si256((const __m256i *)(row + i))));
    return sums;
}

static uint64_t multiply(const cm_lee_matrix *matrix, const uint8_t *symbols)
{
    uint64_t products = 0;
    for (int first = 0; first < LEE_ROWS; first += 8) {
        __m256i pairs[4];
        for (int i = 0; i < 4; i++)
            pairs[i] = _mm256_hadd_epi16(row_parts(matrix->rows[first + 2 * i], symbols),
                                         row_parts(matrix->rows[first + 2 * i + 1], symbols));
        const __m256i halves = _mm256_hadd_epi16(_mm256_hadd_epi16(pairs[0], pairs[1]),
                                                 _mm256_hadd_epi16(pairs[2], pairs[3]));
        const __m128i sums = _mm_and_si128(
            _mm_add_epi16(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1)),
            _mm_set1_epi16(15));
        const __m128i bytes =
            _mm_maddubs_epi16(_mm_packus_epi16(sums, sums), _mm_set1_epi16(16 << 8 | 1));
        products |= (uint64_t)(uint32_t)_mm_cvtsi128_si32(_mm_packus_epi16(bytes, bytes))
                    << 4 * first;
    }
    return products;
}

void cm_stepped_dsp_init_avx2(cm_stepped_dsp *dsp)
{
    dsp->multiply = multiply;
    dsp->slice = slice;
}
