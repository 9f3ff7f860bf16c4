// SPDX-License-Identifier: GPL-3.0-or-later
#include "ofdm/leakage.h"

#include <string.h>

enum { REACH = 6 };

void cm_cancel_leakage(const cm_vector_dsp *dsp, cm_complex *restrict out, const cm_complex *in,
                       const float *offsets, size_t count)
{
    static const float TAPS[2 * REACH + 1] = {1 / 6.f,  1 / 5.f,  1 / 4.f, 1 / 3.f,  1 / 2.f,
                                              1,        0,        -1,      -1 / 2.f, -1 / 3.f,
                                              -1 / 4.f, -1 / 5.f, -1 / 6.f};
    cm_complex bins[CM_LEAKAGE_MAX_CARRIERS + 1 + 2 * REACH] = {0};
    const size_t half = count / 2;
    memcpy(bins + REACH, in, half * sizeof *in);
    memcpy(bins + REACH + half + 1, in + half, (count - half) * sizeof *in);
    dsp->filter(out, bins, TAPS, 2 * REACH + 1, half);
    dsp->filter(out + half, bins + half + 1, TAPS, 2 * REACH + 1, count - half);
    for (size_t c = 0; c < count; c++)
        out[c] = in[c] + out[c] * offsets[c];
}
