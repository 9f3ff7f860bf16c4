// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/schedule.h"

/** A longer step between PCRs, or one backwards, is a splice and not a pause. */
static const double LONGEST_STEP_S = 2;

static void append(cm_schedule *self, const uint8_t *packet, int lane)
{
    cm_scheduled_packet *entry = cm_schedule_at(self, self->end++);
    entry->lane = lane;
    memcpy(entry->bytes, packet, TS_PACKET_BYTES);
}

void cm_schedule_flush(cm_schedule *self)
{
    self->unpaced |= self->timed < self->end && !self->ticks_per_packet;
    for (; self->timed < self->end; self->timed++) {
        self->latest_ticks += self->timed ? self->ticks_per_packet : 0;
        cm_schedule_at(self, self->timed)->due_ticks = self->latest_ticks;
    }
}

static void follow_pcr(cm_schedule *self, const uint8_t *packet)
{
    const int64_t pcr = cm_ts_pcr(packet),
                  step = (pcr - self->last_pcr + 2 * TS_PCR_PERIOD) % TS_PCR_PERIOD;
    if (self->has_pcr && step > 0 && (double)step < LONGEST_STEP_S * TS_CLOCK_HZ)
        self->ticks_per_packet = (double)step / (double)(self->end - self->last_pcr_at);
    if (self->ticks_per_packet)
        cm_schedule_flush(self);
    self->has_pcr = true;
    self->pcr_pid = cm_ts_pid(packet);
    self->last_pcr = pcr;
    self->last_pcr_at = self->end;
}

void cm_schedule_add(cm_schedule *self, const uint8_t *packet, int lane)
{
    append(self, packet, lane);
    if (!self->unpaced && cm_ts_has_pcr(packet) &&
        (!self->has_pcr || cm_ts_pid(packet) == self->pcr_pid))
        follow_pcr(self, packet);
    if (self->unpaced || self->end - self->timed >= TS_SCHEDULE_PATIENCE) {
        cm_schedule_flush(self);
        self->has_pcr = false;
    }
}

void cm_schedule_add_at(cm_schedule *self, const uint8_t *packet, int lane, double due_ticks)
{
    append(self, packet, lane);
    cm_schedule_at(self, self->timed++)->due_ticks = self->latest_ticks = due_ticks;
}
