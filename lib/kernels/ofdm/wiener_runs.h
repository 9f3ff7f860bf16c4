// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * The interpolation of wiener_dsp.h for AVX2 and AVX-512. A run is two registers of inputs, so that
 * each tap is loaded half as often.
 */
#include "ofdm/wiener_dsp.h"

#include "core/floats.h"
#include "core/maths.h"

enum { SPACING = CM_WIENER_SPACING, WIDTH = LANES / 2, RUN = 2 * WIDTH };

/** Stores a[0] b[0] c[0] a[1] …, of complex values. The file that includes this one defines it. */
static inline void store_in_turn(cm_complex *out, const floats values[SPACING]);

static inline void interpolate_run(cm_complex *out, const cm_complex *in,
                                   const cm_wiener_taps *taps)
{
    floats sums[2][SPACING][2] = {0}; // by the taps' real and imaginary parts
#pragma GCC unroll 1
    for (int t = 0; t < CM_WIENER_TAPS; t++) {
        const floats low = load_floats(in + t), high = load_floats(in + t + WIDTH);
        for (int s = 0; s < SPACING; s++) {
            for (int part = 0; part < 2; part++) {
                const floats tap = all(((const float *)&taps[s][t])[part]);
                sums[0][s][part] = multiply_add(low, tap, sums[0][s][part]);
                sums[1][s][part] = multiply_add(high, tap, sums[1][s][part]);
            }
        }
    }
    for (size_t half = 0; half < 2; half++) {
        floats values[SPACING];
        for (int s = 0; s < SPACING; s++)
            values[s] = join_parts(sums[half][s][0], sums[half][s][1]);
        store_in_turn(out + half * WIDTH * SPACING, values);
    }
}

static void interpolate_in_runs(cm_complex *out, const cm_complex *in, const cm_wiener_taps *taps,
                                size_t count)
{
    if (count < RUN)
        cm_wiener_interpolate_c(out, in, taps, count);
    for (size_t i = 0; count >= RUN && i < count; i += RUN) {
        const size_t at = CM_MIN(i, count - RUN); // the last run overlaps the one before
        interpolate_run(out + SPACING * at, in + at, taps);
    }
}
