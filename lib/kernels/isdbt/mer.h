// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>

/** The modulation error ratio of each layer: the cells' power over their error from the nearest
 * point. */
typedef struct cm_isdbt_mer {
    cm_isdbt_shape shape;
    int measurements;
    int withheld; // measurements since the mean was last shown
    double error[CM_ISDBT_MAX_LAYERS];
    double shown[CM_ISDBT_MAX_LAYERS];
    int32_t permutation[CM_ISDBT_MAX_CELLS];
} cm_isdbt_mer;

void cm_isdbt_mer_reset(cm_isdbt_mer *mer, const cm_isdbt_settings *settings, bool oneseg);

enum { ISDBT_MER_PERIOD = 17 }; /**< symbols from one measurement to the next */

/**
 * Takes one symbol's cells, and writes the running mean for each of CM_ISDBT_MAX_LAYERS. A sudden
 * fall shows only once the signal has recovered, or has gone on for a frame.
 */
void cm_isdbt_mer_update(cm_isdbt_mer *mer, const cm_complex *cells, double *mer_db);
