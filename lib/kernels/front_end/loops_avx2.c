// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/complex_avx2.h"
#include "front_end/loops.h"
#include "front_end/loops_c.h"

enum { REGISTERS = LANES / 8 };

static __m256 swap_parts(__m256 values)
{
    return _mm256_permute_ps(values, 0xB1);
}

static float largest(__m256 values)
{
    __m128 half = _mm_max_ps(_mm256_castps256_ps128(values), _mm256_extractf128_ps(values, 1));
    half = _mm_max_ps(half, _mm_movehl_ps(half, half));
    return _mm_cvtss_f32(_mm_max_ps(half, _mm_movehdup_ps(half)));
}

static void measure_avx2(const cm_complex *block, cm_block_moments *moments)
{
    __m256 squares[REGISTERS] = {0}, products[REGISTERS] = {0}, peaks[REGISTERS] = {0};
    for (int i = 0; i < FRONT_BLOCK; i += 4 * REGISTERS) {
        for (int r = 0; r < REGISTERS; r++) {
            const __m256 x = cm_load4(block + i + 4 * r), square = _mm256_mul_ps(x, x);
            squares[r] = _mm256_add_ps(squares[r], square);
            products[r] = _mm256_add_ps(products[r], _mm256_mul_ps(x, swap_parts(x)));
            peaks[r] = _mm256_max_ps(square, peaks[r]);
        }
    }
    moments_of_lanes((const float *)squares, (const float *)products,
                     largest(_mm256_max_ps(peaks[0], peaks[1])), moments);
}

static void correlate_avx2(const cm_complex *block, const cm_complex *phasors, cm_complex *mean)
{
    __m256 along[REGISTERS] = {0}, across[REGISTERS] = {0};
    for (int i = 0; i < FRONT_BLOCK; i += 4 * REGISTERS) {
        for (int r = 0; r < REGISTERS; r++) {
            const __m256 x = cm_load4(block + i + 4 * r), p = cm_load4(phasors + i + 4 * r);
            along[r] = _mm256_add_ps(along[r], _mm256_mul_ps(x, p));
            across[r] = _mm256_add_ps(across[r], _mm256_mul_ps(x, swap_parts(p)));
        }
    }
    *mean = correlation_of_lanes((const float *)along, (const float *)across);
}

void cm_front_dsp_init_avx2(cm_front_dsp *dsp)
{
    *dsp = (cm_front_dsp){.measure = measure_avx2,
                          .subtract = subtract_loop,
                          .correlate = correlate_avx2,
                          .unmirror = unmirror_loop,
                          .taper = taper_loop,
                          .square = square_loop};
}
