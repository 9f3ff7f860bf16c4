// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Soft bits to one transport stream. layer_decoder.c decodes each layer on its own, and this file
 * puts their packets back into the order in which the transmitter took them.
 *
 * That order is not sent. Both ends compute it from the settings, by the model receiver of ARIB
 * STD-B31: it gives each slot of a multiplex frame to one layer, or to none. The output walks
 * through the slots. A layer's slot takes that layer's next packet, and any other becomes a null
 * packet, so the stream has its original constant rate and its clock references stay right. Layers
 * with shorter time interleaving arrive whole frames early, which `due` makes up for.
 */
#include <codedmod/isdbt_receiver.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "isdbt/layer_decoder.h"
#include "transport/packet.h"

#include <stdlib.h>

enum { LAYERS = CM_ISDBT_MAX_LAYERS };

/** A transmitter starts with its interleavers full of null packets, which last up to ten frames. */
enum { IDLE_FRAMES = 12 };

struct cm_isdbt_decoder {
    int only_layer;
    cm_isdbt_outer_code *code;
    cm_isdbt_packet_counts counts[LAYERS];
    cm_isdbt_shape shape;
    bool finished;
    bool whole_multiplex; // all layers are wanted, so empty slots are kept
    bool begun;           // a packet has come out since the restart
    size_t slot;
    int64_t due[LAYERS]; // the packet for each layer's next slot
    int8_t order[CM_ISDBT_MAX_SLOTS];
    cm_isdbt_layer_decoder layers[LAYERS];
};

cm_status cm_isdbt_decoder_create(cm_isdbt_layer_choice layer, cm_isdbt_decoder **decoder,
                                  cm_error *error)
{
    if ((unsigned)layer > CM_ISDBT_ONLY_C)
        return CM_REFUSE(error, "layer",
                         "layer must be CM_ISDBT_ALL_LAYERS, or CM_ISDBT_ONLY_A to _C");
    cm_isdbt_decoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->only_layer = layer ? (int)layer - CM_ISDBT_ONLY_A : CM_ISDBT_NO_LAYER;
    self->finished = true;
    self->code = cm_isdbt_outer_code_create();
    bool complete = self->code;
    for (int i = 0; i < LAYERS; i++)
        complete &= cm_isdbt_layer_init(&self->layers[i]);
    if (!complete) {
        cm_isdbt_decoder_destroy(self);
        return cm_out_of_memory(error);
    }
    *decoder = self;
    return CM_OK;
}

void cm_isdbt_decoder_destroy(cm_isdbt_decoder *self)
{
    if (!self)
        return;
    cm_isdbt_outer_code_destroy(self->code);
    for (int i = 0; i < LAYERS; i++)
        cm_isdbt_layer_release(&self->layers[i]);
    free(self);
}

static bool wanted(const cm_isdbt_decoder *self, int layer)
{
    return layer >= 0 && layer < (int)self->shape.layer_count &&
           (self->only_layer == CM_ISDBT_NO_LAYER || self->only_layer == layer);
}

static void restart(cm_isdbt_decoder *self, const cm_isdbt_symbol *symbol)
{
    self->shape = cm_isdbt_shape_of(&symbol->settings, symbol->oneseg);
    cm_isdbt_multiplex_order(&symbol->settings, self->order);
    self->whole_multiplex = self->only_layer == CM_ISDBT_NO_LAYER && !symbol->oneseg;
    self->finished = self->begun = false;
    self->slot = 0;
    for (int i = 0; i < LAYERS; i++) {
        const cm_isdbt_layer_shape *layer = &self->shape.layers[i];
        if (!wanted(self, i))
            continue;
        cm_isdbt_layer_reset(&self->layers[i], &symbol->settings.layers[i], layer, symbol->index);
        // A layer with shorter interleaving arrives early, and waits for the others.
        self->due[i] =
            -(int64_t)((self->shape.delay_frames - layer->delay_frames) * layer->packets);
    }
}

/**
 * Slots come out only up to a packet that is waiting, so that the stream neither starts nor ends
 * with padding.
 */
bool cm_isdbt_decoder_has_output(const cm_isdbt_decoder *self)
{
    bool waiting = false;
    for (int i = 0; i < LAYERS; i++) {
        const cm_isdbt_layer_decoder *layer = &self->layers[i];
        if (!wanted(self, i))
            continue;
        if (!self->finished && (layer->starting || layer->oldest == layer->end))
            return false;
        waiting |= layer->oldest < layer->end;
    }
    return waiting;
}

static void collect_errors(cm_isdbt_decoder *self)
{
    for (int i = 0; i < LAYERS; i++) {
        cm_error_count *errors = &self->layers[i].errors;
        self->counts[i].code_bits += errors->bits;
        self->counts[i].code_bit_errors += (double)errors->half_errors / 2;
        *errors = (cm_error_count){0};
    }
}

void cm_isdbt_decoder_finish(cm_isdbt_decoder *self)
{
    for (int i = 0; i < LAYERS && !self->finished; i++)
        if (wanted(self, i))
            cm_isdbt_layer_finish(&self->layers[i], self->code);
    self->finished = true;
    collect_errors(self);
}

bool cm_isdbt_decoder_write(cm_isdbt_decoder *self, const cm_isdbt_symbol *symbol,
                            const int8_t *soft)
{
    if (symbol->restart)
        cm_isdbt_decoder_finish(self);
    if (cm_isdbt_decoder_has_output(self))
        return false;
    if (self->finished)
        restart(self, symbol);
    for (int i = 0; i < (int)self->shape.layer_count; i++) {
        const size_t count = self->shape.layers[i].cells * self->shape.layers[i].cell_bits;
        if (wanted(self, i))
            cm_isdbt_layer_write(&self->layers[i], self->code, soft, count);
        soft += count;
    }
    collect_errors(self);
    return true;
}

/** False if the slot has no packet of a layer. */
static bool fill_slot(cm_isdbt_decoder *self, uint8_t *packet)
{
    const int number = (int)self->order[self->slot];
    self->slot = (self->slot + 1) % self->shape.slots;
    if (!wanted(self, number))
        return false;
    cm_isdbt_layer_decoder *layer = &self->layers[number];
    if (self->due[number]++ < (int64_t)layer->oldest || layer->oldest == layer->end)
        return false;
    const bool filling = layer->oldest < layer->filled_at; // its errors are not the channel's
    const int corrections = cm_isdbt_layer_take(layer, packet);
    cm_isdbt_packet_counts *counts = &self->counts[number];
    if (corrections < 0) {
        counts->failed++;
    } else if (corrections) {
        counts->corrected++;
        counts->bits_corrected += filling ? 0 : (uint64_t)corrections;
    } else {
        counts->good++;
    }
    counts->nulls += corrections >= 0 && cm_ts_pid(packet) == TS_NULL_PID;
    counts->idle = counts->nulls == counts->good + counts->corrected &&
                   counts->nulls >= IDLE_FRAMES * layer->frame_packets;
    self->begun = true;
    return true;
}

size_t cm_isdbt_decoder_read(cm_isdbt_decoder *self, uint8_t *packets, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && cm_isdbt_decoder_has_output(self)) {
        uint8_t *packet = packets + count * CM_ISDBT_PACKET_BYTES;
        if (fill_slot(self, packet)) {
            count++;
        } else if (self->begun && self->whole_multiplex) {
            cm_null_packet(packet);
            count++;
        }
    }
    return count;
}

const cm_isdbt_packet_counts *cm_isdbt_decoder_get_counts(const cm_isdbt_decoder *self)
{
    return self->counts;
}
