// SPDX-License-Identifier: GPL-3.0-or-later
#include "stream/delivery.h"

#include "core/maths.h"

enum { PACKET_HEADER_BYTES = 4 };

void cm_delivery_init(cm_delivery *self)
{
    self->totals.lost_ranges = self->ranges;
    cm_crc32_init(&self->datagrams.crc);
}

static void account(cm_delivery *self, size_t count, bool lost)
{
    cm_joiner_totals *totals = &self->totals;
    if (!lost) {
        totals->bytes_good += count;
        return;
    }
    const uint64_t start = totals->bytes_good + totals->bytes_lost;
    totals->bytes_lost += count;
    if (totals->lost_range_count && self->ranges[totals->lost_range_count - 1].end == start)
        self->ranges[totals->lost_range_count - 1].end += count;
    else if (totals->lost_range_count < CM_STREAM_MAX_LOST_RANGES)
        self->ranges[totals->lost_range_count++] = (cm_byte_range){start, start + count};
}

static void copy_or_clear(uint8_t *out, const uint8_t *bytes, size_t count)
{
    if (bytes)
        memcpy(out, bytes, count);
    else
        memset(out, 0, count);
}

size_t cm_delivery_file(cm_delivery *self, const uint8_t *bytes, size_t count, uint8_t *out)
{
    copy_or_clear(out, bytes, count);
    account(self, count, !bytes);
    return count;
}

void cm_delivery_release_packet(cm_delivery *self)
{
    cm_held_packet *packet = &self->packet;
    if (packet->header_lost)
        cm_null_packet(packet->bytes);
    if (packet->damaged)
        packet->bytes[1] |= TS_ERROR_BIT;
    account(self, packet->length, packet->damaged);
    packet->unread = packet->length;
    packet->damaged = packet->header_lost = false;
}

size_t cm_delivery_packets(cm_delivery *self, const uint8_t *bytes, size_t count)
{
    cm_held_packet *packet = &self->packet;
    count = CM_MIN(count, TS_PACKET_BYTES - packet->length);
    copy_or_clear(packet->bytes + packet->length, bytes, count);
    packet->damaged |= !bytes;
    packet->header_lost |= !bytes && packet->length < PACKET_HEADER_BYTES;
    packet->length += count;
    if (packet->length == TS_PACKET_BYTES)
        cm_delivery_release_packet(self);
    return count;
}

size_t cm_delivery_abandon_packet(cm_delivery *self)
{
    const bool begun = self->packet.length && !self->packet.unread;
    return begun ? cm_delivery_packets(self, NULL, TS_PACKET_BYTES) : 0;
}

size_t cm_delivery_datagrams(cm_delivery *self, const uint8_t *bytes, size_t count)
{
    if (bytes) {
        count = cm_datagram_reader_write(&self->datagrams, bytes, count);
    } else {
        cm_datagram_reader_break(&self->datagrams);
        self->totals.bytes_skipped += count;
    }
    self->totals.bytes_good += self->datagrams.length;
    self->totals.datagrams_good = self->datagrams.found;
    self->totals.datagrams_lost = self->datagrams.missing;
    return count;
}

bool cm_delivery_has_output(const cm_delivery *self)
{
    return self->packet.unread || self->datagrams.length;
}

size_t cm_delivery_read(cm_delivery *self, uint8_t *bytes, size_t capacity)
{
    cm_held_packet *packet = &self->packet;
    cm_datagram_reader *datagrams = &self->datagrams;
    if (packet->unread) {
        const size_t count = CM_MIN(packet->unread, capacity);
        memcpy(bytes, packet->bytes + packet->length - packet->unread, count);
        packet->unread -= count;
        if (!packet->unread)
            packet->length = 0;
        return count;
    }
    const size_t count = CM_MIN(datagrams->length, capacity);
    memcpy(bytes, datagrams->datagram, count);
    datagrams->datagram += count;
    datagrams->length -= count;
    return count;
}
