// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/intake.h"

#include "core/maths.h"
#include "core/memory.h"
#include "transport/aligner.h"
#include "transport/load.h"
#include "transport/schedule.h"

#include <stdlib.h>

struct cm_intake {
    cm_splitter_status *status;
    cm_schedule *schedule; // if it is live
    cm_pcr_clock clock;
    cm_load load;
    bool finished;
    size_t length; // of the packet in hand
    size_t sent;
    uint8_t packet[TS_PACKET_BYTES];
    cm_aligner aligner;
};

cm_intake *cm_intake_create(bool live, cm_splitter_status *status)
{
    cm_intake *self = cm_alloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->status = status;
    self->schedule = live ? cm_alloc(1, sizeof *self->schedule) : NULL;
    if (live && !self->schedule) {
        free(self);
        return NULL;
    }
    return self;
}

void cm_intake_destroy(cm_intake *self)
{
    if (self)
        free(self->schedule);
    free(self);
}

static void report(cm_intake *self, bool ended)
{
    self->status->bytes_skipped = self->aligner.bytes_skipped;
    self->status->excess_bit_rate = cm_load_excess_bit_rate(&self->load, ended);
}

static cm_pcr_step measure(cm_intake *self, const uint8_t *packet)
{
    const cm_pcr_step step = cm_pcr_clock_follow(&self->clock, packet);
    self->status->packets_found++;
    self->load.channel_bit_rate = self->status->bit_rate;
    self->load.packets++;
    cm_load_follow(&self->load, step);
    report(self, false);
    return step;
}

static void close_input(cm_intake *self)
{
    cm_aligner_finish(&self->aligner);
    report(self, true);
}

static void hold(cm_intake *self, const uint8_t *packet, size_t length)
{
    memcpy(self->packet, packet, length);
    self->length = length;
    self->sent = 0;
}

/** A file that ends inside a packet is sent as it is, so that it comes back the same. */
static void fetch_at_once(cm_intake *self)
{
    const uint8_t *packet =
        cm_aligner_read(&self->aligner, self->finished ? TS_ENDED : TS_MORE_FOLLOWS);
    if (packet) {
        measure(self, packet);
        hold(self, packet, TS_PACKET_BYTES);
    } else if (self->finished) {
        const size_t length = cm_aligner_take_stump(&self->aligner, &packet);
        if (length)
            hold(self, packet, length);
        close_input(self);
    }
}

static void schedule_packets(cm_intake *self, cm_supply supply)
{
    while (!cm_schedule_is_full(self->schedule)) {
        const uint8_t *packet = cm_aligner_read(&self->aligner, supply);
        if (!packet) {
            if (supply == TS_ENDED) {
                cm_schedule_flush(self->schedule);
                close_input(self);
            }
            return;
        }
        cm_schedule_add(self->schedule, packet, cm_ts_pid(packet) == TS_NULL_PID ? -1 : 0,
                        measure(self, packet));
    }
}

static void fetch_when_due(cm_intake *self, bool pad)
{
    cm_schedule *schedule = self->schedule;
    const double packet_s = pad ? 8.0 * TS_PACKET_BYTES / self->status->bit_rate : 0;
    schedule_packets(self, self->finished ? TS_ENDED : TS_PAUSED);
    cm_intake_advance(self, packet_s);
    while (schedule->first < schedule->timed &&
           cm_schedule_at(schedule, schedule->first)->due_ticks <= schedule->now_ticks) {
        const cm_scheduled_packet *next = cm_schedule_at(schedule, schedule->first++);
        if (next->lane == 0) {
            hold(self, next->bytes, TS_PACKET_BYTES);
            return;
        }
    }
    schedule_packets(self, self->finished ? TS_ENDED : TS_PAUSED); // into the room of null packets
    if (pad && (!self->finished || schedule->first < schedule->end)) {
        uint8_t filler[TS_PACKET_BYTES];
        cm_null_packet(filler);
        hold(self, filler, TS_PACKET_BYTES);
    }
}

size_t cm_intake_write(cm_intake *self, const uint8_t *bytes, size_t count)
{
    size_t taken = 0, more;
    do {
        more = cm_aligner_write(&self->aligner, bytes + taken, count - taken);
        taken += more;
        if (self->schedule)
            schedule_packets(self, TS_MORE_FOLLOWS);
        else if (self->sent == self->length)
            fetch_at_once(self);
    } while (more && taken < count);
    return taken;
}

void cm_intake_finish(cm_intake *self)
{
    self->finished = true;
}

void cm_intake_advance(cm_intake *self, double seconds)
{
    if (self->schedule)
        cm_schedule_advance(self->schedule, seconds * TS_CLOCK_HZ);
}

size_t cm_intake_read(cm_intake *self, uint8_t *bytes, size_t capacity, bool pad)
{
    for (size_t done = 0;;) {
        if (self->sent == self->length && !self->schedule)
            fetch_at_once(self);
        else if (self->sent == self->length)
            fetch_when_due(self, pad && done < capacity);
        const size_t count = CM_MIN(self->length - self->sent, capacity - done);
        if (!count)
            return done;
        memcpy(bytes + done, self->packet + self->sent, count);
        self->sent += count;
        done += count;
    }
}

bool cm_intake_holds_more(const cm_intake *self)
{
    return self->sent < self->length ||
           (self->schedule && self->schedule->first < self->schedule->end);
}
