// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "isdbt/tmcc.h"

/** Finds and follows the frame in the TMCC bits of consecutive symbols. It starts zeroed. */
typedef struct cm_isdbt_frame_finder {
    bool found;
    unsigned index;      /**< of the newest symbol, once found */
    unsigned searched;   /**< symbols since the frame was last known */
    unsigned bad_frames; /**< in a row */
    unsigned newest;
    uint8_t bits[CM_ISDBT_FRAME_SYMBOLS];
    cm_isdbt_tmcc tmcc; /**< the last that was read */
} cm_isdbt_frame_finder;

typedef enum cm_isdbt_tmcc_event {
    TMCC_NOTHING,
    TMCC_READ,
    TMCC_DAMAGED,
    TMCC_UNSUPPORTED,
} cm_isdbt_tmcc_event;

/**
 * Takes the next symbol's bit. TMCC hardly ever changes, so any 204 bits in a row are enough to
 * find the frame: the end of one word and the start of the next make a whole one.
 */
cm_isdbt_tmcc_event cm_isdbt_frame_finder_add(cm_isdbt_frame_finder *finder, uint8_t bit,
                                              unsigned mode, unsigned guard_divisor);
