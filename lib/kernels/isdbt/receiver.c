// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/isdbt_receiver.h>

#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>

struct cm_isdbt_receiver {
    cm_isdbt_synchronizer *synchronizer;
    cm_isdbt_equalizer *equalizer;
    cm_isdbt_deinterleaver *deinterleaver;
    cm_isdbt_decoder *decoder;
    cm_isdbt_receiver_status status;
    bool finished;
    bool has_carriers; // which the equaliser has yet to take
    bool has_soft;     // likewise, for the decoder
    cm_isdbt_symbol carriers_symbol;
    cm_isdbt_symbol soft_symbol;
    _Alignas(64) cm_complex carriers[CM_ISDBT_MAX_CARRIERS];
    _Alignas(64) cm_complex cells[CM_ISDBT_MAX_CELLS];
    float weights[CM_ISDBT_MAX_CELLS];
    int8_t soft[CM_ISDBT_MAX_SOFT_BITS];
};

cm_status cm_isdbt_receiver_create(const cm_isdbt_receiver_config *config,
                                   cm_isdbt_receiver **receiver, cm_error *error)
{
    static const cm_isdbt_deinterleaver_config usual = {.word_bits = 16};
    cm_isdbt_receiver *self = cm_alloc(1, sizeof *self);
    cm_status status = self ? cm_isdbt_decoder_create(config->layer, &self->decoder, error)
                            : cm_out_of_memory(error);
    if (status == CM_OK)
        status = cm_isdbt_deinterleaver_create(
            config->deinterleaver ? config->deinterleaver : &usual, &self->deinterleaver, error);
    if (status == CM_OK)
        status = cm_isdbt_equalizer_create(&self->equalizer, error);
    if (status == CM_OK)
        status = cm_isdbt_synchronizer_create(config->oneseg, &self->synchronizer, error);
    if (status != CM_OK) {
        cm_isdbt_receiver_destroy(self);
        return status;
    }
    self->status = (cm_isdbt_receiver_status){
        .synchronizer = cm_isdbt_synchronizer_get_status(self->synchronizer),
        .equalizer = cm_isdbt_equalizer_get_status(self->equalizer),
        .deinterleaver_bytes = cm_isdbt_deinterleaver_memory_bytes(self->deinterleaver),
        .packets = cm_isdbt_decoder_get_counts(self->decoder)};
    *receiver = self;
    return CM_OK;
}

void cm_isdbt_receiver_destroy(cm_isdbt_receiver *self)
{
    if (!self)
        return;
    cm_isdbt_synchronizer_destroy(self->synchronizer);
    cm_isdbt_equalizer_destroy(self->equalizer);
    cm_isdbt_deinterleaver_destroy(self->deinterleaver);
    cm_isdbt_decoder_destroy(self->decoder);
    free(self);
}

/** Each stage ends once the one before it has given all. False when the last has ended. */
static bool finish_step(cm_isdbt_receiver *self)
{
    cm_isdbt_equalizer_finish(self->equalizer);
    if (cm_isdbt_equalizer_has_output(self->equalizer))
        return true;
    cm_isdbt_decoder_finish(self->decoder);
    return false;
}

/** Moves on the last stage that has anything to give. False if none has. */
static bool step(cm_isdbt_receiver *self)
{
    if (self->has_soft) {
        self->has_soft = !cm_isdbt_decoder_write(self->decoder, &self->soft_symbol, self->soft);
    } else if (cm_isdbt_equalizer_read(self->equalizer, self->cells, self->weights,
                                       &self->soft_symbol)) {
        cm_isdbt_deinterleaver_run(self->deinterleaver, &self->soft_symbol, self->cells,
                                   self->weights, self->soft);
        self->status.deinterleaver_bytes = cm_isdbt_deinterleaver_memory_bytes(self->deinterleaver);
        self->has_soft = true;
    } else if (self->has_carriers) {
        self->has_carriers =
            !cm_isdbt_equalizer_write(self->equalizer, &self->carriers_symbol, self->carriers);
    } else if (cm_isdbt_synchronizer_read(self->synchronizer, self->carriers,
                                          &self->carriers_symbol)) {
        self->has_carriers = true;
    } else {
        return self->finished && finish_step(self);
    }
    return true;
}

static void run_until_output(cm_isdbt_receiver *self)
{
    while (!cm_isdbt_receiver_has_output(self) && step(self))
        continue;
}

size_t cm_isdbt_receiver_write(cm_isdbt_receiver *self, const cm_complex *samples, size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->finished && !cm_isdbt_receiver_has_output(self)) {
        taken += cm_isdbt_synchronizer_write(self->synchronizer, samples + taken, count - taken);
        run_until_output(self);
    }
    return taken;
}

void cm_isdbt_receiver_finish(cm_isdbt_receiver *self)
{
    self->finished = true;
    cm_isdbt_synchronizer_finish(self->synchronizer);
    run_until_output(self);
}

size_t cm_isdbt_receiver_read(cm_isdbt_receiver *self, uint8_t *packets, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && cm_isdbt_receiver_has_output(self)) {
        count += cm_isdbt_decoder_read(self->decoder, packets + count * CM_ISDBT_PACKET_BYTES,
                                       capacity - count);
        run_until_output(self);
    }
    return count;
}

bool cm_isdbt_receiver_has_output(const cm_isdbt_receiver *self)
{
    return cm_isdbt_decoder_has_output(self->decoder);
}

const cm_isdbt_receiver_status *cm_isdbt_receiver_get_status(const cm_isdbt_receiver *self)
{
    return &self->status;
}
