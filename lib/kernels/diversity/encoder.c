// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/memory.h"
#include "diversity/format.h"

#include <stdlib.h>
#include <string.h>

struct cm_diversity_encoder {
    cm_diversity_code code;
    cm_diversity_mode mode;
};

cm_status cm_diversity_encoder_create_guarded(const cm_diversity_code *code, int buffer_symbols,
                                              int guard_symbols, cm_diversity_encoder **encoder,
                                              cm_error *error)
{
    if (buffer_symbols < 1 || buffer_symbols > CM_DIVERSITY_MAX_BUFFER_SYMBOLS)
        return CM_REFUSE(error, "buffer_symbols", "buffer_symbols must be 1 to %d",
                         CM_DIVERSITY_MAX_BUFFER_SYMBOLS);
    if (guard_symbols < 0 || guard_symbols > CM_DIVERSITY_MAX_GUARD_SYMBOLS)
        return CM_REFUSE(error, "guard_symbols", "guard_symbols must be 0 to %d",
                         CM_DIVERSITY_MAX_GUARD_SYMBOLS);
    if (guard_symbols > buffer_symbols) // a receiver would take such sparse symbols for pulses
        return CM_REFUSE(error, "buffer_symbols",
                         "buffer_symbols must be at least the %d of the guard", guard_symbols);
    cm_diversity_encoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->code = *code;
    self->mode = (cm_diversity_mode){.code = code->number,
                                     .buffer_symbols = (size_t)buffer_symbols,
                                     .guard_symbols = (size_t)guard_symbols};
    *encoder = self;
    return CM_OK;
}

cm_status cm_diversity_encoder_create(const cm_diversity_code *code, int buffer_symbols,
                                      cm_diversity_encoder **encoder, cm_error *error)
{
    return cm_diversity_encoder_create_guarded(code, buffer_symbols, 0, encoder, error);
}

void cm_diversity_encoder_destroy(cm_diversity_encoder *self)
{
    free(self);
}

void cm_diversity_describe(const cm_diversity_encoder *self, cm_burst_header *header)
{
    const cm_diversity_schedule schedule =
        cm_diversity_schedule_of(&self->code, self->mode, header->bytes);
    header->system = CM_BURST_DIVERSITY;
    header->mode = cm_diversity_pack_mode(self->mode);
    header->antennas = self->code.antennas;
    header->symbols = cm_diversity_symbols(&schedule);
}

/** Bits go lowest first, with zeros after the last. */
static unsigned label_at(const uint8_t *payload, size_t bytes, size_t bit, unsigned bits)
{
    const unsigned window =
        payload[bit / 8] | (bit / 8 + 1 < bytes ? payload[bit / 8 + 1] << 8 : 0);
    return window >> bit % 8 & ((1u << bits) - 1);
}

void cm_diversity_encode(const cm_diversity_encoder *self, const cm_burst_header *header,
                         const uint8_t *payload, cm_complex *const *symbols)
{
    const cm_diversity_code *code = &self->code;
    const cm_diversity_schedule schedule =
        cm_diversity_schedule_of(code, self->mode, header->bytes);
    for (size_t antenna = 0; antenna < code->antennas; antenna++)
        memset(symbols[antenna], 0, header->symbols * sizeof(cm_complex));
    for (size_t antenna = 0; antenna < code->antennas; antenna++) {
        cm_complex *out = symbols[antenna];
        for (size_t pilot = 0; pilot <= schedule.groups; pilot++)
            out[cm_diversity_time(&schedule, antenna, cm_diversity_pilot_slot(&schedule, pilot))] =
                cm_diversity_pilot(pilot);
    }
    const size_t bytes = header->bytes;
    for (size_t word = 0; word < schedule.words; word++) {
        const cm_complex *sent =
            code->words[label_at(payload, bytes, word * code->bits, code->bits)];
        const size_t slot = cm_diversity_word_slot(word);
        for (size_t antenna = 0; antenna < schedule.antennas; antenna++)
            symbols[antenna][cm_diversity_time(&schedule, antenna, slot)] = sent[antenna];
    }
}
