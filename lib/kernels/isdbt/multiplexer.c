// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/isdbt_transmitter.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "isdbt/broadcast_stream.h"
#include "transport/aligner.h"
#include "transport/load.h"
#include "transport/schedule.h"

#include <stdlib.h>

enum { LAYERS = CM_ISDBT_MAX_LAYERS, SLOT_SAMPLES = 408 };

enum {
    LONGEST_LEAD_IN_BYTES = 1 << 20, // before the first packet; far more than any file's header
    PROBED_PACKETS = 6,              // whose trailers tell a broadcast stream from parity
    LEAST_MISFITS = 16,         // of a broadcast stream's trailers, before the settings are blamed
    MISFIT_SHARE_INVERSE = 100, // and more than one in so many
};

/** Video decoders usually hold 0.7 s, so a burst that is later than this would be seen. */
static const double LATEST_S = 0.5;

struct cm_isdbt_multiplexer {
    cm_isdbt_multiplexer_status status;
    cm_isdbt_shape shape;
    double slot_ticks;
    bool live;
    bool finished;
    uint64_t slot;          // the next to be read, from the start
    uint64_t slot_written;  // of a broadcast stream: the next after its last packet
    uint64_t heads[LAYERS]; // each layer's next packet in the schedule, or where to look for it
    int8_t order[CM_ISDBT_MAX_SLOTS];
    int8_t layer_of_pid[CM_ISDBT_PIDS];
    uint64_t misfits; // packets of a broadcast stream whose trailers were wrong
    cm_pcr_clock clock;
    cm_load loads[LAYERS];
    cm_aligner aligner;
    cm_schedule schedule;
};

static cm_status check(const cm_isdbt_multiplexer_config *config, cm_error *error)
{
    if (!(config->sample_rate >= 1e3 && config->sample_rate <= 1e9))
        return CM_INVALID(error, "sample_rate must be 1e3 to 1e9");
    const cm_status status = cm_isdbt_settings_check(&config->settings, error);
    for (size_t i = 0; status == CM_OK && i < config->route_count; i++) {
        if (config->routes[i].pid >= TS_NULL_PID)
            return CM_INVALID(error, "a PID must be 0 to 0x1FFE");
        if (config->routes[i].layer >= config->settings.layer_count)
            return CM_INVALID(error, "the layer of PID 0x%X must be %s%c", config->routes[i].pid,
                              config->settings.layer_count > 1 ? "A to " : "",
                              'A' + config->settings.layer_count - 1);
    }
    return status;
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
    self->shape = cm_isdbt_shape_of(&config->settings, false);
    self->slot_ticks = SLOT_SAMPLES * TS_CLOCK_HZ / config->sample_rate;
    self->live = config->live;
    for (unsigned i = 0; i < self->shape.layer_count; i++)
        self->loads[i].channel_bit_rate = self->status.bit_rates[i] =
            self->shape.layers[i].bit_rate * config->sample_rate / CM_ISDBT_SAMPLE_RATE;
    cm_isdbt_multiplex_order(&config->settings, self->order);
    int widest = 0;
    for (int i = 1; i < LAYERS; i++)
        widest = self->shape.layers[i].packets > self->shape.layers[widest].packets ? i : widest;
    memset(self->layer_of_pid, widest, sizeof self->layer_of_pid);
    self->layer_of_pid[TS_NULL_PID] = CM_ISDBT_NO_LAYER;
    for (size_t i = 0; i < config->route_count; i++)
        self->layer_of_pid[config->routes[i].pid] = (int8_t)config->routes[i].layer;
    *multiplexer = self;
    return CM_OK;
}

void cm_isdbt_multiplexer_destroy(cm_isdbt_multiplexer *self)
{
    free(self);
}

static bool failed(const cm_isdbt_multiplexer *self)
{
    return self->status.error.message[0];
}

/** Moves each layer's head to its next timed packet, and frees what all have passed. */
static void find_heads(cm_isdbt_multiplexer *self)
{
    cm_schedule *schedule = &self->schedule;
    schedule->first = schedule->timed;
    for (int i = 0; i < LAYERS; i++) {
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
        cm_error_set(&self->status.error,
                     "slot %zu of the broadcast stream does not suit the settings: "
                     "give the mode, guard and layers that it was made for",
                     slot);
}

static void add_broadcast_packet(cm_isdbt_multiplexer *self, const uint8_t *packet)
{
    const cm_isdbt_trailer trailer = cm_isdbt_trailer_of(packet);
    const size_t slots = self->shape.slots;
    if (self->aligner.spacing != TS_LONG_PACKET_BYTES || trailer.slot >= slots ||
        trailer.layer != self->order[trailer.slot]) {
        reject_broadcast_packet(self, trailer.slot);
        return;
    }
    if (!self->schedule.end)
        self->slot_written = self->slot;
    const uint64_t slot =
        self->slot_written + (trailer.slot + slots - self->slot_written % slots) % slots;
    // Without its null packets, a live stream has room to catch up.
    const bool dropped = self->live && cm_ts_pid(packet) == TS_NULL_PID;
    cm_schedule_add_at(&self->schedule, packet, dropped ? CM_ISDBT_NO_LAYER : trailer.layer,
                       (double)slot * self->slot_ticks);
    self->slot_written = slot + 1;
}

static void add_plain_packet(cm_isdbt_multiplexer *self, const uint8_t *packet)
{
    const int layer = (int)self->layer_of_pid[cm_ts_pid(packet)];
    const cm_pcr_step step = cm_pcr_clock_follow(&self->clock, packet);
    if (layer != CM_ISDBT_NO_LAYER)
        self->loads[layer].packets++;
    for (int i = 0; i < LAYERS; i++)
        cm_load_follow(&self->loads[i], step);
    cm_schedule_add(&self->schedule, packet, layer, step);
}

static void report(cm_isdbt_multiplexer *self, bool ended)
{
    const cm_aligner *aligner = &self->aligner;
    self->status.bytes_skipped = aligner->bytes_skipped + self->misfits * TS_LONG_PACKET_BYTES;
    for (int i = 0; i < LAYERS; i++)
        self->status.excess_bit_rates[i] = cm_load_excess_bit_rate(&self->loads[i], ended);
    const uint64_t searched = aligner->dropped + aligner->start;
    if (!aligner->spacing && searched > (ended ? 0 : LONGEST_LEAD_IN_BYTES))
        cm_error_set(&self->status.error,
                     "the input is no MPEG transport stream: no packet starts from byte 0 to %llu",
                     (unsigned long long)searched - 1);
}

static void schedule_packets(cm_isdbt_multiplexer *self, cm_supply supply)
{
    cm_aligner *aligner = &self->aligner;
    bool ended = false;
    while (!failed(self) && !cm_schedule_is_full(&self->schedule)) {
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
        find_heads(self);
    }
    if (ended) {
        cm_aligner_finish(aligner);
        cm_schedule_flush(&self->schedule);
        find_heads(self);
    }
    report(self, ended);
}

size_t cm_isdbt_multiplexer_write(cm_isdbt_multiplexer *self, const uint8_t *bytes, size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->finished && !failed(self) &&
           !cm_schedule_is_full(&self->schedule) &&
           (self->live || !cm_isdbt_multiplexer_has_output(self))) {
        taken += cm_aligner_write(&self->aligner, bytes + taken, count - taken);
        schedule_packets(self, TS_MORE_FOLLOWS);
    }
    return taken;
}

void cm_isdbt_multiplexer_finish(cm_isdbt_multiplexer *self)
{
    self->finished = true;
    schedule_packets(self, TS_ENDED);
}

/** Unless it is live, a slot can be filled once no packet that is still to come could claim it. */
bool cm_isdbt_multiplexer_has_output(const cm_isdbt_multiplexer *self)
{
    const cm_schedule *schedule = &self->schedule;
    const int layer = (int)self->order[self->slot % self->shape.slots];
    if (failed(self))
        return false;
    if (self->live)
        return !self->finished || schedule->first < schedule->end;
    if (schedule->latest_ticks > (double)self->slot * self->slot_ticks)
        return true;
    return schedule->first < schedule->timed &&
           (self->finished || cm_schedule_is_full(schedule) || layer == CM_ISDBT_NO_LAYER ||
            self->heads[layer] < schedule->timed);
}

/** The stream's time at the next slot. */
static double next_slot_ticks(cm_isdbt_multiplexer *self)
{
    if (!self->live)
        return (double)self->slot * self->slot_ticks;
    schedule_packets(self, TS_PAUSED);
    cm_schedule_advance(&self->schedule, self->slot ? self->slot_ticks : 0);
    find_heads(self);
    return self->schedule.now_ticks;
}

static void give_up(cm_isdbt_multiplexer *self, int layer, double now_ticks)
{
    const cm_load_span worst = self->loads[layer].worst;
    const double bit_rate = worst.seconds > 0 ? worst.bits / worst.seconds : 0;
    cm_error_set(
        &self->status.error,
        "the stream does not fit: after %.1f s at %.3f Mbit/s, layer %c (%.3f Mbit/s) is %.1f s "
        "behind; lower the stream's rate or give the layer more",
        now_ticks / TS_CLOCK_HZ, bit_rate / 1e6, 'A' + layer, self->status.bit_rates[layer] / 1e6,
        LATEST_S);
}

static bool fill_slot(cm_isdbt_multiplexer *self, uint8_t *slot)
{
    const double now = next_slot_ticks(self);
    const int layer = (int)self->order[self->slot++ % self->shape.slots];
    if (layer == CM_ISDBT_NO_LAYER || self->heads[layer] == self->schedule.timed)
        return false;
    const cm_scheduled_packet *packet = cm_schedule_at(&self->schedule, self->heads[layer]);
    const double late = self->schedule.unpaced ? 0 : now - packet->due_ticks;
    if (late < -self->slot_ticks / 2)
        return false;
    if (late > LATEST_S * TS_CLOCK_HZ && !self->live)
        give_up(self, layer, now);
    memcpy(slot, packet->bytes, TS_PACKET_BYTES);
    if (llround(late) && cm_ts_has_pcr(slot))
        cm_ts_delay_pcr(slot, llround(late));
    self->status.packets_sent[layer] += cm_ts_pid(slot) != TS_NULL_PID;
    self->heads[layer]++;
    find_heads(self);
    schedule_packets(self, TS_MORE_FOLLOWS);
    return true;
}

size_t cm_isdbt_multiplexer_read(cm_isdbt_multiplexer *self, uint8_t *slots, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && cm_isdbt_multiplexer_has_output(self);
         count++, slots += TS_PACKET_BYTES)
        if (!fill_slot(self, slots))
            cm_null_packet(slots);
    return count;
}

const cm_isdbt_multiplexer_status *cm_isdbt_multiplexer_get_status(const cm_isdbt_multiplexer *self)
{
    return &self->status;
}
