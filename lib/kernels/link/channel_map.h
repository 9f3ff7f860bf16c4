// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/patterns.h"
#include "link/pilots.h"
#include "ofdm/estimator.h"

enum { LINK_ANCHOR_SPACING = 8, LINK_ANCHORS = CM_LINK_PAYLOAD_SYMBOLS / LINK_ANCHOR_SPACING + 1 };

/** The response from one transmit antenna to one receive antenna, at every eighth symbol of a
 * frame. */
typedef struct cm_link_channel_map {
    cm_link_symbol anchors[LINK_ANCHORS];
} cm_link_channel_map;

/** `sender` is the transmit antenna whose pilots count, or -1 if there is only one. */
void cm_link_map_channel(cm_link_channel_map *map, cm_estimator *estimator,
                         const cm_link_pilots *pilots, cm_complex (*received)[LINK_PILOTS],
                         int sender);

static inline cm_complex cm_link_channel_of(const cm_link_channel_map *map, size_t symbol,
                                            int carrier)
{
    const cm_link_symbol *before = &map->anchors[symbol / LINK_ANCHOR_SPACING];
    const float share = (float)(symbol % LINK_ANCHOR_SPACING) / LINK_ANCHOR_SPACING;
    return before[0][carrier] + (before[1][carrier] - before[0][carrier]) * share;
}

/** The same for all carriers. */
void cm_link_channel_at(const cm_link_channel_map *map, size_t symbol, cm_complex *response);
