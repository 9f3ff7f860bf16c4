// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/burst.h>

#include "core/bytes.h"
#include "core/crc32.h"
#include "core/error.h"
#include "core/memory.h"
#include "scrambler/sequence.h"

#include <stdlib.h>
#include <string.h>

enum { PLACE_BYTES = 11, CRC_BYTES = 4, SCRAMBLER_STARTS = 256 };
enum { FLAG_LAST = 1, FLAG_TRANSPORT_STREAM = 2, FLAG_LIVE = 4 };

struct cm_burst_packer {
    cm_crc32_tables crc;
    uint16_t sequence;
    uint8_t scrambler[CM_BURST_MAX_PAYLOAD_BYTES + SCRAMBLER_STARTS];
};

cm_status cm_burst_packer_create(cm_burst_packer **packer, cm_error *error)
{
    cm_burst_packer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    cm_crc32_init(&self->crc);
    cm_scrambler_sequence(self->scrambler, sizeof self->scrambler);
    *packer = self;
    return CM_OK;
}

void cm_burst_packer_destroy(cm_burst_packer *self)
{
    free(self);
}

/** The start moves with the sequence number, so that equal packets make no spectral lines. */
static void scramble(const cm_burst_packer *self, const cm_burst_header *header,
                     uint8_t *restrict payload)
{
    const uint8_t *sequence = self->scrambler + header->sequence % SCRAMBLER_STARTS;
    for (size_t i = 0, count = header->bytes; i < count; i++)
        payload[i] ^= sequence[i];
}

/** It covers the header's fields too, whose own check is short. */
static uint32_t check_of(const cm_burst_packer *self, const cm_burst_header *header,
                         const uint8_t *payload)
{
    return cm_crc32(&self->crc, payload, header->bytes - CRC_BYTES) ^
           ((header->piece ? 1u << 16 : 0) | header->sequence);
}

cm_burst_header cm_burst_pack(cm_burst_packer *self, const cm_piece *piece, const uint8_t *data,
                              size_t count, uint8_t *payload)
{
    const cm_burst_header header = {.sequence = self->sequence++,
                                    .piece = piece,
                                    .bytes = (piece ? PLACE_BYTES : 0) + count + CRC_BYTES};
    uint8_t *cursor = payload;
    if (piece) {
        cm_put_field(&cursor,
                     (piece->last ? FLAG_LAST : 0) |
                         (piece->transport_stream ? FLAG_TRANSPORT_STREAM : 0) |
                         (piece->live ? FLAG_LIVE : 0),
                     1);
        cm_put_field(&cursor, piece->stream_id, 4);
        cm_put_field(&cursor, piece->offset, 6);
    }
    if (count)
        memcpy(cursor, data, count);
    cursor += count;
    cm_put_field(&cursor, check_of(self, &header, payload), CRC_BYTES);
    scramble(self, &header, payload);
    return header;
}

const uint8_t *cm_burst_unpack(const cm_burst_packer *self, const cm_burst_header *header,
                               uint8_t *payload, cm_piece *piece)
{
    const size_t overhead = (header->piece ? PLACE_BYTES : 0) + CRC_BYTES;
    if (header->bytes < overhead || header->bytes > overhead + CM_BURST_MAX_DATA_BYTES)
        return NULL;
    scramble(self, header, payload);
    const uint8_t *cursor = payload + header->bytes - CRC_BYTES;
    if (cm_get_field(&cursor, CRC_BYTES) != check_of(self, header, payload))
        return NULL;
    *piece = (cm_piece){.length = header->bytes - overhead, .last = true};
    cursor = payload;
    if (header->piece) {
        const uint64_t flags = cm_get_field(&cursor, 1);
        piece->last = flags & FLAG_LAST;
        piece->transport_stream = flags & FLAG_TRANSPORT_STREAM;
        piece->live = flags & FLAG_LIVE;
        piece->stream_id = (uint32_t)cm_get_field(&cursor, 4);
        piece->offset = cm_get_field(&cursor, 6);
    }
    return cursor;
}
