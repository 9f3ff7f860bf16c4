// SPDX-License-Identifier: GPL-3.0-or-later
#include "front_end/loops.h"

#include "core/quad.h"
#include "front_end/loops_c.h"

enum { QUADS = LANES / 4 };

static void measure_c(const cm_complex *block, cm_block_moments *moments)
{
    cm_quad squares[QUADS] = {0}, products[QUADS] = {0};
    float peaks[4] = {0};
    for (int i = 0; i < FRONT_BLOCK; i += 2 * QUADS) {
        for (int q = 0; q < QUADS; q++) {
            const cm_quad x = cm_quad_at(block + i + 2 * q), square = x * x;
            squares[q] += square;
            products[q] += x * cm_quad_swap(x);
            for (int lane = 0; lane < 4; lane++)
                peaks[lane] = CM_MAX(square[lane], peaks[lane]);
        }
    }
    moments_of_lanes((const float *)squares, (const float *)products,
                     fmaxf(fmaxf(peaks[0], peaks[1]), fmaxf(peaks[2], peaks[3])), moments);
}

static void correlate_c(const cm_complex *block, const cm_complex *phasors, cm_complex *mean)
{
    cm_quad along[QUADS] = {0}, across[QUADS] = {0};
    for (int i = 0; i < FRONT_BLOCK; i += 2 * QUADS) {
        for (int q = 0; q < QUADS; q++) {
            const cm_quad x = cm_quad_at(block + i + 2 * q), p = cm_quad_at(phasors + i + 2 * q);
            along[q] += x * p;
            across[q] += x * cm_quad_swap(p);
        }
    }
    *mean = correlation_of_lanes((const float *)along, (const float *)across);
}

void cm_front_dsp_init(cm_front_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_front_dsp){.measure = measure_c,
                          .subtract = subtract_loop,
                          .correlate = correlate_c,
                          .unmirror = unmirror_loop,
                          .taper = taper_loop,
                          .square = square_loop};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_front_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}
