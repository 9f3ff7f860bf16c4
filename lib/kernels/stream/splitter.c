// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/stream.h>

#include "core/crc32.h"
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

struct cm_splitter {
    cm_crc32_tables crc;
    size_t capacity;
    size_t piece_bytes;
    cm_piece piece; // being filled
    bool ready;
    bool finished;
    uint8_t bytes[];
};

cm_status cm_splitter_create(size_t piece_bytes, bool transport_stream, cm_splitter **splitter,
                             cm_error *error)
{
    if (piece_bytes < 1 || piece_bytes > CM_STREAM_MAX_PIECE_BYTES)
        return CM_INVALID(error, "piece_bytes must be 1 to %d", CM_STREAM_MAX_PIECE_BYTES);
    cm_splitter *self = cm_alloc(1, sizeof *self + piece_bytes);
    if (!self)
        return cm_out_of_memory(error);
    cm_crc32_init(&self->crc);
    self->capacity = self->piece_bytes = piece_bytes;
    self->piece.transport_stream = transport_stream;
    *splitter = self;
    return CM_OK;
}

void cm_splitter_destroy(cm_splitter *self)
{
    free(self);
}

void cm_splitter_resize(cm_splitter *self, size_t piece_bytes)
{
    self->piece_bytes = CM_MIN(CM_MAX(piece_bytes, CM_MAX(self->piece.length, 1)), self->capacity);
}

bool cm_splitter_has_output(const cm_splitter *self)
{
    return self->ready;
}

size_t cm_splitter_write(cm_splitter *self, const uint8_t *bytes, size_t count)
{
    if (self->finished || !count)
        return 0;
    const size_t taken = CM_MIN(count, self->piece_bytes - self->piece.length);
    memcpy(self->bytes + self->piece.length, bytes, taken);
    self->piece.length += taken;
    self->ready |= taken < count;
    return taken;
}

void cm_splitter_finish(cm_splitter *self)
{
    if (!self->finished)
        self->finished = self->ready = self->piece.last = true;
}

const uint8_t *cm_splitter_read(cm_splitter *self, cm_piece *piece)
{
    if (!self->ready)
        return NULL;
    memset(self->bytes + self->piece.length, 0, self->piece_bytes - self->piece.length);
    if (self->piece.offset == 0)
        self->piece.stream_id = cm_crc32(&self->crc, self->bytes, self->piece.length);
    *piece = self->piece;
    self->piece.offset += self->piece.length;
    self->piece.length = 0;
    self->ready = false;
    return self->bytes;
}
