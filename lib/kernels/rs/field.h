// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/simd.h"

enum {
    CM_GF_LOG_OF_ZERO = 512, /**< any sum of logarithms that includes it has the power 0 */
    CM_GF_GROUP = 16,        /**< columns of a matrix that are worked on at once */
    CM_GF_SLACK = 3,         /**< rows that may be read beyond the last */
};

/** Sixteen elements, split so that a byte shuffle can multiply them. */
typedef struct cm_gf_nibbles {
    uint8_t low[CM_GF_GROUP];
    uint8_t high[CM_GF_GROUP];
} cm_gf_nibbles;

/** GF(2^q). */
typedef struct cm_gf {
    cm_gf_nibbles times[256]; /**< x * y = times[x].low[y & 15] ^ times[x].high[y >> 4] */
    uint8_t power[2 * CM_GF_LOG_OF_ZERO + 1];
    uint16_t log[256];
    int order;                   /**< of alpha: 2^q - 1 */
    uint64_t to_gfni, from_gfni; /**< set and used by field_avx512.c */
} cm_gf;

/** False unless the polynomial is primitive and of degree `bits`. `field` must be zeroed. */
bool cm_gf_init(cm_gf *field, int bits, int polynomial);

static inline uint8_t cm_gf_multiply(const cm_gf *field, uint8_t a, uint8_t b)
{
    return field->power[field->log[a] + field->log[b]];
}

/** A constant matrix. Encoding, syndromes and the search for roots are each a product with one. */
typedef struct cm_gf_matrix {
    cm_gf_nibbles *cells;            /**< [column / CM_GF_GROUP][row] */
    uint8_t (*unsplit)[CM_GF_GROUP]; /**< the same in whole bytes, and CM_GF_SLACK rows more */
    int rows;
    int columns;
} cm_gf_matrix;

/** Makes a matrix of zeros, or returns false. Release it with free(matrix->cells). */
bool cm_gf_matrix_init(cm_gf_matrix *matrix, int rows, int columns);
void cm_gf_matrix_set(cm_gf_matrix *matrix, int row, int column, uint8_t value);

typedef struct cm_gf_dsp {
    /** out = the sum of factors[i] * row i, for i < count. Writes whole groups of columns. */
    void (*combine_rows)(const cm_gf *field, const cm_gf_matrix *matrix, const uint8_t *factors,
                         int count, uint8_t *out);
} cm_gf_dsp;

void cm_gf_dsp_init(cm_gf_dsp *dsp, cm_gf *field, cm_simd simd);
void cm_gf_dsp_init_avx2(cm_gf_dsp *dsp);
void cm_gf_dsp_init_avx512(cm_gf_dsp *dsp, cm_gf *field);
void cm_gf_dsp_init_neon(cm_gf_dsp *dsp);
