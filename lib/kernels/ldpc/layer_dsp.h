// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/simd.h"
#include "ldpc/matrix.h"

enum {
    LDPC_UNITS_PER_NAT = 4, /**< of a log-likelihood ratio, which is positive for 0 */
    LDPC_INPUT_LIMIT = 63,
    LDPC_OFFSET = 2, /**< by which the minimum overstates a check's message */
    LDPC_MESSAGE_LIMIT =
        50, /**< lower leaves weak bits wrong; higher lets saturated beliefs swing */
};

/** A column's beliefs. Loops that cannot rotate them keep a copy behind, and read across both. */
typedef int8_t ldpc_beliefs[2 * LDPC_LIFT];
typedef int8_t ldpc_messages[LDPC_LIFT];

typedef struct cm_ldpc_dsp {
    /**
     * One row of offset min-sum. An edge's shift is relative to the rotation in which its column
     * was last written, and it is written back in this edge's. Returns how many checks failed
     * before.
     */
    int (*layer)(const cm_ldpc_edge *edges, size_t count, ldpc_beliefs *columns,
                 ldpc_messages *messages);
    /** Starts `count` columns from finite soft values times `scale`, within LDPC_INPUT_LIMIT. */
    void (*quantize)(const float *soft, float scale, ldpc_beliefs *columns, size_t count);
    /** Packs the signs of the beliefs of `count` columns, each read from its shift on. */
    void (*signs)(const ldpc_beliefs *columns, const uint16_t *shifts, size_t count, uint8_t *bits);
} cm_ldpc_dsp;

/** Adding this before a conversion to integers makes it round to the nearest. */
static const float LDPC_ROUNDING = LDPC_INPUT_LIMIT + 1.5f;

void cm_ldpc_dsp_init(cm_ldpc_dsp *dsp, cm_simd simd);
void cm_ldpc_dsp_init_avx2(cm_ldpc_dsp *dsp);
void cm_ldpc_dsp_init_avx512(cm_ldpc_dsp *dsp);
void cm_ldpc_dsp_init_neon(cm_ldpc_dsp *dsp);
