// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* The numeric tables of ARIB STD-B31. */

#include <stdint.h>

/** Segment numbers, from low to high frequency. */
extern const uint16_t cm_isdbt_segment_at_place[13];

/** Carrier numbers in mode 1. In the other modes they repeat at this distance. */
enum { ISDBT_PLACES_PERIOD = 1404 };
extern const uint16_t cm_isdbt_tmcc_places[13];
extern const uint16_t cm_isdbt_ac1_places[26];

/** What differential segments have besides. Inside a segment, multiples of 108 are AC2 too. */
extern const uint16_t cm_isdbt_differential_tmcc_places[52];
extern const uint16_t cm_isdbt_ac2_places[52];

/** Where each cell of a segment moves to: 96 entries for mode 1, 192 for mode 2, 384 for mode 3. */
extern const uint16_t cm_isdbt_randomization[672];
