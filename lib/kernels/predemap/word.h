// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/predemapper.h>

/* Along one axis, points lie at the odd numbers. Codes are placed as in a 16-bit word, for I. */

enum {
    WORD_POSITIONS = 64, /**< quarters, from -8 to 8 */
    WORD_WEIGHTS = 16,
    WORD_USUAL_WEIGHT = 12,
    /** The top 10 bits of a float count half octaves; this is their value at weight code 0. */
    WORD_WEIGHT_BIAS = 2 * (127 - 5),
};

static inline bool cm_valid_cell_bits(unsigned bits)
{
    return bits == 2 || bits == 4 || bits == 6;
}

static inline bool cm_valid_word_bits(unsigned bits)
{
    return bits == 6 || bits == 8 || bits == 10 || bits == 12 || bits == 16;
}

/** Of each axis. The shorter words keep the top ones: the sign, and then the magnitude's first. */
static inline unsigned cm_offset_bits(unsigned word_bits)
{
    return word_bits >= 12 ? 3 : (word_bits - 6) / 2;
}

/** From a label and two offsets of three bits, to a word of 6 to 12 bits. */
static inline unsigned cm_narrow_word(unsigned word, unsigned offset_bits)
{
    const unsigned dropped = 3 - offset_bits;
    return word >> 6 << 2 * offset_bits | word / 8 % 8 >> dropped << offset_bits |
           word % 8 >> dropped;
}

static inline int cm_outermost_point(unsigned cell_bits)
{
    return (1 << cell_bits / 2) - 1;
}

/** The mean power of the points, at those odd numbers. */
static inline float cm_grid_power(unsigned cell_bits)
{
    return 2 * (float)((1 << cell_bits) - 1) / 3;
}

/** The three label bits of one axis: the sign, then Gray code counting inwards. */
static inline unsigned cm_axis_label(unsigned cell_bits, int point)
{
    const unsigned inwards =
        (unsigned)(cm_outermost_point(cell_bits) - (point < 0 ? -point : point)) / 2;
    return (unsigned)(point < 0) << 2 | (inwards ^ inwards >> 1) << (3 - cell_bits / 2);
}

/** Spreads an axis's label to the places of I in a cell's label; those of Q are one lower. */
static inline unsigned cm_spread_label(unsigned axis_label)
{
    return (axis_label & 4) << 3 | (axis_label & 2) << 2 | (axis_label & 1) << 1;
}
