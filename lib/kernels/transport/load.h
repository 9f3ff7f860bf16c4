// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/pcr_clock.h"

typedef struct cm_load_span {
    double bits;
    double seconds;
} cm_load_span;

/** Finds out whether a stream, at the pace of its PCRs, fits its channel. It starts zeroed. */
typedef struct cm_load {
    double channel_bit_rate; /**< the caller sets it; with 0, everything fits */
    uint64_t packets;        /**< the caller counts them; since the last PCR */
    cm_load_span all;
    cm_load_span busy;  // since the channel was last idle
    cm_load_span worst; // the busy span that left the channel furthest behind
} cm_load;

/** Call it for each packet of the stream, after counting it or not. */
void cm_load_follow(cm_load *load, cm_pcr_step step);

/** The stream's rate where it was too fast, or 0 if it fits. */
double cm_load_excess_bit_rate(const cm_load *load, bool ended);
