// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "isdbt/guard_search.h"
#include "isdbt/tracker.h"

/** Finds a signal from cold: mode, guard, timing, offsets, inversion, level and DC. */
typedef struct cm_isdbt_acquisition cm_isdbt_acquisition;

/** NULL when memory ran out. */
cm_isdbt_acquisition *cm_isdbt_acquisition_create(bool oneseg);
void cm_isdbt_acquisition_destroy(cm_isdbt_acquisition *acquisition);

/**
 * Searches as many samples as cm_isdbt_guard_search() does, and reads ISDBT_TRACKER_REACH before
 * them. If they hold a signal, writes a track whose window is that of their first symbol.
 */
bool cm_isdbt_acquire(cm_isdbt_acquisition *acquisition, const cm_complex *samples,
                      cm_isdbt_track *track);
