// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>

/** A search looks at 18 of the longest symbols: 23 ms. */
enum { ISDBT_SEARCH_SAMPLES = 18 * 10240 };

typedef struct cm_isdbt_guard {
    unsigned mode;
    unsigned guard_divisor;
    size_t start;          /**< of the strongest path's first guard interval */
    cm_ofdm_tuning tuning; /**< with only the fraction of the offset, and no inversion */
} cm_isdbt_guard;

/**
 * Finds mode, guard and timing from the samples that return an FFT length later. With `oneseg` it
 * reads an eighth of ISDBT_SEARCH_SAMPLES.
 */
bool cm_isdbt_guard_search(const cm_complex *samples, bool oneseg, cm_isdbt_guard *guard);
