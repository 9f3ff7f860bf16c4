// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

#include "front_end/traits.h"
#include "stepped/mode.h"

#include <math.h>

/**
 * In cycles a symbol. With more offset, a payload's own mean square turns, and averages out. With
 * less, the receiver's image hardly turns against the transmitter's, and the demodulator undoes
 * both. Fading blurs the offset of `diversity`, whose real pilots look like an image of -27 dB.
 */
static const double BURST_STILL_OFFSET = 5e-5, BURST_STILL_FADING_OFFSET = 1e-3;

/** A shorter word of `stepped` may have so few data points that some of its checks never change. */
enum { BURST_LEAST_RANDOM_WORD = 24 };

/**
 * Heads that follow each other P symbols apart make lines of |H(f)|^2 / P^2, where H is a head's
 * spectrum. That has peaks of up to so many times its mean.
 */
static const float BURST_HEAD_SPECTRUM_PEAK = 6;

static inline float cm_burst_line_share(const cm_burst_header *header)
{
    const cm_lee_config code = cm_stepped_config_of(header->mode).code;
    if (header->system == CM_BURST_STEPPED && code.strength &&
        code.length < BURST_LEAST_RANDOM_WORD)
        return 1;
    const float period = (float)(CM_BURST_HEAD_SYMBOLS + header->symbols);
    return BURST_HEAD_SPECTRUM_PEAK * CM_BURST_HEAD_SYMBOLS / (period * period);
}

static inline cm_signal_traits cm_burst_traits(const cm_burst *burst)
{
    const cm_burst_header *header = &burst->header;
    const double still =
        header->system == CM_BURST_DIVERSITY ? BURST_STILL_FADING_OFFSET : BURST_STILL_OFFSET;
    return (cm_signal_traits){.improper = fabs(burst->offset_cycles_per_symbol) < still,
                              .line_share = cm_burst_line_share(header)};
}
