// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/maths.h"

void cm_phase_ramp(cm_complex *out, size_t count, double magnitude, double phase, double step)
{
    // A coarse phasor in double precision times a fine one, so that rounding does not pile up.
    enum { FINE = 32 };
    cm_complex fine[FINE];
    const double complex small_turn = cexp(I * step);
    double complex large_turn = 1;
    for (int i = 0; i < FINE; i++, large_turn *= small_turn)
        fine[i] = (cm_complex)large_turn;

    double complex coarse = magnitude * cexp(I * phase);
    for (size_t start = 0; start < count; start += FINE, coarse *= large_turn)
        for (size_t i = 0; i < CM_MIN((size_t)FINE, count - start); i++)
            out[start + i] = (cm_complex)coarse * fine[i];
}
