// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/lee.h>

#include "core/simd.h"

/** A coordinate x lies in the cell x * gain + origin, rounded down and kept within low to high. */
typedef struct cm_stepped_grid {
    float gain, origin, low, high;
} cm_stepped_grid;

enum { LEE_COLUMNS = CM_LEE_MAX_LENGTH + 1, LEE_ROWS = 16 };

/** Rows of a parity-check matrix, of numbers below 16. Words end at its last column. */
typedef struct cm_lee_matrix {
    uint8_t rows[LEE_ROWS][LEE_COLUMNS];
} cm_lee_matrix;

typedef struct cm_stepped_dsp {
    /** The product of each row with LEE_COLUMNS symbols, modulo 16, with row 0 in the low bits. */
    uint64_t (*multiply)(const cm_lee_matrix *matrix, const uint8_t *symbols);
    /** NaN gives `low`. */
    void (*slice)(const cm_stepped_grid *grid, const cm_complex *points, size_t count,
                  uint8_t *cells_i, uint8_t *cells_q);
} cm_stepped_dsp;

void cm_stepped_dsp_init(cm_stepped_dsp *dsp, cm_simd simd);
void cm_stepped_dsp_init_avx2(cm_stepped_dsp *dsp);

void cm_stepped_slice_c(const cm_stepped_grid *grid, const cm_complex *points, size_t count,
                        uint8_t *cells_i, uint8_t *cells_q);
