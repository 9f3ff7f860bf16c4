// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * Set-partitioned constellations of mean power 1. Bit i of a point's label chooses split i, counted
 * from 0. A block's labels are held as planes: one run of packed bits (core/bits.h) for each level.
 *
 * PSK has label k at k turns / size. QAM, and QPSK as 4-QAM, number the columns u from the right
 * and the rows v from the top; label bit 2j is bit j of u ^ v, and label bit 2j + 1 is bit j of u.
 * With Gray labels they are bit j of the Gray codes of u and of v.
 */

#include <codedmod/core.h>

#include "core/simd.h"

enum { CM_MAX_LEVELS = 8 };

typedef enum cm_shape { CM_BPSK, CM_QPSK, CM_8PSK, CM_QAM, CM_GRAY_QAM } cm_shape;

typedef struct cm_constellation {
    cm_shape shape;
    int levels;
    int side;      /**< QAM: points along an axis */
    float spacing; /**< QAM: between neighbours */
    cm_complex points[1 << CM_MAX_LEVELS];
    cm_complex quads[256][4]; /**< QPSK: the points of four bits of each plane */
    uint64_t spread[256];     /**< bit i of the index, in byte i */
} cm_constellation;

cm_status cm_constellation_init(cm_constellation *constellation, const char *name, cm_error *error);

void cm_constellation_map(const cm_constellation *constellation, uint8_t *const *planes,
                          size_t count, cm_complex *points);

/** Writes the labels of `count` points from `first`, a multiple of 8, on; and up to 7 more. */
void cm_constellation_labels(const cm_constellation *constellation, uint8_t *const *planes,
                             size_t first, size_t count, uint8_t *labels);

/**
 * One level of a block, to be detected inside the subsets that the levels below have chosen. The
 * levels of Gray labels are detected each on its own.
 */
typedef struct cm_detection {
    const cm_constellation *constellation;
    int level;
    uint8_t *const *planes; /**< of the levels below */
    const cm_complex *points;
    const float *weights; /**< or NULL */
    size_t count;
    /** Or NULL. Level 0 may note here that no point or weight is zero or wild, to spare checks. */
    bool *tame;
} cm_detection;

typedef struct cm_constellation_dsp {
    /**
     * soft = weight * (squared distance to the nearest 1 - that to the nearest 0): the max-log
     * likelihood ratio if the weight is 1 / N0. For PSK it is linear in the point. It is 0 for a
     * point that is zero, NaN or absurd, and for a weight that is not positive. `bits` gets soft <
     * 0.
     */
    void (*detect)(const cm_detection *job, float *soft, uint8_t *bits);
} cm_constellation_dsp;

void cm_constellation_dsp_init(cm_constellation_dsp *dsp, cm_simd simd);
void cm_constellation_dsp_init_avx2(cm_constellation_dsp *dsp);
void cm_constellation_dsp_init_neon(cm_constellation_dsp *dsp);
