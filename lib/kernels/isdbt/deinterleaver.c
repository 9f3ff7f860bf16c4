// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Equalised cells to soft bits, through the inverses of ISDB-T's frequency, time and bit
 * interleavers (ARIB STD-B31).
 *
 * The time deinterleaver is the receiver's largest memory. So each cell and its weight are first
 * reduced to a word of 6 to 16 bits by the pre-demapper, and become soft bits only afterwards:
 *
 *     pre-demapper > frequency permutation > time delays > bit converter > bit delays
 *
 * With `frequency_first` the first two change places. With `word_bits` of 0, floats are delayed and
 * then demapped exactly, which is the reference for what the words lose.
 */
#include <codedmod/isdbt_receiver.h>
#include <codedmod/predemapper.h>
#include <codedmod/time_interleaver.h>

#include "core/error.h"
#include "core/memory.h"
#include "interleaver/delay_lines.h"
#include "interleaver/gather.h"
#include "isdbt/shape.h"
#include "predemap/word.h"

#include <stdlib.h>

enum { CELLS = CM_ISDBT_MAX_CELLS, MODULATIONS = 3 };

struct cm_isdbt_deinterleaver {
    cm_isdbt_deinterleaver_config config;
    cm_isdbt_shape shape;
    cm_predemapper *predemapper;
    cm_bit_converter *converters[MODULATIONS];
    cm_time_interleaver *time;         // of words, or of cells when there are no words
    cm_time_interleaver *weights_time; // only when there are no words
    cm_delay_lines bit_lines[CM_ISDBT_MAX_LAYERS];
    int32_t permutation[CELLS];
    int32_t delays[CELLS];
    uint8_t cell_bits[CELLS];
    cm_complex cells[CELLS];
    float weights[CELLS];
    uint16_t words[2][CELLS];
};

static cm_status create_parts(cm_isdbt_deinterleaver *self, cm_error *error)
{
    const unsigned bits = self->config.word_bits;
    // The longest interleaving holds the same number of cells in every mode.
    const cm_isdbt_settings longest = {.mode = 3,
                                       .guard_divisor = 4,
                                       .layer_count = 1,
                                       .layers = {{.segments = 13,
                                                   .modulation = CM_ISDBT_64QAM,
                                                   .code_rate = CM_ISDBT_RATE_1_2,
                                                   .interleaving = 4}}};
    cm_isdbt_time_delays(&longest, true, self->delays);
    for (int i = 0; i < CM_ISDBT_MAX_LAYERS; i++)
        if (!cm_delay_lines_init(&self->bit_lines[i], 6 * ISDBT_BIT_DELAY_CELLS,
                                 CM_ISDBT_MAX_SOFT_BITS))
            return cm_out_of_memory(error);
    cm_status status = cm_time_interleaver_create(
        &(cm_time_interleaver_config){
            .delays = self->delays, .length = CELLS, .word_bits = bits ? bits : 64},
        &self->time, error);
    if (status == CM_OK && !bits)
        return cm_time_interleaver_create(
            &(cm_time_interleaver_config){.delays = self->delays, .length = CELLS, .word_bits = 32},
            &self->weights_time, error);
    for (unsigned i = 0; i < MODULATIONS && status == CM_OK; i++)
        status = cm_bit_converter_create(
            &(cm_bit_converter_config){
                .cell_bits = 2 * i + 2, .word_bits = bits, .three_bit = self->config.three_bit},
            &self->converters[i], error);
    for (size_t i = 0; i < CELLS; i++)
        self->cell_bits[i] = 2;
    return status != CM_OK
               ? status
               : cm_predemapper_create(&(cm_predemapper_config){.cell_bits = self->cell_bits,
                                                                .length = CELLS,
                                                                .word_bits = bits},
                                       &self->predemapper, error);
}

cm_status cm_isdbt_deinterleaver_create(const cm_isdbt_deinterleaver_config *config,
                                        cm_isdbt_deinterleaver **deinterleaver, cm_error *error)
{
    const unsigned bits = config->word_bits;
    if (bits && !cm_valid_word_bits(bits))
        return CM_REFUSE(error, "word_bits",
                         "word_bits must be 6, 8, 10, 12 or 16, or 0 for floats");
    cm_isdbt_deinterleaver *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->config = *config;
    self->config.frequency_first |= !bits;
    const cm_status status = create_parts(self, error);
    if (status == CM_OK)
        *deinterleaver = self;
    else
        cm_isdbt_deinterleaver_destroy(self);
    return status;
}

void cm_isdbt_deinterleaver_destroy(cm_isdbt_deinterleaver *self)
{
    if (!self)
        return;
    cm_predemapper_destroy(self->predemapper);
    for (int i = 0; i < MODULATIONS; i++)
        cm_bit_converter_destroy(self->converters[i]);
    cm_time_interleaver_destroy(self->time);
    cm_time_interleaver_destroy(self->weights_time);
    for (int i = 0; i < CM_ISDBT_MAX_LAYERS; i++)
        free(self->bit_lines[i].memory);
    free(self);
}

static void restart(cm_isdbt_deinterleaver *self, const cm_isdbt_symbol *symbol)
{
    self->shape = cm_isdbt_shape_of(&symbol->settings, symbol->oneseg);
    cm_isdbt_permutation(&symbol->settings, self->permutation);
    cm_isdbt_time_delays(&symbol->settings, true, self->delays);
    for (unsigned i = 0; i < self->shape.layer_count; i++) {
        const cm_isdbt_layer_shape *layer = &self->shape.layers[i];
        const size_t bits = layer->cell_bits, longest = bits * ISDBT_BIT_DELAY_CELLS;
        cm_delay_lines_reset(&self->bit_lines[i], bits, longest,
                             -(ptrdiff_t)(longest / (bits - 1)));
        // A carrier's modulation is that of the layer in which its cell will land.
        for (size_t c = layer->first_cell; c < layer->first_cell + layer->cells; c++)
            self->cell_bits[self->config.frequency_first ? c : (size_t)self->permutation[c]] =
                (uint8_t)bits;
    }
    cm_time_interleaver_reset(self->time, self->delays, self->shape.cells, NULL);
    if (self->config.word_bits)
        cm_predemapper_reset(self->predemapper, self->cell_bits, self->shape.cells, NULL);
    else
        cm_time_interleaver_reset(self->weights_time, self->delays, self->shape.cells, NULL);
}

/** Leaves the result in words[0], or without words in `cells` and `weights`. */
static void deinterleave(cm_isdbt_deinterleaver *self, const cm_complex *cells,
                         const float *weights)
{
    const size_t count = self->shape.cells;
    if (self->config.frequency_first) {
        cm_gather(self->permutation, count, sizeof *cells, cells, self->cells);
        cm_gather(self->permutation, count, sizeof *weights, weights, self->weights);
    }
    if (!self->config.word_bits) {
        cm_time_interleaver_run(self->time, self->cells, self->cells);
        cm_time_interleaver_run(self->weights_time, self->weights, self->weights);
        return;
    }
    if (self->config.frequency_first) {
        cm_predemapper_run(self->predemapper, self->cells, self->weights, self->words[0]);
    } else {
        cm_predemapper_run(self->predemapper, cells, weights, self->words[1]);
        cm_gather(self->permutation, count, sizeof(uint16_t), self->words[1], self->words[0]);
    }
    cm_time_interleaver_run(self->time, self->words[0], self->words[0]);
}

size_t cm_isdbt_deinterleaver_run(cm_isdbt_deinterleaver *self, const cm_isdbt_symbol *symbol,
                                  const cm_complex *cells, const float *weights, int8_t *soft)
{
    if (symbol->restart || !self->shape.cells)
        restart(self, symbol);
    deinterleave(self, cells, weights);
    for (unsigned i = 0; i < self->shape.layer_count; i++) {
        const cm_isdbt_layer_shape *layer = &self->shape.layers[i];
        const size_t first = layer->first_cell, count = layer->cells * layer->cell_bits;
        if (self->config.word_bits)
            cm_bit_converter_run(self->converters[layer->cell_bits / 2 - 1], self->words[0] + first,
                                 layer->cells, soft);
        else
            cm_soft_demap(layer->cell_bits, self->cells + first, self->weights + first,
                          layer->cells, soft);
        cm_delay_lines_run(&self->bit_lines[i], (uint8_t *)soft, (uint8_t *)soft, count);
        soft += count;
    }
    return self->shape.code_bits;
}

size_t cm_isdbt_deinterleaver_memory_bytes(const cm_isdbt_deinterleaver *self)
{
    return cm_time_interleaver_memory_bytes(self->time) +
           (self->weights_time ? cm_time_interleaver_memory_bytes(self->weights_time) : 0);
}
