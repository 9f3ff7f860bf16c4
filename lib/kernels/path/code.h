// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * A point is named by its column u and its row v, counted from the corner where I and Q are most
 * negative, in one byte: u + 16 v.
 */

#include <codedmod/path_code.h>

enum { PATH_STATES = 8, PATH_MAX_VALUES = 64 };

typedef struct path_shape {
    const char *name;
    bool coded;
    int size;
    int width;  /**< columns */
    int corner; /**< the columns and rows that a cross lacks at each corner */
    int bits;   /**< of data in a main point */
    int small_bits;
    int small_i, small_q; /**< the small constellation's first point, on the grid of odd numbers */
} path_shape;

/** How one part of a run maps data to points. */
typedef struct path_mapping {
    int bits;
    uint8_t points[PATH_MAX_VALUES][PATH_STATES];
    uint8_t values[256];
} path_mapping;

typedef enum path_part { PATH_MAIN, PATH_STEER, PATH_CLOSE, PATH_SMALL, PATH_PARTS } path_part;

typedef struct path_code {
    const path_shape *shape;
    int termination_points;
    float spacing; /**< between neighbouring points */
    path_mapping mappings[PATH_PARTS];
    cm_complex positions[256];
} path_code;

cm_status cm_path_code_init(path_code *code, const cm_path_config *config, cm_error *error);

/** Says where each part of a run ends. All are empty if `bytes` is out of range. */
void cm_path_layout(const path_shape *shape, int termination_points, size_t bytes,
                    size_t ends[PATH_PARTS]);

/** The subset z0 + 2 z1 + 4 z2. Each further bit in common doubles the least squared distance. */
static inline unsigned path_subset(unsigned point)
{
    const unsigned u = point & 15, v = point >> 4;
    return ((u ^ v) & 1) | (u & 1) << 1 | ((u ^ v) & 2) << 1;
}

/** Keeps z0[n] = z0[n - 3] + z1[n - 1] + z2[n - 2]. A state's lowest bit is the next z0. */
static inline unsigned path_next_state(unsigned state, unsigned point)
{
    const unsigned subset = path_subset(point);
    return state >> 1 ^ subset >> 1 ^ (subset & 1) << 2;
}
