// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/isdbt_transmitter.h>
#include <codedmod/time_interleaver.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "isdbt/layer_encoder.h"
#include "isdbt/outer_code.h"
#include "predemap/word.h"
#include "transport/packet.h"

#include <stdlib.h>
#include <string.h>

enum {
    FRAME = CM_ISDBT_FRAME_SYMBOLS,
    LEAD_SYMBOLS = 2, // a layer's frame starts this long before the OFDM frame
};

struct cm_isdbt_encoder {
    cm_isdbt_settings settings;
    cm_isdbt_shape shape;
    cm_isdbt_outer_code *outer;
    cm_time_interleaver *time;
    size_t slot;
    unsigned symbols_left; // of the layers' frame; 0 while slots are gathered
    bool started;
    bool finished;
    size_t flush_symbols; // still to come, once finished
    int8_t order[CM_ISDBT_MAX_SLOTS];
    int32_t permutation[CM_ISDBT_MAX_CELLS];
    uint16_t labels[CM_ISDBT_MAX_CELLS];
    uint8_t phases[CM_ISDBT_MAX_CELLS];         // of DQPSK, in eighths of a turn
    cm_complex points[CM_ISDBT_MAX_LAYERS][64]; // by label; for DQPSK, by phase
    cm_isdbt_layer_encoder layers[CM_ISDBT_MAX_LAYERS];
};

static void fill_points(cm_complex *points, cm_isdbt_modulation modulation, unsigned bits)
{
    const int top = cm_outermost_point(bits);
    for (int i = -top; i <= top; i += 2) {
        for (int q = -top; q <= top; q += 2) {
            const unsigned label = cm_spread_label(cm_axis_label(bits, i)) |
                                   cm_spread_label(cm_axis_label(bits, q)) >> 1;
            points[label >> (6 - bits)] = CMPLXF(i, q) / sqrtf(cm_grid_power(bits));
        }
    }
    for (int phase = 0; modulation == CM_ISDBT_DQPSK && phase < 8; phase++)
        points[phase] = (cm_complex)cexp(I * M_PI * phase / 4);
}

static void add_slot(cm_isdbt_encoder *self, const uint8_t *packet)
{
    const int number = (int)self->order[self->slot++];
    if (number != CM_ISDBT_NO_LAYER) {
        cm_isdbt_layer_encoder *layer = &self->layers[number];
        cm_isdbt_outer_encode(self->outer, layer->unit_count, packet,
                              layer->units + layer->unit_count * CM_ISDBT_WORD_BYTES);
        layer->unit_count = (layer->unit_count + 1) % layer->shape.packets;
    }
    if (self->slot == self->shape.slots) {
        self->slot = 0;
        self->symbols_left = FRAME;
    }
}

static void pad_frame(cm_isdbt_encoder *self)
{
    uint8_t packet[CM_ISDBT_PACKET_BYTES];
    cm_null_packet(packet);
    while (!self->symbols_left)
        add_slot(self, packet);
}

static void make_labels(cm_isdbt_encoder *self)
{
    pad_frame(self);
    for (unsigned i = 0; i < self->shape.layer_count; i++)
        cm_isdbt_layer_encode(&self->layers[i], FRAME - self->symbols_left,
                              self->labels + self->shape.layers[i].first_cell);
    cm_time_interleaver_run(self->time, self->labels, self->labels);
    self->symbols_left--;
}

cm_status cm_isdbt_encoder_create(const cm_isdbt_settings *settings, cm_isdbt_encoder **encoder,
                                  cm_error *error)
{
    const cm_status status = cm_isdbt_settings_check(settings, error);
    if (status != CM_OK)
        return status;
    cm_isdbt_encoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->settings = *settings;
    self->shape = cm_isdbt_shape_of(settings, false);
    self->outer = cm_isdbt_outer_code_create();
    int32_t delays[CM_ISDBT_MAX_CELLS];
    cm_isdbt_time_delays(settings, false, delays);
    const cm_time_interleaver_config time = {
        .delays = delays, .length = self->shape.cells, .word_bits = 16};
    bool complete = self->outer && cm_time_interleaver_create(&time, &self->time, NULL) == CM_OK;
    for (unsigned i = 0; i < settings->layer_count; i++) {
        complete &= cm_isdbt_layer_encoder_init(&self->layers[i], &settings->layers[i],
                                                &self->shape.layers[i]);
        fill_points(self->points[i], settings->layers[i].modulation,
                    self->shape.layers[i].cell_bits);
    }
    if (!complete) {
        cm_isdbt_encoder_destroy(self);
        return cm_out_of_memory(error);
    }
    cm_isdbt_multiplex_order(settings, self->order);
    cm_isdbt_permutation(settings, self->permutation);
    // Delay lines full of zeros would make many carriers equal, and the signal one huge peak.
    for (size_t symbol = 0; symbol < (self->shape.delay_frames + 2) * FRAME; symbol++)
        make_labels(self);
    *encoder = self;
    return CM_OK;
}

void cm_isdbt_encoder_destroy(cm_isdbt_encoder *self)
{
    if (!self)
        return;
    cm_isdbt_outer_code_destroy(self->outer);
    cm_time_interleaver_destroy(self->time);
    for (int i = 0; i < CM_ISDBT_MAX_LAYERS; i++)
        cm_isdbt_layer_encoder_release(&self->layers[i]);
    free(self);
}

size_t cm_isdbt_encoder_write(cm_isdbt_encoder *self, const uint8_t *slots, size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->symbols_left && !self->finished)
        add_slot(self, slots + CM_ISDBT_PACKET_BYTES * taken++);
    return taken;
}

void cm_isdbt_encoder_finish(cm_isdbt_encoder *self)
{
    if (self->finished)
        return;
    if (self->slot || (!self->started && !self->symbols_left))
        pad_frame(self);
    // A frame for the byte interleaver, and one so that a receiver's own delays end inside the
    // signal.
    self->flush_symbols = self->symbols_left + (self->started ? LEAD_SYMBOLS : 0) +
                          (self->shape.delay_frames + 2) * FRAME;
    self->finished = true;
}

bool cm_isdbt_encoder_has_output(const cm_isdbt_encoder *self)
{
    return self->finished ? self->flush_symbols : self->symbols_left;
}

bool cm_isdbt_encoder_read(cm_isdbt_encoder *self, cm_complex *cells)
{
    static const uint8_t DQPSK_TURNS[4] = {1, 7, 3, 5};
    if (!cm_isdbt_encoder_has_output(self))
        return false;
    const int skipped = self->started ? 0 : LEAD_SYMBOLS;
    for (int symbol = 0; symbol <= skipped; symbol++)
        make_labels(self);
    self->started = true;
    self->flush_symbols -= self->finished;

    for (unsigned i = 0; i < self->shape.layer_count; i++) {
        const size_t first = self->shape.layers[i].first_cell,
                     end = first + self->shape.layers[i].cells;
        for (size_t c = first; self->settings.layers[i].modulation == CM_ISDBT_DQPSK && c < end;
             c++)
            self->labels[c] = self->phases[c] =
                (self->phases[c] + DQPSK_TURNS[self->labels[c]]) % 8;
        for (size_t c = first; c < end; c++)
            memcpy(cells + self->permutation[c], &self->points[i][self->labels[c]], sizeof *cells);
    }
    return true;
}
