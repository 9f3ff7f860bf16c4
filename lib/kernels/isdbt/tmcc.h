// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>

enum {
    TMCC_SYNC_BITS = 16,  /**< from B1 on */
    TMCC_DATA_BITS = 102, /**< from B20 on */
    TMCC_NO_COUNTDOWN = 15,
};

/** What a frame's 204 TMCC bits say. */
typedef struct cm_isdbt_tmcc {
    bool odd_frame; /**< the sync word is inverted */
    bool alarm;
    unsigned countdown; /**< 0 in the last frame with the current settings */
    cm_isdbt_settings current;
    cm_isdbt_settings next; /**< the same as `current` if no change is announced */
} cm_isdbt_tmcc;

/** Moves a running countdown on by a frame, and at its end makes the next settings current. */
void cm_isdbt_tmcc_count_down(cm_isdbt_tmcc *tmcc);

/** Reads the TMCC_DATA_BITS alone. It fails as cm_isdbt_tmcc_decode() does. */
cm_status cm_isdbt_tmcc_parse(const uint8_t *data, unsigned mode, unsigned guard_divisor,
                              cm_isdbt_tmcc *tmcc);

/** Writes B0 to B203, one in each byte, for the carriers of one type of segment. */
void cm_isdbt_tmcc_encode(const cm_isdbt_tmcc *tmcc, bool differential, uint8_t *bits);

/** How many of B1 to B16 differ from the sync word of an even frame. */
int cm_isdbt_tmcc_sync_distance(const uint8_t *bits);

/** Whether B1 to B16 are either sync word, but for a few errors. */
bool cm_isdbt_tmcc_has_sync_word(const uint8_t *bits);

/**
 * Corrects up to 8 of B20 to B203. Mode and guard are not on the air, and are copied into the
 * settings. Fails with CM_EDECODE, or with CM_EFORMAT if the word is not of a television signal
 * that the standard allows.
 */
cm_status cm_isdbt_tmcc_decode(const uint8_t *bits, unsigned mode, unsigned guard_divisor,
                               cm_isdbt_tmcc *tmcc);
