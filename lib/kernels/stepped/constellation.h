// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stepped.h>

#include "core/maths.h"
#include "stepped/loops.h"

enum { STEPPED_CELLS = 64, STEPPED_MAX_POINTS = 1024, STEPPED_EMPTY = 0xFFFF };

/**
 * The levels of an axis are cells, counted so that the coordinate 1 is the cell `origin`. A cell's
 * number runs on across the square's edge, so it holds both the value and the "outside" flag.
 */
struct cm_stepped_constellation {
    cm_stepped_dsp dsp;
    cm_stepped_grid grid;
    int axis_bits;
    int origin;
    int reach; /**< cells on either side of zero */
    float coordinates[STEPPED_CELLS];
    uint16_t labels[STEPPED_CELLS][STEPPED_CELLS];             /**< by Q and I, or STEPPED_EMPTY */
    uint8_t row_first[STEPPED_CELLS], row_last[STEPPED_CELLS]; /**< by Q: the cells with points */
    uint8_t cells[STEPPED_MAX_POINTS][2];
    cm_complex points[STEPPED_MAX_POINTS];
};

/** The bits of an axis, or 0 if there is no such constellation. */
static inline int cm_stepped_axis_bits(int points)
{
    return points == 64 ? 3 : points == 256 ? 4 : points == 1024 ? 5 : 0;
}

/** `origin` is 32 to 36. */
cm_status cm_stepped_constellation_init(cm_stepped_constellation *constellation, int points,
                                        bool square, int origin, cm_error *error);

/** The label of the nearest point, for one that lies in an empty corner. */
unsigned cm_stepped_search(const cm_stepped_constellation *constellation, cm_complex point);
