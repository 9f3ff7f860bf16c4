// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

#include <string.h>

enum {
    LINK_PILOTS = CM_LINK_CARRIERS - LINK_COHERENT_POINTS, /**< in a symbol */
    LINK_PILOT_PERIOD = 25,                                /**< symbols */
    LINK_PILOT_COLUMNS = CM_LINK_CARRIERS / 3,
};

/**
 * Where a coherent frame has its pilots: on every third bin from -450 on, each three times in a
 * period. Two antennas send a column's pilots in turn.
 */
typedef struct cm_link_pilots {
    uint16_t columns[LINK_PILOT_PERIOD][LINK_PILOTS];
    uint8_t antennas[CM_LINK_PAYLOAD_SYMBOLS][LINK_PILOTS];
} cm_link_pilots;

void cm_link_pilots_init(cm_link_pilots *pilots);

static inline int cm_link_pilot_carrier(int column)
{
    return 3 * column + 2 * (column >= LINK_PILOT_COLUMNS / 2);
}

/** Copies a symbol's data from carriers to points, or with `spread` the other way. Items have
 * `size` bytes. */
static inline void cm_link_copy_data(const cm_link_pilots *pilots, size_t symbol, bool spread,
                                     size_t size, const void *from, void *to)
{
    size_t carrier = 0;
    for (size_t i = 0; i <= LINK_PILOTS; i++) { // the run before each pilot, and after the last
        const size_t end =
            i < LINK_PILOTS
                ? (size_t)cm_link_pilot_carrier(pilots->columns[symbol % LINK_PILOT_PERIOD][i])
                : (size_t)CM_LINK_CARRIERS;
        memcpy((char *)to + (carrier - (spread ? 0 : i)) * size,
               (const char *)from + (carrier - (spread ? i : 0)) * size, (end - carrier) * size);
        carrier = end + 1;
    }
}
