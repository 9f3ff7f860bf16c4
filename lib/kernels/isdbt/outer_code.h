// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>

enum {
    ISDBT_BRANCHES = 12, /**< of the byte interleaver, each a word longer than the one before */
    ISDBT_BYTE_DELAY = (ISDBT_BRANCHES - 1) * CM_ISDBT_WORD_BYTES,
};

/**
 * Reed-Solomon and energy dispersal. A packet becomes a unit: its code word without the sync byte,
 * scrambled, and then a sync byte.
 */
typedef struct cm_isdbt_outer_code cm_isdbt_outer_code;

/** NULL when memory ran out. */
cm_isdbt_outer_code *cm_isdbt_outer_code_create(void);
void cm_isdbt_outer_code_destroy(cm_isdbt_outer_code *code);

/** `number` counts the packets of a layer's frame. */
void cm_isdbt_outer_encode(cm_isdbt_outer_code *code, size_t number, const uint8_t *packet,
                           uint8_t *unit);

/** Returns the number of bits corrected, or CM_EDECODE and a packet with the transport error bit.
 */
int cm_isdbt_outer_decode(cm_isdbt_outer_code *code, size_t number, const uint8_t *unit,
                          uint8_t *packet);
