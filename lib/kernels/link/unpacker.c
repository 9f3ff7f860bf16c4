// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Decides which blocks of a decoded frame are good, and hands each stream's bytes to its joiner.
 *
 * There are two witnesses: the CRC of the stream's part of the frame, and each block's verdict from
 * its code. If the CRC holds, all blocks are good. If it fails, or was lost with the frame's head,
 * the doubtful and failed blocks are lost. If it fails and no block admits to it, all are lost.
 */
#include "core/crc32.h"
#include "core/error.h"
#include "core/memory.h"
#include "link/profiles.h"

#include <stdlib.h>
#include <string.h>

enum { STREAMS = CM_LINK_STREAMS };

struct cm_link_unpacker {
    cm_crc32_tables crc;
    cm_joiner *joiners[STREAMS];
    cm_link_unpacker_status status;
    uint8_t lost[CM_LINK_MAX_FRAME_BYTES]; // a flag for each byte
};

cm_status cm_link_unpacker_create(cm_link_unpacker **unpacker, cm_error *error)
{
    cm_link_unpacker *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    for (int stream = 0; stream < STREAMS; stream++) {
        if (cm_joiner_create(CM_LINK_MAX_FRAME_BYTES, &self->joiners[stream], error) != CM_OK) {
            cm_link_unpacker_destroy(self);
            return CM_ENOMEM;
        }
        self->status.streams[stream].bytes = cm_joiner_get_totals(self->joiners[stream]);
    }
    cm_crc32_init(&self->crc);
    *unpacker = self;
    return CM_OK;
}

void cm_link_unpacker_destroy(cm_link_unpacker *self)
{
    for (int stream = 0; self && stream < STREAMS; stream++)
        cm_joiner_destroy(self->joiners[stream]);
    free(self);
}

static cm_status unpack_part(cm_link_unpacker *self, int stream, const cm_link_part *part,
                             size_t block_bytes, const uint8_t *payload, const cm_verdict *verdicts)
{
    const size_t length = part->piece.length, blocks = (length + block_bytes - 1) / block_bytes;
    const bool intact = part->has_crc && cm_crc32(&self->crc, payload, length) == part->crc;

    // If no block owns up to a wrong CRC, a verdict is wrong, and it could be any of them.
    bool explained = !part->has_crc, damaged = false;
    for (size_t b = 0; b < blocks; b++)
        explained |= verdicts[b] > CM_CORRECTED;

    cm_link_stream_totals *totals = &self->status.streams[stream];
    for (size_t b = 0; b < blocks; b++) {
        const bool lost = !intact && (!explained || verdicts[b] > CM_CORRECTED);
        memset(self->lost + b * block_bytes, lost, block_bytes);
        if (lost)
            totals->blocks_failed++;
        else if (verdicts[b] == CM_CLEAN)
            totals->blocks_good++;
        else
            totals->blocks_corrected++;
        damaged |= lost;
    }
    if (damaged)
        totals->frames_failed++;
    else
        totals->frames_good++;
    totals->transport_stream = part->piece.transport_stream;
    return cm_joiner_write(self->joiners[stream], &part->piece, payload, self->lost);
}

cm_status cm_link_unpacker_write(cm_link_unpacker *self, const cm_link_frame *frame)
{
    const cm_link_service *service = &frame->service;
    const cm_link_shape shape = cm_link_shape_of(&service->layout);
    self->status.layout = service->layout;
    memcpy(self->status.user_bytes, service->user_bytes, CM_LINK_USER_BYTES);
    for (int stream = 0; stream < STREAMS; stream++) {
        const cm_link_part *part = &service->parts[stream];
        if (part->piece.length > shape.bytes[stream] ||
            (!part->idle && unpack_part(self, stream, part,
                                        cm_link_coding_of(&service->layout, stream).block_bytes,
                                        frame->payload + stream * shape.bytes[0],
                                        frame->verdicts + stream * shape.blocks[0]) != CM_OK))
            return CM_EINVAL;
    }
    return CM_OK;
}

void cm_link_unpacker_finish(cm_link_unpacker *self)
{
    for (int stream = 0; stream < STREAMS; stream++)
        cm_joiner_finish(self->joiners[stream]);
}

size_t cm_link_unpacker_read(cm_link_unpacker *self, unsigned stream, uint8_t *bytes,
                             size_t capacity)
{
    return stream < STREAMS ? cm_joiner_read(self->joiners[stream], bytes, capacity) : 0;
}

size_t cm_link_unpacker_datagram_bytes(const cm_link_unpacker *self, unsigned stream)
{
    return stream < STREAMS ? cm_joiner_datagram_bytes(self->joiners[stream]) : 0;
}

bool cm_link_unpacker_has_output(const cm_link_unpacker *self)
{
    return cm_joiner_has_output(self->joiners[0]) || cm_joiner_has_output(self->joiners[1]);
}

const cm_link_unpacker_status *cm_link_unpacker_get_status(const cm_link_unpacker *self)
{
    return &self->status;
}
