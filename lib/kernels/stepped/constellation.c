// SPDX-License-Identifier: GPL-3.0-or-later
#include "stepped/constellation.h"

#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum { RUN = 256 };

/**
 * In the first quadrant; the others are this one turned. The places are those of least energy, and
 * annealing chose the pairs for few bit errors between neighbours.
 */
typedef struct move {
    int from[2], to[2];
} move;

static const move MOVES_64[] = {{{7, 7}, {9, 1}}};
static const move MOVES_256[] = {{{11, 15}, {5, 17}}, {{13, 13}, {1, 17}}, {{13, 15}, {3, 17}},
                                 {{15, 11}, {17, 5}}, {{15, 13}, {17, 3}}, {{15, 15}, {17, 1}}};
static const move MOVES_1024[] = {
    {{19, 31}, {13, 33}}, {{21, 31}, {11, 33}}, {{23, 29}, {35, 3}}, {{23, 31}, {9, 33}},
    {{25, 27}, {35, 5}},  {{25, 29}, {35, 1}},  {{25, 31}, {33, 1}}, {{27, 25}, {7, 35}},
    {{27, 27}, {5, 35}},  {{27, 29}, {5, 33}},  {{27, 31}, {7, 33}}, {{29, 23}, {35, 9}},
    {{29, 25}, {35, 7}},  {{29, 27}, {3, 35}},  {{29, 29}, {3, 33}}, {{29, 31}, {1, 35}},
    {{31, 19}, {33, 13}}, {{31, 21}, {33, 11}}, {{31, 23}, {33, 9}}, {{31, 25}, {33, 7}},
    {{31, 27}, {33, 5}},  {{31, 29}, {33, 3}},  {{31, 31}, {1, 33}}};

static const struct {
    const move *moves;
    size_t count;
} SHAPES[] = {{MOVES_64, sizeof MOVES_64 / sizeof(move)},
              {MOVES_256, sizeof MOVES_256 / sizeof(move)},
              {MOVES_1024, sizeof MOVES_1024 / sizeof(move)}};

/** Of the square's point at these odd coordinates. */
static int label_at(int axis_bits, int x, int y)
{
    const int edge = (1 << axis_bits) - 1, i = (x + edge) / 2, q = (y + edge) / 2;
    return (i ^ i >> 1) | (q ^ q >> 1) << axis_bits;
}

static void place(cm_stepped_constellation *self, int label, int x, int y)
{
    self->cells[label][0] = (uint8_t)(self->origin + (x - 1) / 2);
    self->cells[label][1] = (uint8_t)(self->origin + (y - 1) / 2);
    self->reach = CM_MAX(self->reach, (x + 1) / 2);
}

static void move_corners(cm_stepped_constellation *self)
{
    for (size_t i = 0; i < SHAPES[self->axis_bits - 3].count; i++) {
        move m = SHAPES[self->axis_bits - 3].moves[i];
        for (int turn = 0; turn < 4; turn++) {
            place(self, label_at(self->axis_bits, m.from[0], m.from[1]), m.to[0], m.to[1]);
            m = (move){{-m.from[1], m.from[0]}, {-m.to[1], m.to[0]}};
        }
    }
}

static void fill_tables(cm_stepped_constellation *self, int points)
{
    double energy = 0;
    for (int label = 0; label < points; label++)
        for (int axis = 0; axis < 2; axis++)
            energy += pow(2 * (self->cells[label][axis] - self->origin) + 1, 2);
    const double rms = sqrt(energy / points);
    for (int cell = 0; cell < STEPPED_CELLS; cell++)
        self->coordinates[cell] = (float)((2 * (cell - self->origin) + 1) / rms);
    self->grid = (cm_stepped_grid){.gain = (float)(rms / 2),
                                   .origin = (float)self->origin,
                                   .low = (float)(self->origin - self->reach),
                                   .high = (float)(self->origin + self->reach - 1)};
    memset(self->labels, 0xFF, sizeof self->labels);
    memset(self->row_first, STEPPED_CELLS, sizeof self->row_first);
    for (int label = 0; label < points; label++) {
        const uint8_t i = self->cells[label][0], q = self->cells[label][1];
        self->labels[q][i] = (uint16_t)label;
        self->points[label] = CMPLXF(self->coordinates[i], self->coordinates[q]);
        self->row_first[q] = CM_MIN(self->row_first[q], i);
        self->row_last[q] = CM_MAX(self->row_last[q], i);
    }
}

cm_status cm_stepped_constellation_init(cm_stepped_constellation *self, int points, bool square,
                                        int origin, cm_error *error)
{
    *self = (cm_stepped_constellation){.axis_bits = cm_stepped_axis_bits(points), .origin = origin};
    if (!self->axis_bits)
        return CM_REFUSE(error, "points", "points must be 64, 256 or 1024");
    cm_stepped_dsp_init(&self->dsp, cm_simd_detect());
    const int edge = (1 << self->axis_bits) - 1;
    for (int y = -edge; y <= edge; y += 2)
        for (int x = -edge; x <= edge; x += 2)
            place(self, label_at(self->axis_bits, x, y), x, y);
    if (!square)
        move_corners(self);
    fill_tables(self, points);
    return CM_OK;
}

cm_status cm_stepped_constellation_create(int points, bool square,
                                          cm_stepped_constellation **constellation, cm_error *error)
{
    cm_stepped_constellation *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    const cm_status status =
        cm_stepped_constellation_init(self, points, square, STEPPED_CELLS / 2, error);
    if (status == CM_OK)
        *constellation = self;
    else
        free(self);
    return status;
}

void cm_stepped_constellation_destroy(cm_stepped_constellation *self)
{
    free(self);
}

/** Each row of points is unbroken, so its nearest one is found by clamping. */
unsigned cm_stepped_search(const cm_stepped_constellation *self, cm_complex point)
{
    const float x = cm_clamp(crealf(point), -100, 100), y = cm_clamp(cimagf(point), -100, 100);
    const float column = x * self->grid.gain + self->grid.origin;
    float least = INFINITY;
    unsigned label = 0;
    for (int q = self->origin - self->reach; q < self->origin + self->reach; q++) {
        const int i = (int)cm_clamp(column, self->row_first[q], self->row_last[q]);
        const float distance = cm_power(CMPLXF(x - self->coordinates[i], y - self->coordinates[q]));
        label = distance < least ? self->labels[q][i] : label;
        least = CM_MIN(least, distance);
    }
    return label;
}

void cm_stepped_map(const cm_stepped_constellation *self, const uint16_t *labels, size_t count,
                    cm_complex *points)
{
    const unsigned mask = (1u << 2 * self->axis_bits) - 1;
    for (size_t n = 0; n < count; n++)
        points[n] = self->points[labels[n] & mask];
}

void cm_stepped_decide(const cm_stepped_constellation *self, const cm_complex *points, size_t count,
                       uint16_t *labels)
{
    for (size_t done = 0; done < count; done += RUN) {
        const size_t run = CM_MIN((size_t)RUN, count - done);
        uint8_t i[RUN], q[RUN];
        self->dsp.slice(&self->grid, points + done, run, i, q);
        for (size_t n = 0; n < run; n++) {
            const unsigned label = self->labels[q[n]][i[n]];
            labels[done + n] =
                (uint16_t)(label == STEPPED_EMPTY ? cm_stepped_search(self, points[done + n])
                                                  : label);
        }
    }
}

void cm_stepped_convert(const cm_stepped_constellation *from, const cm_stepped_constellation *to,
                        const cm_complex *in, size_t count, cm_complex *out)
{
    for (size_t done = 0; done < count; done += RUN) {
        const size_t run = CM_MIN((size_t)RUN, count - done);
        uint16_t labels[RUN];
        cm_stepped_decide(from, in + done, run, labels);
        cm_stepped_map(to, labels, run, out + done);
    }
}
