// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "isdbt/tmcc.h"

/** What follows each packet of a broadcast stream. */
typedef struct cm_isdbt_trailer {
    int layer; /**< or CM_ISDBT_NO_LAYER */
    size_t slot;
} cm_isdbt_trailer;

cm_isdbt_trailer cm_isdbt_trailer_of(const uint8_t *packet);

/** Whether `count` packets of 204 bytes count their slots, where others would have parity. */
bool cm_isdbt_is_broadcast_stream(const uint8_t *packets, size_t count);

/**
 * What holds for the multiplex frame in hand, as information packets (IIPs) change it. Each
 * describes the frame after its own. Those for another mode or guard are ignored.
 */
typedef struct cm_isdbt_frame_plan {
    cm_isdbt_tmcc tmcc;
    cm_isdbt_shape shape;
    int8_t order[CM_ISDBT_MAX_SLOTS];
    bool informed; /**< `tmcc` comes from IIPs */

    bool has_iip; // from this frame
    cm_isdbt_tmcc iip;
    cm_isdbt_settings claimed; // by the IIP before
} cm_isdbt_frame_plan;

void cm_isdbt_plan_init(cm_isdbt_frame_plan *plan, const cm_isdbt_settings *settings);

/** Takes a packet from a slot of no layer. Returns whether it is an IIP that will be heeded. */
bool cm_isdbt_plan_see(cm_isdbt_frame_plan *plan, const uint8_t *packet);

/** Returns whether the next frame has other settings. */
bool cm_isdbt_plan_next_frame(cm_isdbt_frame_plan *plan);
