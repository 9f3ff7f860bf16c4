// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The soft demapper for Gray-labelled square QAM. Each label bit depends on one axis only. With the
 * coordinate y on the grid of odd numbers, and the weight w = 1 / (the cell's noise power there),
 * its max-log likelihood ratio is
 *
 *     L = w (min over points x with the bit 0 of (y - x)^2  -  min over those with 1 of (y - x)^2),
 *
 * so a positive L speaks for a 1. cm_soft_demap() computes this for each cell.
 *
 * The bit converter does the same for the pre-demapper's words, which hold a point's label, its
 * offset from that point in quarters, and the weight in half octaves. There are so few of these
 * that every result is tabulated at creation, for the middle of each step. With `three_bit` or
 * words of 6 bits, it gives the simpler rule of a hard label: every bit is certain, except the one
 * that changes towards the neighbour on the offset's side, whose doubt is the size of the offset.
 */
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "predemap/word.h"

#include <stdlib.h>
#include <string.h>

/** Steps of a soft bit in a unit of L. It then saturates at L = 16, odds of ten million to one. */
static const float SOFT_SCALE = 8;

/** The geometric middles of a weight code's two steps in an octave: 1 to 1.5, and 1.5 to 2. */
static const float LOWER_MIDDLE = 1.22f, UPPER_MIDDLE = 1.73f;

/** The soft bits of one axis, at their places among a cell's. */
typedef union axis_bits {
    int8_t soft[8];
    uint64_t all;
} axis_bits;

struct cm_bit_converter {
    cm_bit_converter_config config;
    uint8_t rows[2][1 << 12];            // for I and for Q, by a word's label and offsets
    axis_bits axes[2][WORD_WEIGHTS][64]; // by axis and weight, then by its label and its offset
};

/** SOFT_SCALE times the max-log likelihood ratio of each label bit, for a weight on the grid. */
static void demap_axis(unsigned cell_bits, float value, float weight, int8_t *soft)
{
    const int top = cm_outermost_point(cell_bits);
    float nearest[3][2] = {{INFINITY, INFINITY}, {INFINITY, INFINITY}, {INFINITY, INFINITY}};
    for (int point = -top; point <= top; point += 2) {
        const float distance = (value - (float)point) * (value - (float)point);
        for (unsigned bit = 0; bit < 3; bit++) {
            float *least = &nearest[bit][cm_axis_label(cell_bits, point) >> (2 - bit) & 1];
            *least = CM_MIN(*least, distance);
        }
    }
    for (size_t bit = 0; bit < CM_MIN(cell_bits / 2, 3); bit++) {
        const float ratio = SOFT_SCALE * weight * (nearest[bit][0] - nearest[bit][1]);
        soft[2 * bit] = isnan(ratio) ? 0 : (int8_t)lrintf(CM_MIN(CM_MAX(ratio, -127), 127));
    }
}

void cm_soft_demap(unsigned cell_bits, const cm_complex *cells, const float *weights, size_t count,
                   int8_t *soft)
{
    const float power = cm_grid_power(cell_bits), scale = sqrtf(power);
    for (size_t i = 0; i < count; i++, soft += cell_bits) {
        demap_axis(cell_bits, crealf(cells[i]) * scale, weights[i] / power, soft);
        demap_axis(cell_bits, cimagf(cells[i]) * scale, weights[i] / power, soft + 1);
    }
}

static void convert_to_three_bits(unsigned cell_bits, int point, int direction, int size,
                                  int8_t *soft)
{
    const int neighbour =
        abs(point + 2 * direction) > cm_outermost_point(cell_bits) ? point : point + 2 * direction;
    const unsigned label = cm_axis_label(cell_bits, point),
                   changing = label ^ cm_axis_label(cell_bits, neighbour);
    for (size_t bit = 0; bit < CM_MIN(cell_bits / 2, 3); bit++) {
        const int doubt = changing >> (2 - bit) & 1 ? size : 0;
        soft[2 * bit] = (int8_t)(16 * (2 * (label >> (2 - bit) & 1 ? 7 - doubt : doubt) - 7));
    }
}

static void convert(const cm_bit_converter_config *config, int point, unsigned offset,
                    unsigned weight, int8_t *soft)
{
    const int direction = offset & 4 ? 1 : -1, size = offset & 3;
    // An offset stands for the middle of the quarters that share its code.
    const int quarters = config->word_bits == 6 ? 0 : 8 >> cm_offset_bits(config->word_bits);
    if (config->three_bit || config->word_bits == 6) {
        convert_to_three_bits(config->cell_bits, point, direction, size + quarters / 2, soft);
        return;
    }
    if (config->word_bits < 16)
        weight = WORD_USUAL_WEIGHT;
    const float middle = ldexpf(weight % 2 ? UPPER_MIDDLE : LOWER_MIDDLE, (int)weight / 2 - 5);
    demap_axis(config->cell_bits,
               (float)point + (float)direction * ((float)size + (float)quarters / 2) / 4,
               weight ? middle : 0, soft);
}

cm_status cm_bit_converter_create(const cm_bit_converter_config *config,
                                  cm_bit_converter **converter, cm_error *error)
{
    if (!cm_valid_cell_bits(config->cell_bits))
        return CM_REFUSE(error, "cell_bits", "cell_bits must be 2, 4 or 6");
    if (!cm_valid_word_bits(config->word_bits))
        return CM_REFUSE(error, "word_bits", "word_bits must be 6, 8, 10, 12 or 16");
    cm_bit_converter *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->config = *config;
    const unsigned offset_bits = cm_offset_bits(config->word_bits), stride = 8 >> offset_bits;
    for (uint8_t i = 0; i < 64; i += stride) {
        for (uint8_t q = 0; q < 64; q += stride) {
            const unsigned word =
                (cm_spread_label(i / 8) | cm_spread_label(q / 8) >> 1) << 6 | i % 8 << 3 | q % 8;
            const unsigned top = cm_narrow_word(word, offset_bits) << 2 * (3 - offset_bits);
            self->rows[0][top] = i;
            self->rows[1][top] = q;
        }
    }
    const int outermost = cm_outermost_point(config->cell_bits);
    for (int point = -outermost; point <= outermost; point += 2)
        for (unsigned rest = 0; rest < 8 * WORD_WEIGHTS; rest++)
            for (int axis = 0; axis < 2; axis++)
                convert(config, point, rest % 8 / stride * stride, rest / 8,
                        self->axes[axis][rest / 8]
                                  [8 * cm_axis_label(config->cell_bits, point) + rest % 8]
                                      .soft +
                            axis);
    *converter = self;
    return CM_OK;
}

void cm_bit_converter_destroy(cm_bit_converter *self)
{
    free(self);
}

static inline uint64_t soft_bits(const cm_bit_converter *self, size_t word)
{
    const axis_bits *of_weight = self->axes[0][word % WORD_WEIGHTS];
    const axis_bits *of_weight_in_q = self->axes[1][word % WORD_WEIGHTS];
    return of_weight[self->rows[0][word / WORD_WEIGHTS]].all |
           of_weight_in_q[self->rows[1][word / WORD_WEIGHTS]].all;
}

/** Inlined for whole words, which need no shift. */
static inline void convert_words(const cm_bit_converter *self, const uint16_t *words, size_t count,
                                 unsigned unused, int8_t *soft)
{
    const size_t bits = self->config.cell_bits;
    size_t i = 0;
#pragma GCC unroll 4
    for (; i < count - CM_MIN(count, 3); i++, soft += bits) // the next cells overwrite the excess
        memcpy(soft, &(uint64_t){soft_bits(self, (uint16_t)(words[i] << unused))},
               sizeof(uint64_t));
    for (; i < count; i++, soft += bits)
        memcpy(soft, &(uint64_t){soft_bits(self, (uint16_t)(words[i] << unused))}, bits);
}

void cm_bit_converter_run(const cm_bit_converter *self, const uint16_t *words, size_t count,
                          int8_t *soft)
{
    if (self->config.word_bits == 16)
        convert_words(self, words, count, 0, soft);
    else
        convert_words(self, words, count, 16 - self->config.word_bits, soft);
}
