// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>

enum { ISDBT_PILOT_PHASES = 4, ISDBT_PILOT_STEP = 3, ISDBT_MAX_SIGNALLING = 351 };

/** Some carriers, counted from the lowest of the layout. */
typedef struct cm_isdbt_places {
    size_t count;
    uint16_t carrier[ISDBT_MAX_SIGNALLING];
} cm_isdbt_places;

/** The TMCC and AC carriers that every signal has, whatever its layers. */
void cm_isdbt_fixed_places(unsigned mode, bool oneseg, cm_isdbt_places *tmcc, cm_isdbt_places *ac);

/** What each carrier holds. Those that are not data, TMCC or AC in a symbol are pilots. */
typedef struct cm_isdbt_carrier_map {
    /** ±4/3: the value as a pilot, and as TMCC or AC in a frame's first symbol. */
    float reference[CM_ISDBT_MAX_CARRIERS];
    /** The carrier of each data position, for each symbol index modulo 4. */
    uint16_t data[ISDBT_PILOT_PHASES][CM_ISDBT_MAX_CELLS];
    cm_isdbt_places tmcc;
    cm_isdbt_places ac;
    size_t segment_carriers;
    /** For each segment in the layout, from low to high frequency. */
    bool differential[CM_ISDBT_SEGMENTS];
} cm_isdbt_carrier_map;

void cm_isdbt_carrier_map_init(cm_isdbt_carrier_map *map, const cm_isdbt_settings *settings,
                               bool oneseg);
