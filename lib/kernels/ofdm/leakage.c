// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Cancels the interference between carriers that a small offset of carrier or clock causes.
 *
 * A carrier that lies e spacings off its bin leaks about e / k of itself into the bin k places
 * away, with a sign that follows the side. So to first order, the neighbours times those shares
 * mend it.
 */
#include "ofdm/leakage.h"

#include <string.h>
#include <volk/volk.h>

/** On each side. The shares' powers 1 / k^2 up to here are nine tenths of their endless sum. */
enum { REACH = 6 };

void cm_cancel_leakage(const cm_vector_dsp *dsp, cm_complex *restrict out, const cm_complex *in,
                       const float *offsets, size_t count)
{
    static const float TAPS[2 * REACH + 1] = {1 / 6.f,  1 / 5.f,  1 / 4.f, 1 / 3.f,  1 / 2.f,
                                              1,        0,        -1,      -1 / 2.f, -1 / 3.f,
                                              -1 / 4.f, -1 / 5.f, -1 / 6.f};
    cm_complex bins[CM_LEAKAGE_MAX_CARRIERS + 1 + 2 * REACH];
    const size_t half = count / 2;
    memset(bins, 0, REACH * sizeof *bins);
    bins[REACH + half] = 0;
    memset(bins + REACH + count + 1, 0, REACH * sizeof *bins);
    memcpy(bins + REACH, in, half * sizeof *in);
    memcpy(bins + REACH + half + 1, in + half, (count - half) * sizeof *in);
    dsp->filter(out, bins, TAPS, 2 * REACH + 1, half);
    dsp->filter(out + half, bins + half + 1, TAPS, 2 * REACH + 1, count - half);
    volk_32fc_32f_multiply_32fc_u(out, out, offsets, (unsigned)count);
    volk_32fc_x2_add_32fc_u(out, out, in, (unsigned)count);
}
