// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The multiplexer's output. A slot takes the first of these that there is: a one-seg PCR whose
 * fixed slot it is, a PMT that was rewritten for the alarm, the oldest packet of its lane if that
 * is due, and a null packet.
 */
#include "isdbt/multiplexer.h"

#include "core/error.h"
#include "core/maths.h"

/** Video decoders usually hold 0.7 s, so a burst that is later than this would be seen. */
static const double LATEST_S = 0.5;

/** A layer that is so far behind gives up all of a frame's one-seg PCRs but the first. */
static const double THINNING_S = 0.25;

void cm_isdbt_multiplexer_set_alarm(cm_isdbt_multiplexer *self, bool alarm)
{
    cm_isdbt_alarm_set(&self->alarm, alarm);
}

static int next_lane(const cm_isdbt_multiplexer *self)
{
    const int layer = (int)self->plan.order[self->slot % self->plan.shape.slots];
    return layer == CM_ISDBT_NO_LAYER ? IIP_LANE : layer;
}

static bool has_rewritten_packets(const cm_isdbt_multiplexer *self)
{
    size_t count = 0;
    for (unsigned i = 0; i < self->plan.shape.layer_count; i++)
        count += self->rewritten[i].count;
    return count > 0;
}

/** Unless it is live, a slot can be filled once no packet that is still to come could claim it. */
bool cm_isdbt_multiplexer_has_output(const cm_isdbt_multiplexer *self)
{
    const cm_schedule *schedule = &self->schedule;
    const int lane = next_lane(self);
    if (cm_multiplexer_failed(self))
        return false;
    if (self->finished && has_rewritten_packets(self))
        return true;
    if (self->live)
        return !self->finished || schedule->first < schedule->end;
    if (!self->router.settled && !self->finished)
        return false;
    if (schedule->latest_ticks > (double)self->slot * self->slot_ticks)
        return true;
    return schedule->first < schedule->timed &&
           (self->finished || cm_schedule_is_full(schedule) || lane == IIP_LANE ||
            self->heads[lane] < schedule->timed);
}

/** The stream's time at the next slot. */
static double next_slot_ticks(cm_isdbt_multiplexer *self)
{
    if (!self->live)
        return (double)self->slot * self->slot_ticks;
    cm_multiplexer_schedule_packets(self, TS_PAUSED);
    cm_schedule_advance(&self->schedule, self->slot ? self->slot_ticks : 0);
    cm_multiplexer_find_heads(self);
    return self->schedule.now_ticks;
}

static void give_up(cm_isdbt_multiplexer *self, int layer, double now_ticks)
{
    const cm_load_span worst = self->loads[layer].worst;
    const double bit_rate = worst.seconds > 0 ? worst.bits / worst.seconds : 0;
    cm_error_set(
        &self->status.error, "",
        "the stream does not fit: after %.1f s at %.3f Mbit/s, layer %c (%.3f Mbit/s) is %.1f s "
        "behind; lower the stream's rate or give the layer more",
        now_ticks / TS_CLOCK_HZ, bit_rate / 1e6, 'A' + layer, self->status.bit_rates[layer] / 1e6,
        LATEST_S);
}

/** The lane's next packet, or NULL. */
static cm_scheduled_packet *head_of(cm_isdbt_multiplexer *self, int lane)
{
    const uint64_t number = self->heads[lane];
    return number < self->schedule.timed ? cm_schedule_at(&self->schedule, number) : NULL;
}

static void pass_head(cm_isdbt_multiplexer *self, int lane)
{
    head_of(self, lane)->lane = CM_ISDBT_NO_LAYER;
    cm_multiplexer_find_heads(self);
    cm_multiplexer_schedule_packets(self, TS_MORE_FOLLOWS);
}

static double late_ticks(cm_isdbt_multiplexer *self, int lane, double now_ticks)
{
    const cm_scheduled_packet *head = head_of(self, lane);
    return head && !self->schedule.unpaced ? now_ticks - head->due_ticks : 0;
}

/** The clock that gives the PCRs of this PID, or NULL if they pass as they come. */
static cm_isdbt_oneseg_clock *oneseg_clock_of(cm_isdbt_multiplexer *self, unsigned pid)
{
    if (self->status.broadcast_stream || self->schedule.unpaced || pid == TS_NULL_PID)
        return NULL;
    for (size_t i = 0; i < ISDBT_ONESEG_SERVICES; i++)
        if (self->router.pcr_pids[i] == pid)
            return &self->oneseg_clocks[i];
    return NULL;
}

/**
 * Passes over the next slot's packet if it needs no slot: a bare one-seg PCR, or a broadcast
 * stream's null packet whose slot a longer PMT has taken.
 */
static bool skip_needless_packet(cm_isdbt_multiplexer *self)
{
    const int lane = next_lane(self);
    cm_scheduled_packet *head = head_of(self, lane);
    if (!head)
        return false;
    const unsigned pid = cm_ts_pid(head->bytes);
    cm_isdbt_oneseg_clock *clock = oneseg_clock_of(self, pid);
    if (clock && !cm_ts_has_payload(head->bytes))
        cm_isdbt_oneseg_clock_take(clock, head->bytes, head->due_ticks);
    else if (pid != TS_NULL_PID || head->due_ticks >= (double)self->slot * self->slot_ticks)
        return false;
    pass_head(self, lane);
    return true;
}

/** In each part of the frame, layer A's n-th slot is for the PCR of the n-th one-seg service. */
static bool give_oneseg_pcr(cm_isdbt_multiplexer *self, uint8_t *slot, double now_ticks)
{
    const size_t service = self->layer_a_slots++;
    if (service >= ISDBT_ONESEG_SERVICES)
        return false;
    const unsigned pid = self->router.pcr_pids[service];
    cm_isdbt_oneseg_clock *clock = &self->oneseg_clocks[service];
    if (clock != oneseg_clock_of(self, pid) || !clock->running)
        return false;
    const bool first_part = self->slot % self->plan.shape.slots < self->part_slots;
    if (!first_part && late_ticks(self, 0, now_ticks) > THINNING_S * TS_CLOCK_HZ)
        return false;
    cm_isdbt_oneseg_clock_give(clock, slot, pid, now_ticks);
    return true;
}

static bool take_due_packet(cm_isdbt_multiplexer *self, int lane, uint8_t *slot, double now_ticks)
{
    const cm_scheduled_packet *head = head_of(self, lane);
    const double late = late_ticks(self, lane, now_ticks);
    if (!head || late < -self->slot_ticks / 2)
        return false;
    if (late > LATEST_S * TS_CLOCK_HZ && !self->live && lane != IIP_LANE)
        give_up(self, lane, now_ticks);
    memcpy(slot, head->bytes, TS_PACKET_BYTES);
    cm_isdbt_oneseg_clock *clock = oneseg_clock_of(self, cm_ts_pid(slot));
    if (clock)
        cm_isdbt_oneseg_clock_take(clock, slot, head->due_ticks);
    else if (llround(late) && cm_ts_has_pcr(slot))
        cm_ts_delay_pcr(slot, llround(late));
    pass_head(self, lane);
    return true;
}

static bool fill_slot(cm_isdbt_multiplexer *self, int lane, uint8_t *slot)
{
    const double now = next_slot_ticks(self);
    cm_packet_queue *rewritten = &self->rewritten[lane];
    if ((lane == 0 && give_oneseg_pcr(self, slot, now)) || cm_packet_queue_take(rewritten, slot))
        return true;
    if (!take_due_packet(self, lane, slot, now))
        return false;
    if (!self->alarm.changes || !self->router.carries_pmt[cm_ts_pid(slot)])
        return true;
    cm_isdbt_alarm_rewrite(&self->alarm, slot, rewritten);
    return cm_packet_queue_take(rewritten, slot);
}

static void begin_frame(cm_isdbt_multiplexer *self)
{
    if (cm_isdbt_plan_next_frame(&self->plan))
        cm_multiplexer_note_bit_rates(self);
    const double now_ticks =
        self->live ? self->schedule.now_ticks : (double)self->slot * self->slot_ticks;
    // A live stream's frames are not ours, so packets may be left over for a layer that has gone.
    for (int lane = (int)self->plan.shape.layer_count; lane < LAYERS; lane++)
        while (late_ticks(self, lane, now_ticks) > LATEST_S * TS_CLOCK_HZ)
            pass_head(self, lane);
}

static void read_slot(cm_isdbt_multiplexer *self, uint8_t *slot)
{
    const int lane = next_lane(self);
    if (!fill_slot(self, lane, slot))
        cm_null_packet(slot);
    else if (lane == IIP_LANE)
        cm_isdbt_plan_see(&self->plan, slot);
    else
        self->status.packets_sent[lane] += cm_ts_pid(slot) != TS_NULL_PID;
    self->slot++;
    if (self->slot % self->part_slots == 0)
        self->layer_a_slots = 0;
    if (self->slot % self->plan.shape.slots == 0)
        begin_frame(self);
}

size_t cm_isdbt_multiplexer_read(cm_isdbt_multiplexer *self, uint8_t *slots, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && cm_isdbt_multiplexer_has_output(self))
        if (!skip_needless_packet(self))
            read_slot(self, slots + TS_PACKET_BYTES * count++);
    return count;
}
