// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/packet_reader.h"

#include "core/maths.h"

size_t cm_packet_reader_write(cm_packet_reader *self, const uint8_t *bytes, size_t count)
{
    self->end -= self->start;
    memmove(self->bytes, self->bytes + self->start, self->end);
    self->start = 0;
    count = CM_MIN(count, sizeof self->bytes - self->end);
    if (count)
        memcpy(self->bytes + self->end, bytes, count);
    self->end += count;
    return count;
}

static bool in_step(const cm_packet_reader *self, size_t start, size_t size)
{
    for (size_t at = start; at < self->end; at += size)
        if (self->bytes[at] != TS_SYNC_BYTE)
            return false;
    return start + (start ? 3 : 1) * size <= self->end;
}

static void probe(cm_packet_reader *self)
{
    for (size_t start = 0; start < TS_LONG_PACKET_BYTES; start++) {
        for (size_t size = TS_PACKET_BYTES; size <= TS_LONG_PACKET_BYTES; size += 16) {
            if (in_step(self, start, size)) {
                self->offset = self->start = start;
                self->packet_bytes = size;
                return;
            }
        }
    }
    self->failed = true;
}

const uint8_t *cm_packet_reader_read(cm_packet_reader *self, bool ended)
{
    if (!self->packet_bytes && (self->end == sizeof self->bytes || (ended && self->end)))
        probe(self);
    if (!self->packet_bytes || self->end - self->start < self->packet_bytes)
        return NULL;
    const uint8_t *packet = self->bytes + self->start;
    self->failed = *packet != TS_SYNC_BYTE;
    if (self->failed)
        return NULL;
    self->start += self->packet_bytes;
    self->offset += self->packet_bytes;
    return packet;
}
