// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/memory.h"
#include "link/deframer.h"
#include "link/patterns.h"

#include <stdlib.h>

enum { ANTENNAS = CM_LINK_MAX_ANTENNAS };

struct cm_link_receiver {
    cm_link_synchronizer *synchronizer;
    cm_link_deframer *deframer;
    cm_link_decoder *decoder;
    cm_link_unpacker *unpacker;
    cm_link_receiver_status status;
    int antennas;
    bool finished;
    _Alignas(64) cm_link_symbol carriers[ANTENNAS];
};

cm_status cm_link_receiver_create(int antennas, cm_link_receiver **receiver, cm_error *error)
{
    cm_link_receiver *self = cm_alloc(1, sizeof *self);
    cm_status status = self ? cm_link_synchronizer_create(antennas, &self->synchronizer, error)
                            : cm_out_of_memory(error);
    if (status == CM_OK)
        status = cm_link_deframer_create(antennas, &self->deframer, error);
    if (status == CM_OK)
        status = cm_link_decoder_create(&self->decoder, error);
    if (status == CM_OK)
        status = cm_link_unpacker_create(&self->unpacker, error);
    if (status != CM_OK) {
        cm_link_receiver_destroy(self);
        return status;
    }
    self->status = (cm_link_receiver_status){
        .synchronizer = cm_link_synchronizer_get_status(self->synchronizer),
        .deframer = cm_link_deframer_get_status(self->deframer),
        .unpacker = cm_link_unpacker_get_status(self->unpacker),
        .raw_errors = cm_link_decoder_get_raw_errors(self->decoder)};
    self->antennas = antennas;
    *receiver = self;
    return CM_OK;
}

void cm_link_receiver_destroy(cm_link_receiver *self)
{
    if (!self)
        return;
    cm_link_synchronizer_destroy(self->synchronizer);
    cm_link_deframer_destroy(self->deframer);
    cm_link_decoder_destroy(self->decoder);
    cm_link_unpacker_destroy(self->unpacker);
    free(self);
}

cm_status cm_link_receiver_set_profile(cm_link_receiver *self, const char *name, cm_error *error)
{
    return cm_link_deframer_set_profile(self->deframer, name, error);
}

/** Moves on the last stage that has anything to give. False if none has. */
static bool step(cm_link_receiver *self)
{
    const cm_link_frame *frame = cm_link_decoder_read(self->decoder);
    if (frame) {
        cm_link_unpacker_write(self->unpacker, frame);
    } else if (cm_link_deframer_has_output(self->deframer)) {
        const cm_link_service *service = cm_link_deframer_peek(self->deframer);
        if (!service || cm_link_decoder_start(self->decoder, service)) {
            const cm_link_cells cells = cm_link_deframer_take(self->deframer);
            cm_link_decoder_cells(self->decoder, &cells);
        }
    } else if (cm_link_synchronizer_has_output(self->synchronizer)) {
        cm_complex *const carriers[ANTENNAS] = {self->carriers[0], self->carriers[1]};
        const int place = cm_link_synchronizer_read(self->synchronizer, carriers);
        cm_link_deframer_write(self->deframer, place, (const cm_complex *const *)carriers);
    } else if (!self->finished) {
        return false;
    } else if (cm_link_decoder_start(self->decoder, NULL)) {
        cm_link_unpacker_finish(self->unpacker);
        return false;
    }
    return true;
}

static void run_until_output(cm_link_receiver *self)
{
    while (!cm_link_receiver_has_output(self) && step(self))
        continue;
}

size_t cm_link_receiver_write(cm_link_receiver *self, const cm_complex *const *samples,
                              size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->finished && !cm_link_receiver_has_output(self)) {
        const cm_complex *const rest[ANTENNAS] = {samples[0] + taken,
                                                  samples[self->antennas - 1] + taken};
        taken += cm_link_synchronizer_write(self->synchronizer, rest, count - taken);
        run_until_output(self);
    }
    return taken;
}

void cm_link_receiver_finish(cm_link_receiver *self)
{
    self->finished = true;
    cm_link_synchronizer_finish(self->synchronizer);
    run_until_output(self);
}

size_t cm_link_receiver_read(cm_link_receiver *self, unsigned stream, uint8_t *bytes,
                             size_t capacity)
{
    const size_t count = cm_link_unpacker_read(self->unpacker, stream, bytes, capacity);
    run_until_output(self);
    return count;
}

size_t cm_link_receiver_datagram_bytes(const cm_link_receiver *self, unsigned stream)
{
    return cm_link_unpacker_datagram_bytes(self->unpacker, stream);
}

bool cm_link_receiver_has_output(const cm_link_receiver *self)
{
    return cm_link_unpacker_has_output(self->unpacker);
}

const cm_link_receiver_status *cm_link_receiver_get_status(const cm_link_receiver *self)
{
    return &self->status;
}
