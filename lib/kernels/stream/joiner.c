// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/stream.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "transport/packet.h"

#include <stdlib.h>
#include <string.h>

enum { PACKET_BYTES = TS_PACKET_BYTES, PACKET_HEADER_BYTES = 4 };
static const uint64_t FILLER_ALLOWANCE = 1 << 30;
static const uint64_t MAX_OFFSET = (uint64_t)1 << 48;

/** A transport packet is held back until it is known whether all of it is good. */
typedef struct held_packet {
    uint8_t bytes[PACKET_BYTES];
    size_t length;
    size_t unread; // once it is complete
    bool damaged;
    bool header_lost;
} held_packet;

struct cm_joiner {
    size_t max_piece_bytes;
    bool open;         // a stream has begun and not ended
    uint64_t expected; // the offset of its next byte
    uint64_t gap;      // lost bytes to put out before the piece
    cm_piece piece;
    size_t position; // in the piece
    uint8_t *bytes;
    uint8_t *lost;
    held_packet packet;
    cm_joiner_totals totals;
    cm_byte_range ranges[CM_STREAM_MAX_LOST_RANGES];
};

cm_status cm_joiner_create(size_t max_piece_bytes, cm_joiner **joiner, cm_error *error)
{
    if (max_piece_bytes < 1 || max_piece_bytes > CM_STREAM_MAX_PIECE_BYTES)
        return CM_INVALID(error, "max_piece_bytes must be 1 to %d", CM_STREAM_MAX_PIECE_BYTES);
    cm_joiner *self = cm_alloc(1, sizeof *self + 2 * max_piece_bytes);
    if (!self)
        return cm_out_of_memory(error);
    self->max_piece_bytes = max_piece_bytes;
    self->bytes = (uint8_t *)(self + 1);
    self->lost = self->bytes + max_piece_bytes;
    self->totals.lost_ranges = self->ranges;
    *joiner = self;
    return CM_OK;
}

void cm_joiner_destroy(cm_joiner *self)
{
    free(self);
}

static void account(cm_joiner *self, size_t count, bool lost)
{
    cm_joiner_totals *totals = &self->totals;
    const uint64_t start = totals->bytes_good + totals->bytes_lost;
    *(lost ? &totals->bytes_lost : &totals->bytes_good) += count;
    if (!lost)
        return;
    if (totals->lost_range_count && self->ranges[totals->lost_range_count - 1].end == start)
        self->ranges[totals->lost_range_count - 1].end += count;
    else if (totals->lost_range_count < CM_STREAM_MAX_LOST_RANGES)
        self->ranges[totals->lost_range_count++] = (cm_byte_range){start, start + count};
}

static void release_packet(cm_joiner *self)
{
    held_packet *packet = &self->packet;
    if (packet->header_lost)
        cm_null_packet(packet->bytes);
    if (packet->damaged)
        packet->bytes[1] |= TS_ERROR_BIT;
    account(self, packet->length, packet->damaged);
    packet->unread = packet->length;
    packet->damaged = packet->header_lost = false;
}

static void extend_packet(held_packet *packet, size_t count, bool lost)
{
    packet->damaged |= lost;
    packet->header_lost |= lost && packet->length < PACKET_HEADER_BYTES;
    packet->length += count;
}

/** The rest of the held packet will never come: fills it up, so that later packets stay aligned. */
static void abandon_packet(cm_joiner *self)
{
    held_packet *packet = &self->packet;
    if (!packet->length)
        return;
    memset(packet->bytes + packet->length, 0, PACKET_BYTES - packet->length);
    extend_packet(packet, PACKET_BYTES - packet->length, true);
    release_packet(self);
}

void cm_joiner_finish(cm_joiner *self)
{
    if (!self->open || cm_joiner_has_output(self))
        return;
    abandon_packet(self);
    self->totals.ends_missing++;
    self->open = false;
}

/** Leaves out the gap, and in a transport stream all before the next packet. */
static void skip_gap(cm_joiner *self)
{
    const uint64_t offset = self->piece.offset;
    uint64_t resume = offset;
    if (self->piece.transport_stream) {
        resume = (offset + PACKET_BYTES - 1) / PACKET_BYTES * PACKET_BYTES;
        if (self->packet.length && !self->packet.unread) {
            self->expected += PACKET_BYTES - self->packet.length;
            abandon_packet(self);
        }
    }
    self->totals.bytes_skipped += resume - self->expected;
    self->expected = resume;
}

cm_status cm_joiner_write(cm_joiner *self, const cm_piece *piece, const uint8_t *bytes,
                          const uint8_t *lost)
{
    if (piece->length > self->max_piece_bytes || piece->offset >= MAX_OFFSET ||
        cm_joiner_has_output(self))
        return CM_EINVAL;
    const cm_piece *before = &self->piece;
    const bool continues = self->open && piece->stream_id == before->stream_id &&
                           piece->transport_stream == before->transport_stream &&
                           piece->offset >= before->offset + before->length;
    if (!continues) {
        cm_joiner_finish(self);
        self->totals.streams_found++;
        self->expected = 0;
    }
    self->piece = *piece;
    self->open = !piece->last;
    if (piece->length) // an empty piece may come without a buffer
        memcpy(self->bytes, bytes, piece->length);
    if (lost)
        memcpy(self->lost, lost, piece->length);
    else
        memset(self->lost, 0, piece->length);

    if (piece->offset > self->expected) {
        const uint64_t filler = self->totals.bytes_lost + piece->offset - self->expected;
        if ((piece->transport_stream && !continues) ||
            filler > FILLER_ALLOWANCE + self->totals.bytes_good)
            skip_gap(self);
    }
    const bool ahead = piece->offset > self->expected;
    self->gap = ahead ? piece->offset - self->expected : 0;
    self->position = ahead ? 0 : (size_t)CM_MIN(self->expected - piece->offset, piece->length);
    self->expected = CM_MAX(self->expected, piece->offset + piece->length);
    return CM_OK;
}

/** Moves out the next run of bytes that are all good or all lost. */
static size_t take_run(cm_joiner *self, uint8_t *out, size_t most, bool *lost)
{
    size_t count;
    if (self->gap) {
        count = (size_t)CM_MIN(self->gap, most);
        self->gap -= count;
        *lost = true;
        memset(out, 0, count);
        return count;
    }
    const uint8_t *flags = self->lost + self->position;
    most = CM_MIN(most, self->piece.length - self->position);
    *lost = flags[0];
    // Comparing the flags with themselves, one on, finds the usual case at the speed of memcmp.
    count = memcmp(flags, flags + 1, most - 1) ? 1 : most;
    while (count < most && flags[count] == flags[0])
        count++;
    if (*lost)
        memset(out, 0, count);
    else
        memcpy(out, self->bytes + self->position, count);
    self->position += count;
    return count;
}

static bool has_input(const cm_joiner *self)
{
    return self->gap || self->position < self->piece.length;
}

bool cm_joiner_has_output(const cm_joiner *self)
{
    return has_input(self) || self->packet.unread || (self->piece.last && self->packet.length);
}

size_t cm_joiner_read(cm_joiner *self, uint8_t *bytes, size_t capacity)
{
    held_packet *packet = &self->packet;
    size_t done = 0;
    while (done < capacity && cm_joiner_has_output(self)) {
        bool lost;
        if (packet->unread) {
            const size_t count = CM_MIN(packet->unread, capacity - done);
            memcpy(bytes + done, packet->bytes + packet->length - packet->unread, count);
            done += count;
            packet->unread -= count;
            if (!packet->unread)
                packet->length = 0;
        } else if (!has_input(self)) {
            release_packet(self); // the stream ends in a short packet
        } else if (self->piece.transport_stream) {
            const size_t count = take_run(self, packet->bytes + packet->length,
                                          PACKET_BYTES - packet->length, &lost);
            extend_packet(packet, count, lost);
            if (packet->length == PACKET_BYTES)
                release_packet(self);
        } else {
            const size_t count = take_run(self, bytes + done, capacity - done, &lost);
            account(self, count, lost);
            done += count;
        }
    }
    return done;
}

const cm_joiner_totals *cm_joiner_get_totals(const cm_joiner *self)
{
    return &self->totals;
}
