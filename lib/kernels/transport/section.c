// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A packet in which a section begins says so, and its first byte counts the bytes that still belong
 * to the section before. Continuity counters are not checked: a section with a packet too few or
 * too many fails its CRC.
 */
#include "transport/section.h"

#include "core/maths.h"

enum { LENGTH_END = 3, STUFFING = 0xFF, LONG_FORM = 0x80 };

uint32_t cm_table_crc(const uint8_t *bytes, size_t count)
{
    uint32_t crc = ~0u;
    for (size_t i = 0; i < count; i++) {
        crc ^= (uint32_t)bytes[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? 0x04C11DB7 : 0);
    }
    return crc;
}

static cm_cursor payload_of(const uint8_t *packet)
{
    if (packet[1] & TS_ERROR_BIT || cm_ts_is_scrambled(packet) || !cm_ts_has_payload(packet))
        return (cm_cursor){0};
    cm_cursor payload = {packet + TS_HEADER_BYTES, TS_PACKET_BYTES - TS_HEADER_BYTES};
    if (cm_ts_has_adaptation(packet))
        cm_cursor_string(&payload);
    return payload;
}

/** The PID takes over the gatherer that was given out longest ago. */
static void assign_gatherer(cm_section_reader *self, unsigned pid)
{
    const size_t number = self->next_gatherer;
    cm_section_gatherer *gatherer = &self->gatherers[number];
    if (self->gatherer_of_pid[gatherer->pid] == number + 1)
        self->gatherer_of_pid[gatherer->pid] = 0;
    gatherer->pid = pid;
    gatherer->filled = 0;
    self->gatherer_of_pid[pid] = (uint8_t)(number + 1);
    self->next_gatherer = (number + 1) % TS_GATHERERS;
}

void cm_section_reader_write(cm_section_reader *self, const uint8_t *packet)
{
    const unsigned pid = cm_ts_pid(packet);
    self->continued = payload_of(packet);
    self->begun = (cm_cursor){0};
    if (packet[1] & TS_UNIT_START_BIT) {
        self->begun = self->continued;
        self->continued = cm_cursor_string(&self->begun);
    }
    if (self->begun.count && !self->gatherer_of_pid[pid] && pid != TS_NULL_PID &&
        (pid == TS_PAT_PID || pid == TS_NIT_PID || pid == TS_SDT_PID ||
         self->begun.bytes[0] == TS_PMT))
        assign_gatherer(self, pid);
    const size_t number = self->gatherer_of_pid[pid];
    self->current = number ? &self->gatherers[number - 1] : NULL;
}

/** False if `from` ends before the gatherer holds so many bytes. */
static bool fill_up(cm_section_gatherer *gatherer, cm_cursor *from, size_t total)
{
    while (gatherer->filled < total && from->count)
        gatherer->bytes[gatherer->filled++] = (uint8_t)cm_cursor_number(from, 1);
    return gatherer->filled >= total;
}

/** True if the bytes complete an intact section. */
static bool gather(cm_section_gatherer *gatherer, cm_cursor *from, cm_section *section)
{
    const uint8_t *bytes = gatherer->bytes;
    if (!fill_up(gatherer, from, LENGTH_END))
        return false;
    const size_t length = LENGTH_END + ((bytes[1] & 0xFu) << 8 | bytes[2]);
    const size_t overhead = TS_SECTION_HEAD_BYTES + TS_SECTION_CRC_BYTES;
    if (length > TS_SECTION_BYTES) {
        gatherer->filled = from->count = 0;
        return false;
    }
    if (!fill_up(gatherer, from, length))
        return false;
    gatherer->filled = 0;
    if (length < overhead || !(bytes[1] & LONG_FORM) || cm_table_crc(bytes, length))
        return false;
    *section = (cm_section){.pid = gatherer->pid,
                            .table = bytes[0],
                            .id = (unsigned)bytes[3] << 8 | bytes[4],
                            .version = bytes[5] >> 1 & 31,
                            .pending = !(bytes[5] & 1),
                            .number = bytes[6],
                            .last_number = bytes[7],
                            .body = {bytes + TS_SECTION_HEAD_BYTES, length - overhead}};
    return true;
}

bool cm_section_reader_read(cm_section_reader *self, cm_section *section)
{
    cm_section_gatherer *gatherer = self->current;
    if (!gatherer)
        return false;
    cm_cursor continued = cm_cursor_take(&self->continued, self->continued.count);
    if (gatherer->filled && gather(gatherer, &continued, section))
        return true;
    while (self->begun.count && self->begun.bytes[0] != STUFFING) {
        gatherer->filled = 0;
        if (gather(gatherer, &self->begun, section))
            return true;
    }
    return false;
}

void cm_packet_queue_add(cm_packet_queue *self, const uint8_t *packet)
{
    if (self->count < TS_QUEUED_PACKETS)
        memcpy(self->packets[(self->oldest + self->count++) % TS_QUEUED_PACKETS], packet,
               TS_PACKET_BYTES);
}

/** Returns its length. */
static size_t write_section(const cm_section *section, uint8_t *bytes)
{
    const size_t length = TS_SECTION_HEAD_BYTES + section->body.count + TS_SECTION_CRC_BYTES;
    const unsigned flags = section->table < TS_NIT ? 0xB000 : 0xF000;
    uint8_t *next = bytes;
    cm_put_field(&next, section->table, 1);
    cm_put_field(&next, flags | (length - LENGTH_END), 2);
    cm_put_field(&next, section->id, 2);
    cm_put_field(&next, 0xC0 | section->version % 32 << 1 | !section->pending, 1);
    cm_put_field(&next, section->number, 1);
    cm_put_field(&next, section->last_number, 1);
    memcpy(next, section->body.bytes, section->body.count);
    next += section->body.count;
    cm_put_field(&next, cm_table_crc(bytes, length - TS_SECTION_CRC_BYTES), TS_SECTION_CRC_BYTES);
    return length;
}

void cm_packet_queue_add_section(cm_packet_queue *self, const cm_section *section, uint8_t *counter)
{
    const size_t room = TS_PACKET_BYTES - TS_HEADER_BYTES;
    uint8_t payload[1 + TS_SECTION_BYTES] = {0}; // nothing of an earlier section comes first
    const size_t length = 1 + write_section(section, payload + 1);
    for (size_t done = 0; done < length; done += room) {
        uint8_t packet[TS_PACKET_BYTES], *next = packet + 1;
        *counter = (*counter + 1) % 16;
        cm_null_packet(packet);
        cm_put_field(&next, (done ? 0 : TS_UNIT_START_BIT << 8) | section->pid, 2);
        packet[3] |= *counter;
        memcpy(packet + TS_HEADER_BYTES, payload + done, CM_MIN(room, length - done));
        cm_packet_queue_add(self, packet);
    }
}

void cm_packet_queue_add_pcr(cm_packet_queue *self, const uint8_t *packet, uint8_t counter)
{
    if (!cm_ts_has_pcr(packet))
        return;
    uint8_t bare[TS_PACKET_BYTES];
    cm_ts_pcr_packet(bare, cm_ts_pid(packet), counter, cm_ts_pcr(packet),
                     cm_ts_is_discontinuous(packet));
    cm_packet_queue_add(self, bare);
}

bool cm_packet_queue_take(cm_packet_queue *self, uint8_t *packet)
{
    if (!self->count)
        return false;
    memcpy(packet, self->packets[self->oldest], TS_PACKET_BYTES);
    self->oldest = (self->oldest + 1) % TS_QUEUED_PACKETS;
    self->count--;
    return true;
}
