// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Decides where each piece belongs, and queues spans of the stream for delivery.
 *
 * A piece that goes back is a replay only if it equals what came before, which the joiner therefore
 * remembers. Otherwise it belongs to a new stream, and so did the pieces just dropped as replays:
 * they are delivered after all, from memory.
 *
 * Where samples jump back, the frame at the seam is damaged, and comes again soon. So a damaged
 * piece of a file waits for the next new one, and a replay can mend it until then.
 */
#include <codedmod/stream.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "stream/delivery.h"
#include "stream/recent_bytes.h"

#include <stdlib.h>

static const uint64_t FILLER_ALLOWANCE = 1 << 30;
static const uint64_t MAX_OFFSET = (uint64_t)1 << 48;

typedef enum span_source { FROM_NOWHERE, FROM_MEMORY, FROM_PIECE } span_source;
typedef enum stream_kind { A_FILE, PACKETS, DATAGRAMS } stream_kind;

typedef struct span {
    span_source source;
    stream_kind kind;
    uint64_t start, end;
} span;

enum { MOST_SPANS = 4 }; // a piece that waited, a gap, replays after all, and the new piece

struct cm_joiner {
    size_t max_piece_bytes;
    bool open;         // a stream has begun and not ended
    uint64_t expected; // the offset of its next byte
    cm_piece piece;    // the latest that was no replay
    bool remembered;   // it is in `recent`
    bool waiting;      // it is damaged, and not queued yet
    uint8_t *bytes;
    uint8_t *lost;
    cm_byte_range replay; // the latest good pieces in a row that were dropped
    span spans[MOST_SPANS];
    size_t first_span, span_count;
    cm_recent_bytes recent;
    cm_delivery delivery;
};

cm_status cm_joiner_create(size_t max_piece_bytes, cm_joiner **joiner, cm_error *error)
{
    if (max_piece_bytes < 1 || max_piece_bytes > CM_STREAM_MAX_PIECE_BYTES)
        return CM_REFUSE(error, "max_piece_bytes", "max_piece_bytes must be 1 to %d",
                         CM_STREAM_MAX_PIECE_BYTES);
    cm_joiner *self = cm_alloc(1, sizeof *self + 2 * max_piece_bytes);
    if (!self || !cm_recent_bytes_init(&self->recent, CM_STREAM_REPLAY_BYTES + max_piece_bytes)) {
        free(self);
        return cm_out_of_memory(error);
    }
    self->max_piece_bytes = max_piece_bytes;
    self->bytes = (uint8_t *)(self + 1);
    self->lost = self->bytes + max_piece_bytes;
    cm_delivery_init(&self->delivery);
    *joiner = self;
    return CM_OK;
}

void cm_joiner_destroy(cm_joiner *self)
{
    if (self)
        cm_recent_bytes_release(&self->recent);
    free(self);
}

static stream_kind kind_of(const cm_piece *piece)
{
    if (piece->transport_stream)
        return PACKETS;
    return piece->datagrams ? DATAGRAMS : A_FILE;
}

static uint64_t end_of(const cm_piece *piece)
{
    return piece->offset + piece->length;
}

static void queue(cm_joiner *self, span_source source, uint64_t start, uint64_t end)
{
    if (self->first_span == self->span_count)
        self->first_span = self->span_count = 0;
    if (start < end)
        self->spans[self->span_count++] = (span){source, kind_of(&self->piece), start, end};
}

static void remember_piece(cm_joiner *self)
{
    if (!self->remembered)
        cm_recent_bytes_append(&self->recent, &self->piece, self->bytes, self->lost);
    self->remembered = true;
}

static void queue_waiting_piece(cm_joiner *self)
{
    if (self->waiting)
        queue(self, FROM_MEMORY, self->piece.offset, end_of(&self->piece));
    self->waiting = false;
}

static void end_stream(cm_joiner *self)
{
    if (!self->open)
        return;
    queue_waiting_piece(self);
    cm_delivery_abandon_packet(&self->delivery);
    self->delivery.totals.ends_missing++;
    self->open = false;
}

void cm_joiner_finish(cm_joiner *self)
{
    if (cm_joiner_has_output(self))
        return;
    remember_piece(self);
    end_stream(self);
}

/** Leaves out all before `offset`, and in a transport stream all before the next packet. */
static void skip_to(cm_joiner *self, uint64_t offset)
{
    if (self->piece.transport_stream) {
        offset = (offset + TS_PACKET_BYTES - 1) / TS_PACKET_BYTES * TS_PACKET_BYTES;
        self->expected += cm_delivery_abandon_packet(&self->delivery);
    }
    self->delivery.totals.bytes_skipped += offset - self->expected;
    self->delivery.datagrams.counting = false;
    self->expected = offset;
}

/** Brings the output up to `offset`, with filler or without. */
static void bridge_gap(cm_joiner *self, uint64_t offset, bool joins)
{
    if (offset <= self->expected)
        return;
    const cm_joiner_totals *totals = &self->delivery.totals;
    const uint64_t filler = totals->bytes_lost + offset - self->expected;
    const bool needs_no_start = kind_of(&self->piece) != A_FILE || self->piece.live;
    if ((joins && needs_no_start) || filler > FILLER_ALLOWANCE + totals->bytes_good) {
        skip_to(self, offset);
    } else {
        queue(self, FROM_NOWHERE, self->expected, offset);
        self->expected = offset;
    }
}

static void queue_up_to(cm_joiner *self, span_source source, uint64_t end)
{
    queue(self, source, self->expected, end);
    self->expected = CM_MAX(self->expected, end);
}

/** Where the run of replays starts, if this piece is one. */
static uint64_t replay_start(const cm_joiner *self, const cm_piece *piece)
{
    return self->replay.end == piece->offset ? self->replay.start : piece->offset;
}

static bool is_replay(const cm_joiner *self, const cm_piece *piece, const uint8_t *bytes,
                      const uint8_t *lost)
{
    const cm_byte_range held = self->recent.held;
    if (piece->offset < held.start || end_of(piece) > held.end)
        return false;
    if (self->open && (piece->last || piece->offset == held.end))
        return false;
    // After the end, a piece from the first half is likelier to begin a second transmission.
    if (!self->open && (!piece->offset || 2 * piece->offset < held.end))
        return false;
    const cm_comparison comparison = cm_recent_bytes_compare(&self->recent, piece, bytes, lost);
    // A file that comes again from its start, and better than it was written, is worth a new copy.
    const uint64_t written = self->waiting ? self->piece.offset : held.end;
    const bool is_better_copy = kind_of(piece) == A_FILE && replay_start(self, piece) == 0 &&
                                comparison.first_gain < written;
    return !comparison.differs && !is_better_copy;
}

static void drop_replay(cm_joiner *self, const cm_piece *piece, const uint8_t *bytes,
                        const uint8_t *lost)
{
    cm_recent_bytes_mend(&self->recent, piece, bytes, lost);
    self->replay.start =
        cm_has_loss(lost, piece->length) ? end_of(piece) : replay_start(self, piece);
    self->replay.end = end_of(piece);
    self->delivery.totals.bytes_replayed += piece->length;
}

/** `start` is before the piece if replays turn out to be the stream's beginning. */
static void begin_stream(cm_joiner *self, uint64_t start)
{
    self->delivery.totals.streams_found++;
    self->delivery.datagrams.filled = self->delivery.datagrams.expected_number = 0;
    self->delivery.datagrams.counting = true;
    self->expected = 0;
    self->recent.held = (cm_byte_range){start, self->piece.offset};
    bridge_gap(self, start, true);
    queue_up_to(self, FROM_MEMORY, self->piece.offset);
}

static void take_piece(cm_joiner *self, const cm_piece *piece, const uint8_t *bytes,
                       const uint8_t *lost)
{
    self->piece = *piece;
    self->open = !piece->last;
    self->remembered = false;
    self->replay = (cm_byte_range){0};
    if (piece->length) // an empty piece may come without a buffer
        memcpy(self->bytes, bytes, piece->length);
    if (lost)
        memcpy(self->lost, lost, piece->length);
    else
        memset(self->lost, 0, piece->length);
}

/** The next run of bytes that are all good, or NULL for one of lost bytes. */
static const uint8_t *next_run(const cm_joiner *self, size_t most, size_t *count)
{
    const span *next = &self->spans[self->first_span];
    *count = (size_t)CM_MIN(next->end - next->start, most);
    if (next->source == FROM_NOWHERE)
        return NULL;
    const uint8_t *bytes = self->bytes, *lost = self->lost;
    size_t place = (size_t)(next->start - self->piece.offset);
    if (next->source == FROM_MEMORY) {
        bytes = self->recent.bytes;
        lost = self->recent.lost;
        place = next->start % self->recent.size;
        *count = CM_MIN(*count, self->recent.size - place);
    }
    if (cm_has_loss(lost + place, *count)) {
        size_t run = 1;
        while (run < *count && lost[place + run] == lost[place])
            run++;
        *count = run;
    }
    return lost[place] ? NULL : bytes + place;
}

static void pass(cm_joiner *self, size_t count)
{
    span *next = &self->spans[self->first_span];
    next->start += count;
    if (next->start == next->end)
        self->first_span++;
}

static bool next_is(const cm_joiner *self, stream_kind kind)
{
    return self->first_span < self->span_count && self->spans[self->first_span].kind == kind;
}

/** Only then is it known whether there is any output. */
static void find_datagram(cm_joiner *self)
{
    enum { STEP_BYTES = 2048 }; // about a datagram, so that no flag is looked at too often
    while (next_is(self, DATAGRAMS) && !cm_delivery_has_output(&self->delivery)) {
        const bool is_gap = self->spans[self->first_span].source == FROM_NOWHERE;
        size_t count;
        const uint8_t *run = next_run(self, is_gap ? SIZE_MAX : STEP_BYTES, &count);
        pass(self, cm_delivery_datagrams(&self->delivery, run, count));
    }
}

cm_status cm_joiner_write(cm_joiner *self, const cm_piece *piece, const uint8_t *bytes,
                          const uint8_t *lost)
{
    if (piece->length > self->max_piece_bytes || piece->offset >= MAX_OFFSET ||
        cm_joiner_has_output(self))
        return CM_EINVAL;
    remember_piece(self);
    const bool related = self->delivery.totals.streams_found &&
                         piece->stream_id == self->piece.stream_id &&
                         kind_of(piece) == kind_of(&self->piece);
    if (related && is_replay(self, piece, bytes, lost)) {
        drop_replay(self, piece, bytes, lost);
        return CM_OK;
    }

    if (related && self->open && piece->offset >= end_of(&self->piece)) {
        queue_waiting_piece(self);
        take_piece(self, piece, bytes, lost);
        bridge_gap(self, piece->offset, false);
    } else {
        const uint64_t start = related ? replay_start(self, piece) : piece->offset;
        end_stream(self);
        take_piece(self, piece, bytes, lost);
        begin_stream(self, start);
    }
    self->waiting = kind_of(piece) == A_FILE && !piece->live && !piece->last &&
                    cm_has_loss(lost, piece->length);
    if (self->waiting)
        self->expected = end_of(piece);
    else
        queue_up_to(self, FROM_PIECE, end_of(piece));
    find_datagram(self);
    return CM_OK;
}

bool cm_joiner_has_output(const cm_joiner *self)
{
    return self->first_span < self->span_count || cm_delivery_has_output(&self->delivery) ||
           (self->piece.last && self->delivery.packet.length);
}

size_t cm_joiner_datagram_bytes(const cm_joiner *self)
{
    const cm_datagram_reader *datagrams = &self->delivery.datagrams;
    return datagrams->datagram == datagrams->stuffed + DATAGRAM_NUMBER_BYTES ? datagrams->length
                                                                             : 0;
}

size_t cm_joiner_read(cm_joiner *self, uint8_t *bytes, size_t capacity)
{
    cm_delivery *delivery = &self->delivery;
    size_t done = 0, count;
    while (done < capacity && cm_joiner_has_output(self)) {
        if (done && cm_joiner_datagram_bytes(self))
            break;
        if (cm_delivery_has_output(delivery)) {
            done += cm_delivery_read(delivery, bytes + done, capacity - done);
        } else if (next_is(self, PACKETS)) {
            const uint8_t *run = next_run(self, TS_PACKET_BYTES, &count);
            pass(self, cm_delivery_packets(delivery, run, count));
        } else if (next_is(self, A_FILE)) {
            const uint8_t *run = next_run(self, capacity - done, &count);
            pass(self, cm_delivery_file(delivery, run, count, bytes + done));
            done += count;
        } else {
            cm_delivery_release_packet(delivery);
        }
        find_datagram(self);
    }
    return done;
}

const cm_joiner_totals *cm_joiner_get_totals(const cm_joiner *self)
{
    return &self->delivery.totals;
}
