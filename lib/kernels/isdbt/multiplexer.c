// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/isdbt_transmitter.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "isdbt/broadcast_stream.h"
#include "transport/packet_reader.h"
#include "transport/schedule.h"

#include <stdlib.h>

enum { LAYERS = CM_ISDBT_MAX_LAYERS, SLOT_SAMPLES = 408 };

/** Video decoders usually hold 0.7 s, so a burst that is later than this would be seen. */
static const double LATEST_S = 0.5;

struct cm_isdbt_multiplexer {
    cm_isdbt_multiplexer_status status;
    cm_isdbt_shape shape;
    double slot_ticks;
    double rate_scale; // against a channel of 6 MHz
    bool finished;
    uint64_t slot;          // the next to be read, from the start
    uint64_t slot_written;  // of a broadcast stream: the next after its last packet
    uint64_t heads[LAYERS]; // each layer's next packet in the schedule, or where to look for it
    int8_t order[CM_ISDBT_MAX_SLOTS];
    int8_t layer_of_pid[CM_ISDBT_PIDS];
    cm_packet_reader reader;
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
    self->rate_scale = config->sample_rate / CM_ISDBT_SAMPLE_RATE;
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

static bool full(const cm_isdbt_multiplexer *self)
{
    return self->schedule.end - self->schedule.first == TS_SCHEDULE_PACKETS;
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

static void add_broadcast_packet(cm_isdbt_multiplexer *self, const uint8_t *packet)
{
    const cm_isdbt_trailer trailer = cm_isdbt_trailer_of(packet);
    const size_t slots = self->shape.slots;
    if (trailer.slot >= slots || trailer.layer != self->order[trailer.slot]) {
        cm_error_set(&self->status.error,
                     "slot %zu of the broadcast stream does not suit the settings: "
                     "give the mode, guard and layers that it was made for",
                     trailer.slot);
        return;
    }
    const uint64_t slot =
        self->slot_written + (trailer.slot + slots - self->slot_written % slots) % slots;
    cm_schedule_add_at(&self->schedule, packet, trailer.layer, (double)slot * self->slot_ticks);
    self->slot_written = slot + 1;
}

static void schedule_packets(cm_isdbt_multiplexer *self)
{
    cm_packet_reader *reader = &self->reader;
    for (const uint8_t *packet; !failed(self) && !full(self); find_heads(self)) {
        if (!(packet = cm_packet_reader_read(reader, self->finished))) {
            if (reader->failed)
                cm_error_set(
                    &self->status.error,
                    "the input is no MPEG transport stream: byte %llu should start a packet",
                    (unsigned long long)reader->offset);
            if (self->finished)
                cm_schedule_flush(&self->schedule);
            find_heads(self);
            return;
        }
        if (!self->schedule.end && reader->packet_bytes == TS_LONG_PACKET_BYTES)
            self->status.broadcast_stream = cm_isdbt_is_broadcast_stream(
                packet, 1 + (reader->end - reader->start) / TS_LONG_PACKET_BYTES);
        if (self->status.broadcast_stream)
            add_broadcast_packet(self, packet);
        else
            cm_schedule_add(&self->schedule, packet, self->layer_of_pid[cm_ts_pid(packet)]);
    }
}

size_t cm_isdbt_multiplexer_write(cm_isdbt_multiplexer *self, const uint8_t *bytes, size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->finished && !failed(self) && !full(self) &&
           !cm_isdbt_multiplexer_has_output(self)) {
        taken += cm_packet_reader_write(&self->reader, bytes + taken, count - taken);
        schedule_packets(self);
    }
    return taken;
}

void cm_isdbt_multiplexer_finish(cm_isdbt_multiplexer *self)
{
    self->finished = true;
    schedule_packets(self);
}

/** A slot can be filled once no packet that is still to come could claim it. */
bool cm_isdbt_multiplexer_has_output(const cm_isdbt_multiplexer *self)
{
    const cm_schedule *schedule = &self->schedule;
    const int layer = (int)self->order[self->slot % self->shape.slots];
    if (failed(self))
        return false;
    if (schedule->latest_ticks > (double)self->slot * self->slot_ticks)
        return true;
    return schedule->first < schedule->timed &&
           (self->finished || full(self) || layer == CM_ISDBT_NO_LAYER ||
            self->heads[layer] < schedule->timed);
}

static bool fill_slot(cm_isdbt_multiplexer *self, uint8_t *slot)
{
    const int layer = (int)self->order[self->slot % self->shape.slots];
    const double now = (double)self->slot++ * self->slot_ticks;
    if (layer == CM_ISDBT_NO_LAYER || self->heads[layer] == self->schedule.timed)
        return false;
    const cm_scheduled_packet *packet = cm_schedule_at(&self->schedule, self->heads[layer]);
    const double late = self->schedule.unpaced ? 0 : now - packet->due_ticks;
    if (late < -self->slot_ticks / 2)
        return false;
    if (late > LATEST_S * TS_CLOCK_HZ)
        cm_error_set(&self->status.error,
                     "the stream does not fit: after %.1f s, layer %c (%.3f Mbit/s) is %.1f s "
                     "behind; lower the stream's rate or give the layer more",
                     now / TS_CLOCK_HZ, 'A' + layer,
                     self->shape.layers[layer].bit_rate * self->rate_scale / 1e6, LATEST_S);
    memcpy(slot, packet->bytes, TS_PACKET_BYTES);
    if (llround(late) && cm_ts_has_pcr(slot))
        cm_ts_delay_pcr(slot, llround(late));
    self->status.packets_sent[layer] += cm_ts_pid(slot) != TS_NULL_PID;
    self->heads[layer]++;
    find_heads(self);
    schedule_packets(self);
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
