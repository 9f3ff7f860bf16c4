// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The codec of stepped QAM: bytes to words of points, and back.
 *
 * Noise nearly always moves a point of a large constellation by just one level, on one axis. So
 * only the lowest 2 to 4 bits of each level's number (its "cell") are protected, by a code that
 * corrects steps of +1 and -1: the Lee code of lee.c, once for I and once for Q.
 *
 * A word is data points, which may be any of the constellation, and then check points. Their low
 * bits are the checks. Their upper bits are free, and on one axis carry the side channel.
 *
 * The decoder slices each axis to its nearest cell, lets the Lee code move the wrong ones, and
 * looks up the label of each pair of cells. The constellation has no corners, so a pair may be
 * empty; then the nearest point that exists is taken.
 */
#include "core/bits.h"
#include "stepped/codec.h"

enum { GROUP_ROOM = STEPPED_GROUP_POINTS * 10 / 8 + 16, SIDE_ROOM = STEPPED_GROUP_SIDE_BYTES + 16 };

enum { SIDE_RUN_BITS = 48 }; // with one more slot, they still fit into one cm_bits_append()

/** A group's bits, with the room that core/bits.h needs. */
typedef struct group {
    uint8_t data[GROUP_ROOM], side[SIDE_ROOM];
    size_t labels; // done so far
    size_t slots;  // check slots done so far
} group;

typedef uint8_t word_cells[2][CM_LEE_MAX_LENGTH];

static int side_axis(const cm_stepped_codec *self, size_t slot)
{
    return self->config.side == CM_STEPPED_SIDE_ALTERNATING
               ? (int)(slot % 2)
               : self->config.side == CM_STEPPED_SIDE_Q;
}

/** The cell inside the square that has this value. */
static int cell_of_value(const cm_stepped_constellation *constellation, int value)
{
    const int size = 1 << constellation->axis_bits, first = constellation->origin - size / 2;
    return first + ((value - first) & (size - 1));
}

/** The data points of the next word, if the group has `bytes`. */
static size_t next_word(const cm_stepped_codec *self, const group *bits, size_t bytes)
{
    const size_t width = (size_t)self->label_bits;
    return CM_MIN((8 * bytes + width - 1) / width - bits->labels, self->data_points);
}

static void encode_word(const cm_stepped_codec *self, group *bits, size_t count, cm_complex *points)
{
    const cm_stepped_constellation *constellation = &self->constellation;
    const int width = self->label_bits;
    word_cells cells;
    for (size_t n = 0, at = bits->labels * (size_t)width; n < count; n++, at += (size_t)width) {
        const size_t label = cm_bits_get(bits->data, at, width);
        cells[0][n] = constellation->cells[label][0];
        cells[1][n] = constellation->cells[label][1];
        points[n] = constellation->points[label];
    }
    bits->labels += count;
    for (int axis = 0; axis < 2; axis++)
        cm_lee_encode(self->lee, cells[axis], count + self->checks);
    for (size_t n = count; n < count + self->checks; n++, bits->slots++) {
        int values[2] = {cells[0][n], cells[1][n]};
        values[side_axis(self, bits->slots)] |=
            (int)cm_bits_get(bits->side, bits->slots * (size_t)self->side_bits, self->side_bits)
            << self->code_bits;
        points[n] = CMPLXF(constellation->coordinates[cell_of_value(constellation, values[0])],
                           constellation->coordinates[cell_of_value(constellation, values[1])]);
    }
}

void cm_stepped_codec_encode(const cm_stepped_codec *self, const uint8_t *data, size_t bytes,
                             const uint8_t *side, cm_complex *points)
{
    for (size_t done = 0, run; done < bytes; done += run) {
        run = CM_MIN(cm_stepped_group_bytes(self), bytes - done);
        group bits = {0};
        memcpy(bits.data, data + done, run);
        if (side)
            memcpy(bits.side, side + cm_stepped_side_bits(self, done) / 8,
                   (cm_stepped_side_bits(self, run) + 7) / 8);
        for (size_t count; (count = next_word(self, &bits, run)); points += count + self->checks)
            encode_word(self, &bits, count, points);
    }
}

/** Over Z4 the code cannot tell 2 from -2, so the nearer level that exists is taken. */
static int choose_step(const cm_stepped_constellation *constellation, int cell, float coordinate)
{
    const int step = coordinate > constellation->coordinates[cell] ? 2 : -2;
    const int level = cell + step - constellation->origin;
    return level >= -constellation->reach && level < constellation->reach ? step : -step;
}

/** Returns false if the errors are beyond the code. */
static bool correct_axis(const cm_stepped_codec *self, const cm_complex *points, int axis,
                         uint8_t *cells, size_t length, cm_stepped_counts *counts)
{
    cm_lee_correction corrections[CM_LEE_MAX_STRENGTH];
    const int count = cm_lee_decode(self->lee, cells, length, corrections);
    for (int i = 0; i < count; i++) {
        const size_t n = corrections[i].position;
        int step = corrections[i].step;
        if (self->code_bits == 2 && step % 2 == 0)
            step = choose_step(&self->constellation, cells[n],
                               axis ? cimagf(points[n]) : crealf(points[n]));
        cells[n] = (uint8_t)(cells[n] + step);
        counts->corrections++;
    }
    return count >= 0;
}

/** For a point whose corrected cells are empty. It keeps its place within them. */
static unsigned nearest_label(const cm_stepped_constellation *constellation, cm_complex point,
                              int i, int q)
{
    const float *coordinates = constellation->coordinates;
    uint8_t sliced[2];
    cm_stepped_slice_c(&constellation->grid, &point, 1, &sliced[0], &sliced[1]);
    return cm_stepped_search(constellation,
                             point + CMPLXF(coordinates[i] - coordinates[sliced[0]],
                                            coordinates[q] - coordinates[sliced[1]]));
}

static void read_labels(const cm_stepped_codec *self, const cm_complex *points, word_cells cells,
                        size_t count, group *bits)
{
    const cm_stepped_constellation *constellation = &self->constellation;
    const size_t width = (size_t)self->label_bits;
    uint16_t labels[CM_LEE_MAX_LENGTH + 3];
    unsigned all = 0;
    for (size_t n = 0; n < count; n++) {
        labels[n] = constellation->labels[cells[1][n]][cells[0][n]];
        all |= labels[n];
    }
    const bool any_empty = all == STEPPED_EMPTY; // which has all bits set
    for (size_t n = 0; any_empty && n < count; n++)
        if (labels[n] == STEPPED_EMPTY)
            labels[n] = (uint16_t)nearest_label(constellation, points[n], cells[0][n], cells[1][n]);
    memset(labels + count, 0, 3 * sizeof *labels);
    if (width == 8)
        for (size_t n = 0, at = bits->labels; n < count; n++)
            bits->data[at + n] = (uint8_t)labels[n];
    else
        for (size_t n = 0, at = bits->labels * width; n < count; n += 4, at += 4 * width)
            cm_bits_append(bits->data, at,
                           labels[n] | (uint64_t)labels[n + 1] << width |
                               (uint64_t)labels[n + 2] << 2 * width |
                               (uint64_t)labels[n + 3] << 3 * width);
    bits->labels += count;
}

static void decode_word(const cm_stepped_codec *self, const cm_complex *points, size_t count,
                        group *bits, cm_stepped_counts *counts)
{
    const size_t length = count + self->checks;
    word_cells cells;
    self->constellation.dsp.slice(&self->constellation.grid, points, length, cells[0], cells[1]);
    bool good = true;
    for (int axis = 0; axis < 2; axis++)
        good &= correct_axis(self, points, axis, cells[axis], length, counts);
    counts->words++;
    counts->words_failed += !good;
    read_labels(self, points, cells, count, bits);
    uint64_t side = 0;
    int held = 0;
    for (size_t n = count; n < length; n++, bits->slots++) {
        const unsigned upper = cells[side_axis(self, bits->slots)][n] >> self->code_bits;
        side |= (uint64_t)(upper & ((1u << self->side_bits) - 1)) << held;
        held += self->side_bits;
        if (n + 1 == length || held >= SIDE_RUN_BITS) {
            cm_bits_append(bits->side, (bits->slots + 1) * (size_t)self->side_bits - (size_t)held,
                           side);
            side = 0;
            held = 0;
        }
    }
}

void cm_stepped_codec_decode(const cm_stepped_codec *self, const cm_complex *points, size_t bytes,
                             uint8_t *data, uint8_t *side, cm_stepped_counts *counts)
{
    for (size_t done = 0, run; done < bytes; done += run) {
        run = CM_MIN(cm_stepped_group_bytes(self), bytes - done);
        group bits = {0};
        for (size_t count; (count = next_word(self, &bits, run)); points += count + self->checks)
            decode_word(self, points, count, &bits, counts);
        memcpy(data + done, bits.data, run);
        if (side)
            memcpy(side + cm_stepped_side_bits(self, done) / 8, bits.side,
                   (cm_stepped_side_bits(self, run) + 7) / 8);
    }
}
