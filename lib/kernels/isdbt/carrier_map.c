// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/carrier_map.h"

#include "isdbt/shape.h"
#include "isdbt/tables.h"

#include <string.h>

#define COUNT(table) (sizeof(table) / sizeof((table)[0]))

/** The part of the band that a layout covers. */
typedef struct band {
    size_t segment_carriers;
    size_t first_place;
    size_t places;
} band;

static band band_of(unsigned mode, bool oneseg)
{
    return (band){108 * cm_isdbt_scale(mode), oneseg ? CM_ISDBT_SEGMENTS / 2 : 0,
                  oneseg ? 1 : CM_ISDBT_SEGMENTS};
}

/** Adds the places of a table that fall into the band, and into a segment that `only` marks. */
static void add_places(cm_isdbt_places *out, band within, const bool *only, const uint16_t *table,
                       size_t count)
{
    const size_t width = within.segment_carriers, first = within.first_place * width;
    for (size_t base = 0; base < CM_ISDBT_SEGMENTS * width; base += ISDBT_PLACES_PERIOD) {
        for (size_t i = 0; i < count; i++) {
            const size_t carrier = base + table[i] - first; // wraps around below the band
            if (carrier < within.places * width && (!only || only[carrier / width]))
                out->carrier[out->count++] = (uint16_t)carrier;
        }
    }
}

void cm_isdbt_fixed_places(unsigned mode, bool oneseg, cm_isdbt_places *tmcc, cm_isdbt_places *ac)
{
    const band within = band_of(mode, oneseg);
    tmcc->count = ac->count = 0;
    add_places(tmcc, within, NULL, cm_isdbt_tmcc_places, COUNT(cm_isdbt_tmcc_places));
    add_places(ac, within, NULL, cm_isdbt_ac1_places, COUNT(cm_isdbt_ac1_places));
}

static void add_differential_places(cm_isdbt_carrier_map *map, band within)
{
    add_places(&map->tmcc, within, map->differential, cm_isdbt_differential_tmcc_places,
               COUNT(cm_isdbt_differential_tmcc_places));
    add_places(&map->ac, within, map->differential, cm_isdbt_ac2_places,
               COUNT(cm_isdbt_ac2_places));
    const size_t width = within.segment_carriers;
    for (size_t carrier = 0; carrier < within.places * width; carrier += 108)
        if (carrier % width && map->differential[carrier / width])
            map->ac.carrier[map->ac.count++] = (uint16_t)carrier;
}

/** The sequence of x^11 + x^9 + 1 runs along the whole band. */
static void fill_references(cm_isdbt_carrier_map *map, band within)
{
    const size_t first = within.first_place * within.segment_carriers;
    unsigned coming = 0x7FF; // the next eleven bits, the first lowest
    for (size_t k = 0; k <= first + within.places * within.segment_carriers; k++) {
        if (k >= first)
            map->reference[k - first] = coming & 1 ? -4.f / 3 : 4.f / 3;
        coming = coming >> 1 | ((coming ^ coming >> 2) & 1) << 10;
    }
}

static void fill_data_positions(cm_isdbt_carrier_map *map, band within)
{
    bool signalling[CM_ISDBT_MAX_CARRIERS] = {false};
    for (size_t i = 0; i < map->tmcc.count; i++)
        signalling[map->tmcc.carrier[i]] = true;
    for (size_t i = 0; i < map->ac.count; i++)
        signalling[map->ac.carrier[i]] = true;

    const size_t width = within.segment_carriers, cells = width / 108 * 96;
    for (size_t phase = 0; phase < ISDBT_PILOT_PHASES; phase++) {
        for (size_t place = 0; place < within.places; place++) {
            const size_t segment = cm_isdbt_segment_at_place[within.first_place + place];
            uint16_t *data = map->data[phase] + segment * cells;
            for (size_t c = 0; c < width; c++) {
                const bool pilot =
                    map->differential[place] ? c == 0 : c % 12 == ISDBT_PILOT_STEP * phase;
                if (!pilot && !signalling[place * width + c])
                    *data++ = (uint16_t)(place * width + c);
            }
        }
    }
}

void cm_isdbt_carrier_map_init(cm_isdbt_carrier_map *map, const cm_isdbt_settings *settings,
                               bool oneseg)
{
    const band within = band_of(settings->mode, oneseg);
    memset(map, 0, sizeof *map);
    map->segment_carriers = within.segment_carriers;
    for (size_t place = 0; place < within.places; place++) {
        const unsigned segment = cm_isdbt_segment_at_place[within.first_place + place];
        map->differential[place] =
            cm_isdbt_layer_of(settings, segment)->modulation == CM_ISDBT_DQPSK;
    }
    cm_isdbt_fixed_places(settings->mode, oneseg, &map->tmcc, &map->ac);
    add_differential_places(map, within);
    fill_references(map, within);
    fill_data_positions(map, within);
}
