// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/fast_fading.h"
#include "link/motion.h"

/**
 * The response from one transmit antenna to one receive antenna during a frame. It is known at
 * evenly spaced symbols, the anchors, and is a line between them.
 */
typedef struct cm_link_channel_map {
    size_t spacing; /**< of the anchors, in symbols */
    float doppler;  /**< as in cm_link_motion */
    cm_link_symbol anchors[CM_LINK_PAYLOAD_SYMBOLS + 1];
} cm_link_channel_map;

typedef struct cm_link_mapper cm_link_mapper;

/** NULL when memory ran out. */
cm_link_mapper *cm_link_mapper_create(void);
void cm_link_mapper_destroy(cm_link_mapper *mapper);
void cm_link_map_channel(cm_link_mapper *mapper, const cm_link_sounding *sounding,
                         const cm_link_motion *motion, cm_link_channel_map *map);

/** Where a symbol lies in a map. */
typedef struct cm_link_map_place {
    const cm_complex *before, *after; /**< the anchors */
    float share;                      /**< of the way between them */
} cm_link_map_place;

static inline cm_link_map_place cm_link_place_in(const cm_link_channel_map *map, size_t symbol)
{
    const size_t anchor = symbol / map->spacing;
    return (cm_link_map_place){.before = map->anchors[anchor],
                               .after = map->anchors[anchor + 1],
                               .share = (float)(symbol % map->spacing) / (float)map->spacing};
}

static inline cm_complex cm_link_response_at(cm_link_map_place place, int carrier)
{
    return place.before[carrier] + (place.after[carrier] - place.before[carrier]) * place.share;
}
