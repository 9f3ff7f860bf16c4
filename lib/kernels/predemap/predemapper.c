// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "predemap/words_dsp.h"

#include <stdlib.h>

struct cm_predemapper {
    cm_words_dsp dsp;
    unsigned word_bits;
    size_t max_length, length;
    cm_word_places places;
};

cm_status cm_predemapper_create(const cm_predemapper_config *config, cm_predemapper **predemapper,
                                cm_error *error)
{
    if (!cm_valid_word_bits(config->word_bits))
        return CM_REFUSE(error, "word_bits", "word_bits must be 6, 8, 10, 12 or 16");
    const size_t length = CM_MIN(CM_MAX(config->length, 1), CM_PREDEMAPPER_MAX_LENGTH);
    cm_predemapper *self = cm_alloc(1, sizeof *self + length * (2 * sizeof(float) + 1));
    if (!self)
        return cm_out_of_memory(error);
    self->word_bits = config->word_bits;
    self->max_length = length;
    self->places.scale = (float *)(self + 1);
    self->places.weight_scale = self->places.scale + length;
    self->places.limit = (uint8_t *)(self->places.weight_scale + length);
    cm_words_dsp_init(&self->dsp, cm_simd_detect());
    const cm_status status = cm_predemapper_reset(self, config->cell_bits, config->length, error);
    if (status == CM_OK)
        *predemapper = self;
    else
        free(self);
    return status;
}

void cm_predemapper_destroy(cm_predemapper *self)
{
    free(self);
}

cm_status cm_predemapper_reset(cm_predemapper *self, const uint8_t *cell_bits, size_t length,
                               cm_error *error)
{
    if (length < 1 || length > self->max_length)
        return CM_REFUSE(error, "cell_bits", "cell_bits must have 1 to %zu entries",
                         length ? self->max_length : (size_t)CM_PREDEMAPPER_MAX_LENGTH);
    for (size_t i = 0; i < length; i++)
        if (!cm_valid_cell_bits(cell_bits[i]))
            return CM_REFUSE(error, "cell_bits", "cell_bits must be 2, 4 or 6");
    self->length = length;
    for (size_t i = 0; i < length; i++) {
        self->places.scale[i] = 4 * sqrtf(cm_grid_power(cell_bits[i]));
        self->places.weight_scale[i] = 1 / cm_grid_power(cell_bits[i]);
        self->places.limit[i] = (uint8_t)(4 * cm_outermost_point(cell_bits[i]) + 3);
    }
    return CM_OK;
}

void cm_predemapper_run(const cm_predemapper *self, const cm_complex *cells, const float *weights,
                        uint16_t *words)
{
    const bool narrowed = self->word_bits == 8 || self->word_bits == 10;
    const unsigned unused = 16 - (narrowed ? 12 : self->word_bits);
    const unsigned offset_bits = cm_offset_bits(self->word_bits);
    self->dsp.predemap(&self->places, cells, weights, 0, self->length, unused, words);
    for (size_t i = 0; narrowed && i < self->length; i++)
        words[i] = (uint16_t)cm_narrow_word(words[i], offset_bits);
}
