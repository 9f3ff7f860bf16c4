// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "predemap/word.h"

#include <stdlib.h>
#include <string.h>

enum { MODULATIONS = 3, RUN = 256 };

struct cm_predemapper {
    unsigned word_bits;
    size_t max_length, length;
    uint16_t codes[2][MODULATIONS * WORD_POSITIONS]; // for I and for Q
    float *scale;                                    // for each axis: from a cell to quarters
    float *weight_scale;                             // for each place
    uint8_t *table;                                  // for each axis: its start in `codes`
};

static void fill_codes(cm_predemapper *self, unsigned cell_bits)
{
    const int top = cm_outermost_point(cell_bits);
    for (int position = 0; position < WORD_POSITIONS; position++) {
        const int point = CM_MIN(CM_MAX(position / 8 * 2 - 7, -top), top);
        const int quarters = position - WORD_POSITIONS / 2 - 4 * point;
        const unsigned offset = quarters < 0 ? CM_MIN(-1 - quarters, 3) : 4 | CM_MIN(quarters, 3);
        const unsigned label = cm_spread_label(cm_axis_label(cell_bits, point));
        const size_t at = (cell_bits / 2 - 1) * WORD_POSITIONS + (size_t)position;
        self->codes[0][at] = (uint16_t)(label << 10 | offset << 7);
        self->codes[1][at] = (uint16_t)(label << 9 | offset << 4);
    }
}

cm_status cm_predemapper_create(const cm_predemapper_config *config, cm_predemapper **predemapper,
                                cm_error *error)
{
    if (!cm_valid_word_bits(config->word_bits))
        return CM_INVALID(error, "word_bits must be 6, 12 or 16");
    const size_t length = CM_MIN(CM_MAX(config->length, 1), CM_PREDEMAPPER_MAX_LENGTH);
    cm_predemapper *self = cm_alloc(1, sizeof *self + length * (3 * sizeof(float) + 2));
    if (!self)
        return cm_out_of_memory(error);
    self->word_bits = config->word_bits;
    self->max_length = length;
    self->scale = (float *)(self + 1);
    self->weight_scale = self->scale + 2 * length;
    self->table = (uint8_t *)(self->weight_scale + length);
    for (unsigned cell_bits = 2; cell_bits <= 6; cell_bits += 2)
        fill_codes(self, cell_bits);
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
        return CM_INVALID(error, "cell_bits must have 1 to %zu entries",
                          length ? self->max_length : (size_t)CM_PREDEMAPPER_MAX_LENGTH);
    for (size_t i = 0; i < length; i++)
        if (!cm_valid_cell_bits(cell_bits[i]))
            return CM_INVALID(error, "cell_bits must be 2, 4 or 6");
    self->length = length;
    for (size_t i = 0; i < length; i++) {
        self->scale[2 * i] = self->scale[2 * i + 1] = 4 * sqrtf(cm_grid_power(cell_bits[i]));
        self->table[2 * i] = self->table[2 * i + 1] =
            (uint8_t)((cell_bits[i] / 2 - 1) * WORD_POSITIONS);
        self->weight_scale[i] = 1 / cm_grid_power(cell_bits[i]);
    }
    return CM_OK;
}

static void code_weights(uint16_t *restrict words, const float *weights, const float *scale,
                         size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float weight = cm_clamp(weights[i] * scale[i], 0x1p-5f, 0x1.Fp2f);
        int32_t bits;
        memcpy(&bits, &weight, sizeof bits);
        words[i] = (uint16_t)((bits >> 22) - WORD_WEIGHT_BIAS);
    }
}

void cm_predemapper_run(const cm_predemapper *self, const cm_complex *cells, const float *weights,
                        uint16_t *words)
{
    const unsigned unused = 16 - self->word_bits;
    if (weights)
        code_weights(words, weights, self->weight_scale, self->length);
    for (size_t i = 0; !weights && i < self->length; i++)
        words[i] = WORD_USUAL_WEIGHT;

    uint8_t at[2 * RUN] = {0};
    for (size_t done = 0; done < self->length; done += RUN) {
        const size_t count = CM_MIN((size_t)RUN, self->length - done);
        const float *axes = (const float *)(cells + done), *scale = self->scale + 2 * done;
        const uint8_t *table = self->table + 2 * done;

        for (size_t i = 0; i < 2 * count; i++)
            at[i] = (uint8_t)((int)cm_clamp(axes[i] * scale[i] + WORD_POSITIONS / 2.f, 0,
                                            WORD_POSITIONS - 1) +
                              table[i]);
        for (size_t i = 0; i < count; i++)
            words[done + i] = (uint16_t)((words[done + i] | self->codes[0][at[2 * i]] |
                                          self->codes[1][at[2 * i + 1]]) >>
                                         unused);
    }
}
