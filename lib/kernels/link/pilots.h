// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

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
    int32_t data_carriers[LINK_PILOT_PERIOD][LINK_COHERENT_POINTS];
    uint8_t antennas[CM_LINK_PAYLOAD_SYMBOLS][LINK_PILOTS];
} cm_link_pilots;

void cm_link_pilots_init(cm_link_pilots *pilots);

static inline int cm_link_pilot_carrier(int column)
{
    return 3 * column + 2 * (column >= LINK_PILOT_COLUMNS / 2);
}
