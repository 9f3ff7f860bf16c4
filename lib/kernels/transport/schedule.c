// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A live sender sends each packet when it is due, or as soon as it can if it is late. So a file
 * keeps its pace, and what a stalled source delivers afterwards catches up.
 *
 * A source that runs in real time needs no pacing, and whatever it delivers early would only wait.
 * It shows itself by never filling the queue, and by bringing about a second of stream in a second.
 * The sender's time is then set so that the earliest of its packets would have been just due.
 */
#include "transport/schedule.h"

#include "core/maths.h"

/** Long enough for several PCRs, which are at most 0.1 s apart. */
static const double WATCH_S = 0.5;

/** A source that brings this many seconds of stream in a second is no live one, or catches up. */
static const double FASTEST_LIVE_PACE = 1.5;

/** A source whose packets are all later than this has lost time for good. */
static const double LOST_TIME_S = 0.5;

/** The two clocks may differ by this much. Following so slowly hides it from a receiver's loop. */
static const double MOST_DRIFT = 100e-6;

static void append(cm_schedule *self, const uint8_t *packet, int lane)
{
    cm_scheduled_packet *entry = cm_schedule_at(self, self->end++);
    entry->lane = lane;
    memcpy(entry->bytes, packet, TS_PACKET_BYTES);
    self->watch.held_back |= cm_schedule_is_full(self);
}

static void time_the_rest(cm_schedule *self, double ticks_per_packet)
{
    for (; self->timed < self->end; self->timed++) {
        self->latest_ticks += self->timed ? ticks_per_packet : 0;
        cm_schedule_at(self, self->timed)->due_ticks = self->latest_ticks;
    }
}

void cm_schedule_flush(cm_schedule *self)
{
    self->unpaced |= self->timed < self->end && !self->ticks_per_packet;
    time_the_rest(self, self->ticks_per_packet);
}

static void watch_arrival(cm_schedule *self)
{
    cm_source_watch *watch = &self->watch;
    const double lead = self->latest_ticks - self->now_ticks;
    watch->most_lead_ticks = watch->has_lead ? CM_MAX(watch->most_lead_ticks, lead) : lead;
    watch->has_lead = true;
}

static void follow_pcr(cm_schedule *self, cm_pcr_step step)
{
    if (step.ticks > 0) {
        self->ticks_per_packet = step.ticks / (double)step.packets;
        if (self->timed > self->after_pcr) // some did not wait for this PCR
            self->latest_ticks =
                self->pcr_ticks + self->ticks_per_packet * (double)(self->timed - self->after_pcr);
    } else { // a new time base begins no earlier than now
        self->latest_ticks = CM_MAX(self->latest_ticks, self->now_ticks);
    }
    if (self->ticks_per_packet)
        cm_schedule_flush(self);
    self->pcr_ticks = self->latest_ticks;
    self->after_pcr = self->end;
    watch_arrival(self);
}

void cm_schedule_add(cm_schedule *self, const uint8_t *packet, int lane, cm_pcr_step step)
{
    append(self, packet, lane);
    if (step.has_pcr && !self->unpaced)
        follow_pcr(self, step);
    if (self->unpaced || self->end - self->timed >= TS_CLOCK_PATIENCE)
        cm_schedule_flush(self);
}

void cm_schedule_add_at(cm_schedule *self, const uint8_t *packet, int lane, double due_ticks)
{
    append(self, packet, lane);
    cm_schedule_at(self, self->timed++)->due_ticks = self->latest_ticks = due_ticks;
    watch_arrival(self);
}

static void follow_source(cm_schedule *self)
{
    const cm_source_watch *watch = &self->watch;
    const double brought = self->latest_ticks - watch->first_ticks, lead = watch->most_lead_ticks;
    if (!watch->has_lead || watch->held_back || brought > FASTEST_LIVE_PACE * watch->elapsed_ticks)
        return;
    if (lead > 0 || lead < -LOST_TIME_S * TS_CLOCK_HZ)
        self->now_ticks += lead;
    else
        self->now_ticks += CM_MAX(lead, -MOST_DRIFT * watch->elapsed_ticks);
}

void cm_schedule_advance(cm_schedule *self, double ticks)
{
    self->now_ticks += ticks;
    self->watch.elapsed_ticks += ticks;
    if (self->watch.elapsed_ticks >= WATCH_S * TS_CLOCK_HZ) {
        follow_source(self);
        self->watch = (cm_source_watch){.first_ticks = self->latest_ticks};
    }
    if (self->now_ticks >= self->latest_ticks)
        time_the_rest(self, 0);
}
