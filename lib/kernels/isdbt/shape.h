// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>

enum { ISDBT_BIT_DELAY_CELLS = 120 }; /**< of the bit interleaver and deinterleaver together */

/** 1, 2 or 4: all counts of carriers are this multiple of those of mode 1. */
static inline size_t cm_isdbt_scale(unsigned mode)
{
    return (size_t)1 << (mode - 1);
}

/** One-seg has one carrier of the next segment too, whose pilots close the band. */
cm_ofdm_layout cm_isdbt_layout(unsigned mode, unsigned guard_divisor, bool oneseg);

/** The layer that has the segment of this number. */
const cm_isdbt_layer *cm_isdbt_layer_of(const cm_isdbt_settings *settings, unsigned segment);
