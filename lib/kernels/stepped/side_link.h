// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * Messages on the side channel. A burst may have only a few side bits, so they are framed bit by
 * bit, as in HDLC: 01111110 on either side, a 0 after any five 1s between, and 1s when idle.
 */

#include "core/crc32.h"
#include "stepped/group.h"

enum {
    SIDE_CRC_BYTES = 4,
    SIDE_FRAME_BYTES = CM_STEPPED_MAX_MESSAGE_BYTES + SIDE_CRC_BYTES,
    SIDE_QUEUE_BITS = 1 << 16,
    SIDE_SCRAMBLER_STARTS = 256,
};

/** What both ends compute once. */
typedef struct cm_side_tables {
    cm_crc32_tables crc;
    uint8_t scrambler[SIDE_SCRAMBLER_STARTS + STEPPED_GROUP_SIDE_BYTES];
} cm_side_tables;

void cm_side_tables_init(cm_side_tables *tables);

/** Scrambles a group's side bits, or undoes that. */
void cm_side_scramble(const cm_side_tables *tables, uint16_t sequence, size_t group,
                      uint8_t bits[STEPPED_GROUP_SIDE_BYTES]);

typedef struct cm_side_sender {
    size_t first, count;
    uint8_t queue[SIDE_QUEUE_BITS]; /**< a ring, with a byte for each bit */
} cm_side_sender;

bool cm_side_has_room(const cm_side_sender *sender);
void cm_side_queue(cm_side_sender *sender, const cm_side_tables *tables, const uint8_t *message,
                   size_t bytes);

/** Sets the 1s among the next `count` bits in `bits`, which must be clear. */
void cm_side_send(cm_side_sender *sender, uint8_t *bits, size_t count);

typedef struct cm_side_receiver {
    cm_stepped_listener listener;
    uint64_t good, failed;
    bool in_frame;
    int ones; /**< in a row */
    size_t bits;
    uint8_t frame[SIDE_FRAME_BYTES + 1]; /**< with the start of the closing flag */
} cm_side_receiver;

void cm_side_receive(cm_side_receiver *receiver, const cm_side_tables *tables, const uint8_t *bits,
                     size_t count);
