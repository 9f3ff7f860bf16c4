// SPDX-License-Identifier: GPL-3.0-or-later
#include "stepped/side_link.h"

#include "core/bits.h"
#include "core/bytes.h"
#include "core/maths.h"
#include "scrambler/sequence.h"

enum {
    FLAG = 0x7E,
    LONGEST_RUN = 5,
    FLAG_BITS_KEPT = 1 + LONGEST_RUN, // before it shows that they are a flag
    MAX_FRAME_BITS = 16 + 8 * SIDE_FRAME_BYTES * (LONGEST_RUN + 1) / LONGEST_RUN,
};

void cm_side_tables_init(cm_side_tables *self)
{
    cm_crc32_init(&self->crc);
    cm_scrambler_sequence(self->scrambler, sizeof self->scrambler);
}

void cm_side_scramble(const cm_side_tables *self, uint16_t sequence, size_t group,
                      uint8_t bits[STEPPED_GROUP_SIDE_BYTES])
{
    const uint8_t *pattern = self->scrambler + (sequence + group) % SIDE_SCRAMBLER_STARTS;
    for (size_t i = 0; i < STEPPED_GROUP_SIDE_BYTES; i++)
        bits[i] ^= pattern[i];
}

bool cm_side_has_room(const cm_side_sender *self)
{
    return self->count + MAX_FRAME_BITS <= SIDE_QUEUE_BITS;
}

static void queue_bit(cm_side_sender *self, unsigned bit)
{
    self->queue[(self->first + self->count++) % SIDE_QUEUE_BITS] = (uint8_t)bit;
}

static void queue_flag(cm_side_sender *self)
{
    for (int i = 0; i < 8; i++)
        queue_bit(self, FLAG >> i & 1);
}

void cm_side_queue(cm_side_sender *self, const cm_side_tables *tables, const uint8_t *message,
                   size_t bytes)
{
    uint8_t frame[SIDE_FRAME_BYTES], *cursor = frame + bytes;
    memcpy(frame, message, bytes);
    cm_put_field(&cursor, cm_crc32(&tables->crc, message, bytes), SIDE_CRC_BYTES);
    queue_flag(self);
    for (size_t i = 0, ones = 0; i < 8 * (bytes + SIDE_CRC_BYTES); i++) {
        queue_bit(self, cm_bit(frame, i));
        ones = cm_bit(frame, i) ? ones + 1 : 0;
        if (ones == LONGEST_RUN) {
            queue_bit(self, 0);
            ones = 0;
        }
    }
    queue_flag(self);
}

void cm_side_send(cm_side_sender *self, uint8_t *bits, size_t count)
{
    const size_t queued = CM_MIN(count, self->count);
    for (size_t i = 0; i < count; i++)
        cm_bit_flip(bits, i, i < queued ? self->queue[(self->first + i) % SIDE_QUEUE_BITS] : 1);
    self->first = (self->first + queued) % SIDE_QUEUE_BITS;
    self->count -= queued;
}

/** What is too short for a message lies between two frames, and is no failure. */
static void end_frame(cm_side_receiver *self, const cm_side_tables *tables, bool by_flag)
{
    if (self->in_frame && self->bits >= 8 * (1 + SIDE_CRC_BYTES) + FLAG_BITS_KEPT) {
        const size_t bytes = self->bits / 8 - SIDE_CRC_BYTES;
        const uint8_t *cursor = self->frame + bytes;
        const bool good =
            by_flag && self->bits % 8 == FLAG_BITS_KEPT &&
            cm_get_field(&cursor, SIDE_CRC_BYTES) == cm_crc32(&tables->crc, self->frame, bytes);
        self->good += good;
        self->failed += !good;
        if (good && self->listener.hear)
            self->listener.hear(self->listener.context, self->frame, bytes);
    }
    self->in_frame = by_flag;
    self->bits = 0;
}

void cm_side_receive(cm_side_receiver *self, const cm_side_tables *tables, const uint8_t *bits,
                     size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const unsigned bit = cm_bit(bits, i);
        const int before = self->ones;
        self->ones = bit ? CM_MIN(before + 1, LONGEST_RUN + 2) : 0;
        if (before == LONGEST_RUN + 1) {
            end_frame(self, tables, !bit);
        } else if (self->bits == 8 * SIDE_FRAME_BYTES + FLAG_BITS_KEPT + 1) {
            end_frame(self, tables, false);
        } else if (self->in_frame && before < LONGEST_RUN) {
            cm_bit_flip(self->frame, self->bits, cm_bit(self->frame, self->bits) ^ bit);
            self->bits++;
        }
    }
}
