// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

#include <string.h>

enum {
    LINK_PILOTS = CM_LINK_CARRIERS - LINK_COHERENT_POINTS, /**< in a symbol */
    LINK_PILOT_PERIOD = 25,                                /**< symbols */
    LINK_PILOT_COLUMNS = CM_LINK_CARRIERS / 3,
    LINK_GRID_COLUMNS = LINK_PILOT_COLUMNS + 1, /**< evenly spaced: with the empty bin */
    LINK_EMPTY_COLUMN = LINK_PILOT_COLUMNS / 2,
};

/** The mean number of symbols from a column's pilot to its next. */
static const float LINK_PILOT_GAP = LINK_PILOT_PERIOD / 3.f;

/**
 * Where a coherent frame has its pilots: on every third bin from -450 on, each three times in a
 * period. Two antennas send a column's pilots in turn.
 */
typedef struct cm_link_pilots {
    uint16_t columns[LINK_PILOT_PERIOD][LINK_PILOTS];
    uint8_t antennas[CM_LINK_PAYLOAD_SYMBOLS][LINK_PILOTS];
} cm_link_pilots;

void cm_link_pilots_init(cm_link_pilots *pilots);

/** A value for each pilot of a frame. */
typedef cm_complex cm_link_pilot_values[CM_LINK_PAYLOAD_SYMBOLS][LINK_PILOTS];

/** For `sender`, where there is only one transmit antenna. */
enum { LINK_ONLY_SENDER = -1 };

static inline bool cm_link_pilot_is_from(const cm_link_pilots *pilots, size_t symbol, int i,
                                         int sender)
{
    return sender == LINK_ONLY_SENDER || pilots->antennas[symbol][i] == sender;
}

/** That of a symbol's pilot i. */
static inline int cm_link_pilot_column(const cm_link_pilots *pilots, size_t symbol, int i)
{
    return pilots->columns[symbol % LINK_PILOT_PERIOD][i];
}

static inline int cm_link_grid_column(int column)
{
    return column + (column >= LINK_EMPTY_COLUMN);
}

static inline int cm_link_pilot_carrier(int column)
{
    return 3 * column + 2 * (column >= LINK_EMPTY_COLUMN);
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
                ? (size_t)cm_link_pilot_carrier(cm_link_pilot_column(pilots, symbol, (int)i))
                : (size_t)CM_LINK_CARRIERS;
        memcpy((char *)to + (carrier - (spread ? 0 : i)) * size,
               (const char *)from + (carrier - (spread ? i : 0)) * size, (end - carrier) * size);
        carrier = end + 1;
    }
}
