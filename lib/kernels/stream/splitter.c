// SPDX-License-Identifier: GPL-3.0-or-later
#include "stream/splitter.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "stream/datagrams.h"
#include "transport/intake.h"

#include <stdlib.h>
#include <string.h>

struct cm_splitter {
    cm_crc32_tables crc;
    cm_splitter_config config;
    cm_splitter_status status;
    cm_intake *intake;             // stands before the piece in a transport stream
    cm_datagram_writer *datagrams; // and this in a stream of datagrams
    size_t piece_bytes;
    cm_piece piece; // being filled
    bool padded;
    bool ready;
    bool started;  // the first piece has gone
    bool finished; // the input
    bool ended;    // the last piece has gone
    uint8_t bytes[];
};

cm_status cm_splitter_create_with(const cm_splitter_config *config, cm_splitter **splitter,
                                  cm_error *error)
{
    if (config->piece_bytes < 1 || config->piece_bytes > CM_STREAM_MAX_PIECE_BYTES)
        return CM_REFUSE(error, "piece_bytes", "piece_bytes must be 1 to %d",
                         CM_STREAM_MAX_PIECE_BYTES);
    if (config->datagrams && config->transport_stream)
        return CM_REFUSE(error, "transport_stream",
                         "a stream of datagrams cannot be a transport_stream too");
    if (!(config->bit_rate >= 0))
        return CM_REFUSE(error, "bit_rate", "bit_rate must be 0 or more");
    cm_splitter *self = cm_alloc(1, sizeof *self + config->piece_bytes);
    if (!self)
        return cm_out_of_memory(error);
    cm_crc32_init(&self->crc);
    self->config = *config;
    self->status.bit_rate = config->bit_rate;
    self->piece_bytes = config->piece_bytes;
    self->piece = (cm_piece){.transport_stream = config->transport_stream,
                             .live = config->live,
                             .datagrams = config->datagrams};
    const bool realigns = config->transport_stream && config->bit_rate > 0;
    self->intake = realigns ? cm_intake_create(config->live, &self->status) : NULL;
    self->datagrams = config->datagrams ? cm_alloc(1, sizeof *self->datagrams) : NULL;
    if ((realigns && !self->intake) || (config->datagrams && !self->datagrams)) {
        cm_splitter_destroy(self);
        return cm_out_of_memory(error);
    }
    if (self->datagrams)
        self->datagrams->crc = &self->crc;
    *splitter = self;
    return CM_OK;
}

cm_status cm_splitter_create(size_t piece_bytes, bool transport_stream, cm_splitter **splitter,
                             cm_error *error)
{
    const cm_splitter_config config = {.piece_bytes = piece_bytes,
                                       .transport_stream = transport_stream};
    return cm_splitter_create_with(&config, splitter, error);
}

void cm_splitter_destroy(cm_splitter *self)
{
    if (!self)
        return;
    cm_intake_destroy(self->intake);
    free(self->datagrams);
    free(self);
}

void cm_splitter_resize(cm_splitter *self, size_t piece_bytes)
{
    self->piece_bytes =
        CM_MIN(CM_MAX(piece_bytes, CM_MAX(self->piece.length, 1)), self->config.piece_bytes);
}

void cm_splitter_pad_pieces(cm_splitter *self)
{
    self->padded = self->intake && self->config.live;
    if (self->padded)
        self->piece.live = false; // its pieces are all full
}

void cm_splitter_set_bit_rate(cm_splitter *self, double bit_rate)
{
    self->status.bit_rate = bit_rate;
}

static bool holds_more(const cm_splitter *self)
{
    return (self->intake && cm_intake_holds_more(self->intake)) ||
           (self->datagrams && cm_datagram_writer_is_busy(self->datagrams));
}

/** Moves into the piece what waits before it, and sees whether the piece is ready. */
static void refill(cm_splitter *self)
{
    cm_piece *piece = &self->piece;
    uint8_t *end = self->bytes + piece->length;
    const size_t room = self->piece_bytes - piece->length;
    if (self->intake)
        piece->length += cm_intake_read(self->intake, end, room, self->padded);
    else if (self->datagrams)
        piece->length += cm_datagram_writer_read(self->datagrams, end, room);
    piece->last = self->finished && !holds_more(self);
    const bool full = piece->length == self->piece_bytes;
    self->ready |= piece->last || (full && (self->config.live || holds_more(self)));
}

/** A padded piece is filled at the last moment, since that makes its time pass. */
static void refill_early(cm_splitter *self)
{
    if (!self->padded && !self->ended)
        refill(self);
}

static size_t write_packets(cm_splitter *self, const uint8_t *bytes, size_t count)
{
    size_t taken = 0, before;
    do {
        before = taken + self->piece.length;
        taken += cm_intake_write(self->intake, bytes + taken, count - taken);
        refill_early(self);
    } while (taken < count && taken + self->piece.length > before);
    return taken;
}

static size_t write_datagram(cm_splitter *self, const uint8_t *bytes, size_t count)
{
    refill_early(self);
    if (holds_more(self) || count > CM_STREAM_MAX_DATAGRAM_BYTES)
        return 0;
    cm_datagram_writer_put(self->datagrams, bytes, count);
    refill_early(self);
    return count;
}

size_t cm_splitter_write(cm_splitter *self, const uint8_t *bytes, size_t count)
{
    if (self->finished || !count)
        return 0;
    if (self->intake)
        return write_packets(self, bytes, count);
    if (self->datagrams)
        return write_datagram(self, bytes, count);
    const size_t taken = CM_MIN(count, self->piece_bytes - self->piece.length);
    memcpy(self->bytes + self->piece.length, bytes, taken);
    self->piece.length += taken;
    self->ready |= taken < count;
    refill_early(self);
    return taken;
}

void cm_splitter_finish(cm_splitter *self)
{
    self->finished = true;
    if (self->intake)
        cm_intake_finish(self->intake);
    refill_early(self);
}

void cm_splitter_advance(cm_splitter *self, double seconds)
{
    if (self->intake && seconds >= 0 && isfinite(seconds))
        cm_intake_advance(self->intake, seconds);
    refill_early(self);
}

void cm_splitter_flush(cm_splitter *self)
{
    if (self->ended)
        return;
    refill(self);
    self->ready = true;
}

size_t cm_splitter_filled_bytes(const cm_splitter *self)
{
    return self->piece.length;
}

bool cm_splitter_holds_data(const cm_splitter *self)
{
    return self->piece.length || holds_more(self);
}

bool cm_splitter_has_output(const cm_splitter *self)
{
    return self->ready || (self->finished && !self->ended && !self->config.live);
}

const uint8_t *cm_splitter_read(cm_splitter *self, cm_piece *piece)
{
    if (!self->ready && self->finished)
        refill_early(self);
    if (!self->ready)
        return NULL;
    memset(self->bytes + self->piece.length, 0, self->piece_bytes - self->piece.length);
    if (!self->started) {
        const uint32_t seed = self->piece.last ? 0 : self->config.stream_seed; // the CRC tells all
        self->piece.stream_id = cm_crc32(&self->crc, self->bytes, self->piece.length) ^ seed;
    }
    *piece = self->piece;
    self->piece.offset += self->piece.length;
    self->piece.length = 0;
    self->started = true;
    self->ended = piece->last;
    self->ready = false;
    return self->bytes;
}

const cm_splitter_status *cm_splitter_get_status(const cm_splitter *self)
{
    return &self->status;
}
