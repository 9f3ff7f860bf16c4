// SPDX-License-Identifier: GPL-3.0-or-later
/* The multiplexer's input: finds the packets, and gives each its time and its lane. */
#include "isdbt/multiplexer.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "isdbt/shape.h"

#include <stdlib.h>

enum {
    SLOT_SAMPLES = 408,
    LONGEST_LEAD_IN_BYTES = 1 << 20, // before the first packet; far more than any file's header
    PROBED_PACKETS = 6,              // whose trailers tell a broadcast stream from parity
    LEAST_MISFITS = 16,         // of a broadcast stream's trailers, before the settings are blamed
    MISFIT_SHARE_INVERSE = 100, // and more than one in so many
};

/** A one-seg PMT comes at least every 0.5 s. Until then it is not known what belongs in layer A. */
static const double PMT_WAIT_S = 0.6;

static cm_status check(const cm_isdbt_multiplexer_config *config, cm_error *error)
{
    if (!(config->sample_rate >= 1e3 && config->sample_rate <= 1e9))
        return CM_REFUSE(error, "sample_rate", "sample_rate must be 1e3 to 1e9");
    const cm_status status = cm_isdbt_settings_check(&config->settings, error);
    for (size_t i = 0; status == CM_OK && i < config->route_count; i++) {
        if (config->routes[i].pid >= TS_NULL_PID)
            return CM_REFUSE(error, "routes", "a PID must be 0 to 0x1FFE");
        if (config->routes[i].layer >= config->settings.layer_count)
            return CM_REFUSE(error, "routes", "the layer of PID 0x%X must be %s%c",
                             config->routes[i].pid, config->settings.layer_count > 1 ? "A to " : "",
                             'A' + config->settings.layer_count - 1);
    }
    return status;
}

void cm_multiplexer_note_bit_rates(cm_isdbt_multiplexer *self)
{
    for (int i = 0; i < LAYERS; i++)
        self->loads[i].channel_bit_rate = self->status.bit_rates[i] =
            self->plan.shape.layers[i].bit_rate * self->sample_rate / CM_ISDBT_SAMPLE_RATE;
}

cm_status cm_isdbt_multiplexer_create(const cm_isdbt_multiplexer_config *config,
                                      cm_isdbt_multiplexer **multiplexer, cm_error *error)
{
    const cm_status status = check(config, error);
    if (status != CM_OK)
        return status;
    cm_isdbt_multiplexer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->sample_rate = config->sample_rate;
    self->slot_ticks = SLOT_SAMPLES * TS_CLOCK_HZ / config->sample_rate;
    self->live = config->live;
    self->heed_tables = config->heed_tables;
    cm_isdbt_plan_init(&self->plan, &config->settings);
    self->input_plan = self->plan;
    self->part_slots = self->plan.shape.slots / cm_isdbt_scale(config->settings.mode);
    cm_isdbt_router_init(&self->router, config);
    cm_multiplexer_note_bit_rates(self);
    *multiplexer = self;
    return CM_OK;
}

void cm_isdbt_multiplexer_destroy(cm_isdbt_multiplexer *self)
{
    free(self);
}

void cm_multiplexer_find_heads(cm_isdbt_multiplexer *self)
{
    cm_schedule *schedule = &self->schedule;
    schedule->first = schedule->timed;
    for (int i = 0; i < LANES; i++) {
        while (self->heads[i] < schedule->timed &&
               cm_schedule_at(schedule, self->heads[i])->lane != i)
            self->heads[i]++;
        schedule->first = CM_MIN(schedule->first, self->heads[i]);
    }
}

/** One wrong trailer is damage. Many mean that the stream was made for other settings. */
static void reject_broadcast_packet(cm_isdbt_multiplexer *self, size_t slot)
{
    self->misfits++;
    if (self->misfits >= LEAST_MISFITS && self->misfits * MISFIT_SHARE_INVERSE > self->schedule.end)
        cm_error_set(&self->status.error, "",
                     "slot %zu of the broadcast stream does not suit the settings: "
                     "give the mode, guard and layers that it was made for",
                     slot);
}

static void add_broadcast_packet(cm_isdbt_multiplexer *self, const uint8_t *packet)
{
    const cm_isdbt_trailer trailer = cm_isdbt_trailer_of(packet);
    cm_isdbt_frame_plan *plan = &self->input_plan;
    const size_t slots = plan->shape.slots;
    if (trailer.slot < self->trailer_slot)
        cm_isdbt_plan_next_frame(plan);
    if (trailer.slot < slots)
        self->trailer_slot = trailer.slot;
    if (self->aligner.spacing != TS_LONG_PACKET_BYTES || trailer.slot >= slots ||
        trailer.layer != plan->order[trailer.slot]) {
        reject_broadcast_packet(self, trailer.slot);
        return;
    }
    if (!self->schedule.end)
        self->slot_written = self->slot;
    const uint64_t slot =
        self->slot_written + (trailer.slot + slots - self->slot_written % slots) % slots;
    int lane = trailer.layer;
    if (self->live && cm_ts_pid(packet) == TS_NULL_PID) // without them, it has room to catch up
        lane = CM_ISDBT_NO_LAYER;
    else if (lane == CM_ISDBT_NO_LAYER && self->heed_tables && cm_isdbt_plan_see(plan, packet))
        lane = IIP_LANE;
    cm_schedule_add_at(&self->schedule, packet, lane, (double)slot * self->slot_ticks);
    self->slot_written = slot + 1;
    cm_isdbt_router_follow(&self->router, packet); // only to learn where the PMTs are
    self->router.settled = true;
}

/** The packets that came before the first one-seg PMT, and still wait, follow it to layer A. */
static void route_again(cm_isdbt_multiplexer *self)
{
    cm_schedule *schedule = &self->schedule;
    for (uint64_t number = schedule->first; number < schedule->end; number++) {
        cm_scheduled_packet *packet = cm_schedule_at(schedule, number);
        if (packet->lane != CM_ISDBT_NO_LAYER)
            packet->lane = (int)self->router.layers[cm_ts_pid(packet->bytes)];
    }
    for (int i = 0; i < LANES; i++)
        self->heads[i] = schedule->first;
}

static void add_plain_packet(cm_isdbt_multiplexer *self, const uint8_t *packet)
{
    const bool was_settled = self->router.settled;
    if (cm_isdbt_router_follow(&self->router, packet) && !was_settled)
        route_again(self);
    const int layer = (int)self->router.layers[cm_ts_pid(packet)];
    const cm_pcr_step step = cm_pcr_clock_follow(&self->clock, packet);
    if (layer != CM_ISDBT_NO_LAYER)
        self->loads[layer].packets++;
    for (int i = 0; i < LAYERS; i++)
        cm_load_follow(&self->loads[i], step);
    cm_schedule_add(&self->schedule, packet, layer, step);
    self->router.settled |= self->schedule.latest_ticks > PMT_WAIT_S * TS_CLOCK_HZ ||
                            self->schedule.unpaced || cm_schedule_is_full(&self->schedule);
}

static void report(cm_isdbt_multiplexer *self, bool ended)
{
    const cm_aligner *aligner = &self->aligner;
    self->status.bytes_skipped = aligner->bytes_skipped + self->misfits * TS_LONG_PACKET_BYTES;
    for (int i = 0; i < LAYERS; i++)
        self->status.excess_bit_rates[i] = cm_load_excess_bit_rate(&self->loads[i], ended);
    const uint64_t searched = aligner->dropped + aligner->start;
    if (!aligner->spacing && searched > (ended ? 0 : LONGEST_LEAD_IN_BYTES))
        cm_error_set(&self->status.error, "",
                     "the input is no MPEG transport stream: no packet starts from byte 0 to %llu",
                     (unsigned long long)searched - 1);
}

void cm_multiplexer_schedule_packets(cm_isdbt_multiplexer *self, cm_supply supply)
{
    cm_aligner *aligner = &self->aligner;
    bool ended = false;
    while (!cm_multiplexer_failed(self) && !cm_schedule_is_full(&self->schedule)) {
        const uint8_t *packet = cm_aligner_read(aligner, self->finished ? TS_ENDED : supply);
        if (!packet) {
            ended = self->finished;
            break;
        }
        if (!self->schedule.end && aligner->spacing == TS_LONG_PACKET_BYTES && !self->misfits)
            self->status.broadcast_stream = cm_isdbt_is_broadcast_stream(
                packet, CM_MIN(cm_aligner_lookahead(aligner, packet) / TS_LONG_PACKET_BYTES,
                               PROBED_PACKETS));
        if (self->status.broadcast_stream)
            add_broadcast_packet(self, packet);
        else
            add_plain_packet(self, packet);
        cm_multiplexer_find_heads(self);
    }
    if (ended) {
        cm_aligner_finish(aligner);
        cm_schedule_flush(&self->schedule);
        cm_multiplexer_find_heads(self);
    }
    report(self, ended);
}

size_t cm_isdbt_multiplexer_write(cm_isdbt_multiplexer *self, const uint8_t *bytes, size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->finished && !cm_multiplexer_failed(self) &&
           !cm_schedule_is_full(&self->schedule) &&
           (self->live || !cm_isdbt_multiplexer_has_output(self))) {
        taken += cm_aligner_write(&self->aligner, bytes + taken, count - taken);
        cm_multiplexer_schedule_packets(self, TS_MORE_FOLLOWS);
    }
    return taken;
}

void cm_isdbt_multiplexer_finish(cm_isdbt_multiplexer *self)
{
    self->finished = true;
    cm_multiplexer_schedule_packets(self, TS_ENDED);
}

const cm_isdbt_multiplexer_status *cm_isdbt_multiplexer_get_status(const cm_isdbt_multiplexer *self)
{
    return &self->status;
}
