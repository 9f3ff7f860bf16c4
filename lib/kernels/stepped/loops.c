// SPDX-License-Identifier: GPL-3.0-or-later
#include "stepped/loops.h"

#include "core/maths.h"

void cm_stepped_slice_c(const cm_stepped_grid *grid, const cm_complex *points, size_t count,
                        uint8_t *cells_i, uint8_t *cells_q)
{
    const cm_stepped_grid g = *grid;
    for (size_t n = 0; n < count; n++) {
        const cm_complex point = points[n];
        cells_i[n] = (uint8_t)cm_clamp(crealf(point) * g.gain + g.origin, g.low, g.high);
        cells_q[n] = (uint8_t)cm_clamp(cimagf(point) * g.gain + g.origin, g.low, g.high);
    }
}

static uint64_t multiply(const cm_lee_matrix *matrix, const uint8_t *symbols)
{
    uint64_t products = 0;
    for (int row = 0; row < LEE_ROWS; row++) {
        uint8_t sum = 0;
        for (int i = 0; i < LEE_COLUMNS; i++)
            sum = (uint8_t)(sum + matrix->rows[row][i] * symbols[i]);
        products |= (uint64_t)(sum % 16) << 4 * row;
    }
    return products;
}

void cm_stepped_dsp_init(cm_stepped_dsp *dsp, cm_simd simd)
{
    dsp->multiply = multiply;
    dsp->slice = cm_stepped_slice_c;
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_stepped_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}
