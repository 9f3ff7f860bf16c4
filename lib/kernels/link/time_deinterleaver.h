// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

/**
 * The link's time deinterleaver. A cell may be of any profile, so it cannot be demapped yet: it is
 * stored as 8 bits of I, 8 of Q and 7 of its weight. It starts erased.
 */
typedef struct cm_link_time_deinterleaver {
    cm_time_interleaver *cells;
    cm_time_interleaver *weights;
    cm_link_shape shape;
} cm_link_time_deinterleaver;

/** False when memory ran out. Either way, and on a zeroed struct, `_release` is safe. */
bool cm_link_time_deinterleaver_init(cm_link_time_deinterleaver *time);
void cm_link_time_deinterleaver_release(cm_link_time_deinterleaver *time);
void cm_link_time_deinterleaver_reset(cm_link_time_deinterleaver *time,
                                      const cm_link_layout *layout);

/** Exchanges one symbol, in place. */
void cm_link_time_deinterleave(cm_link_time_deinterleaver *time, cm_complex *points,
                               float *weights);
