// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

enum {
    LDPC_LIFT = 96,
    LDPC_COLUMN_BYTES = LDPC_LIFT / 8,
    LDPC_MAX_COLUMNS = 340,
    LDPC_MIN_ROWS = 8,
    LDPC_MAX_EDGES = 5 * LDPC_MAX_COLUMNS
};

/** Check z of its row takes bit (z + shift) mod LDPC_LIFT of its column. */
typedef struct cm_ldpc_edge {
    uint16_t column;
    uint16_t shift;
} cm_ldpc_edge;

/**
 * A quasi-cyclic parity-check matrix, in circulants of LDPC_LIFT bits. The data columns come first.
 * The others form a double diagonal behind one column of three, so that encoding is a running sum.
 */
typedef struct cm_ldpc_matrix {
    size_t columns;
    size_t rows;
    uint16_t row_start[LDPC_MAX_COLUMNS + 1]; /**< in `edges` */
    cm_ldpc_edge edges[LDPC_MAX_EDGES];
} cm_ldpc_matrix;

/**
 * Makes the matrix of this size, which has no cycles of four. The construction is part of the
 * on-air format. Fails with CM_EINVAL if the rows are too few for that.
 */
cm_status cm_ldpc_construct(cm_ldpc_matrix *matrix, size_t columns, size_t rows);

/** Completes a word of packed bits (core/bits.h) whose data columns are set. */
void cm_ldpc_encode(const cm_ldpc_matrix *matrix, uint8_t *bits);
