// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/pattern.h>

#include "core/error.h"
#include "core/memory.h"
#include "pattern/words.h"

#include <stdlib.h>

struct cm_pattern_source {
    size_t block_bytes;
    bool transport_stream;
    uint64_t offset;  // in the pattern
    size_t in_packet; // bytes so far
};

cm_status cm_pattern_source_create(size_t block_bytes, bool transport_stream,
                                   cm_pattern_source **source, cm_error *error)
{
    if (block_bytes < 1 || block_bytes > CM_PATTERN_MAX_BLOCK_BYTES)
        return CM_REFUSE(error, "block_bytes", "block_bytes must be 1 to %d",
                         CM_PATTERN_MAX_BLOCK_BYTES);
    cm_pattern_source *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->block_bytes = transport_stream ? PATTERN_PAYLOAD_BYTES : block_bytes;
    self->transport_stream = transport_stream;
    *source = self;
    return CM_OK;
}

void cm_pattern_source_destroy(cm_pattern_source *self)
{
    free(self);
}

static uint8_t header_byte(const cm_pattern_source *self)
{
    const uint8_t payload_only = 0x10, continuity = self->offset / PATTERN_PAYLOAD_BYTES % 16;
    const uint8_t header[] = {TS_SYNC_BYTE, PATTERN_PID >> 8, PATTERN_PID & 0xFF,
                              payload_only | continuity};
    return header[self->in_packet];
}

void cm_pattern_source_read(cm_pattern_source *self, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (self->transport_stream && self->in_packet < PATTERN_HEADER_BYTES)
            bytes[i] = header_byte(self);
        else
            bytes[i] = cm_pattern_byte(self->block_bytes, self->offset++);
        self->in_packet = (self->in_packet + 1) % TS_PACKET_BYTES;
    }
}
