// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * TMCC's flag wakes a television set, and the descriptor tells it which service to show (ARIB
 * TR-B14, volume 7, 7.9). A set reads a PMT again only if its version differs, so each start and
 * each end of the alarm adds one to that.
 */
#include "isdbt/alarm.h"

#include "transport/program.h"

enum {
    EMERGENCY_TAG = 0xFC,
    DESCRIPTOR_BYTES = 8,
    STARTED = 0xBF, // the start flag, the first level, and six ones
    ALL_AREAS = 0x34D,
    MOST_BODY_BYTES = TS_SECTION_BYTES - TS_SECTION_HEAD_BYTES - TS_SECTION_CRC_BYTES,
};

void cm_isdbt_alarm_set(cm_isdbt_alarm *self, bool on)
{
    if (self->changes % 2 != on)
        self->changes++;
}

/** Writes the new body into `room`. A PMT that is full, or has its own descriptor, stays. */
static void add_descriptor(cm_section *pmt, uint8_t *room)
{
    cm_cursor rest = pmt->body, found;
    const unsigned pcr_field = cm_cursor_number(&rest, 2);
    const size_t length = cm_cursor_number(&rest, 2) & 0xFFF;
    cm_cursor descriptors = {rest.bytes, length};
    if (length > rest.count || pmt->body.count + DESCRIPTOR_BYTES > MOST_BODY_BYTES ||
        cm_cursor_find_descriptor(&descriptors, EMERGENCY_TAG, &found))
        return;
    uint8_t *next = room;
    cm_put_field(&next, pcr_field, 2);
    cm_put_field(&next, 0xF000 | (length + DESCRIPTOR_BYTES), 2);
    cm_put_field(&next, EMERGENCY_TAG, 1);
    cm_put_field(&next, DESCRIPTOR_BYTES - 2, 1);
    cm_put_field(&next, pmt->id, 2);
    cm_put_field(&next, STARTED, 1);
    cm_put_field(&next, 2, 1); // the bytes of one area
    cm_put_field(&next, ALL_AREAS << 4 | 0xF, 2);
    memcpy(next, rest.bytes, rest.count);
    pmt->body = (cm_cursor){room, pmt->body.count + DESCRIPTOR_BYTES};
}

void cm_isdbt_alarm_rewrite(cm_isdbt_alarm *self, const uint8_t *packet, cm_packet_queue *out)
{
    const unsigned pid = cm_ts_pid(packet);
    uint8_t *counter = &self->counters[pid];
    if (!self->taken_over[pid])
        *counter = (cm_ts_counter(packet) + 16 - cm_ts_has_payload(packet)) % 16;
    self->taken_over[pid] = true;
    cm_packet_queue_add_pcr(out, packet, *counter);

    cm_section section;
    cm_section_reader_write(&self->reader, packet);
    while (cm_section_reader_read(&self->reader, &section)) {
        uint8_t room[MOST_BODY_BYTES];
        if (cm_section_is_pmt(&section)) {
            section.version += self->changes;
            if (self->changes % 2)
                add_descriptor(&section, room);
        }
        cm_packet_queue_add_section(out, &section, counter);
    }
}
