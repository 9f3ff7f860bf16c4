// SPDX-License-Identifier: GPL-3.0-or-later
#include "ldpc/decoder.h"

#include "core/bits.h"
#include "core/maths.h"
#include "core/memory.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { LIFT = LDPC_LIFT, PATIENCE = 7 };

struct cm_ldpc_decoder {
    cm_ldpc_dsp dsp;
    const cm_ldpc_matrix *matrix;
    uint16_t rotations[LDPC_MAX_COLUMNS]; // of each column between iterations
    cm_ldpc_edge edges[LDPC_MAX_EDGES];   // with relative shifts
    ldpc_messages *messages;
    _Alignas(64) ldpc_beliefs columns[];
};

cm_ldpc_decoder *cm_ldpc_decoder_create(const cm_ldpc_matrix *matrix)
{
    const size_t count = matrix->row_start[matrix->rows];
    cm_ldpc_decoder *self = cm_alloc(1, sizeof *self + matrix->columns * sizeof(ldpc_beliefs) +
                                            count * sizeof(ldpc_messages));
    if (!self)
        return NULL;
    cm_ldpc_dsp_init(&self->dsp, cm_simd_detect());
    self->matrix = matrix;
    self->messages = (ldpc_messages *)(self->columns + matrix->columns);
    for (int round = 0; round < 2; round++) { // the first finds where each column ends up
        for (size_t e = 0; e < count; e++) {
            const cm_ldpc_edge edge = matrix->edges[e];
            self->edges[e] = (cm_ldpc_edge){
                edge.column, (edge.shift + LIFT - self->rotations[edge.column]) % LIFT};
            self->rotations[edge.column] = edge.shift;
        }
    }
    return self;
}

void cm_ldpc_decoder_destroy(cm_ldpc_decoder *self)
{
    free(self);
}

/**
 * The scale matters only near the threshold. There, whatever the rate, a share 1 - rate of the soft
 * values lies below about 3.2 nats. The more of that share is as good as erased, the surer the rest
 * must be.
 */
static float find_scale(const cm_ldpc_matrix *matrix, const float *soft)
{
    enum { STRIDE = 5, OCTAVE = 8, BINS = 256 * OCTAVE, MARGIN = 8 * OCTAVE };
    uint16_t below[BINS] = {0}; // by a float's exponent and three more bits
    for (size_t i = 0; i < matrix->columns * LIFT; i += STRIDE) {
        uint32_t bits;
        memcpy(&bits, soft + i, sizeof bits);
        below[bits >> 20 & (BINS - 1)]++;
    }
    const size_t share = matrix->rows * LIFT / STRIDE;
    uint32_t bin = 0;
    for (size_t sum = below[0]; bin < MARGIN || (sum <= share && bin < BINS - MARGIN);) {
        sum += below[++bin];
        below[bin] = (uint16_t)sum;
    }
    const float erased = fminf((float)below[bin - 4 * OCTAVE] / (float)share, 0.75f);
    float level;
    bin = bin << 20 | 1 << 19;
    memcpy(&level, &bin, sizeof level);
    return 3.2f * LDPC_UNITS_PER_NAT / (level * (1 - erased));
}

static void load(cm_ldpc_decoder *self, const float *soft)
{
    const float scale = find_scale(self->matrix, soft);
    // Two passes, because reading bytes that were just written at another alignment stalls.
    for (size_t c = 0; c < self->matrix->columns; c++, soft += LIFT) {
        self->dsp.quantize(soft, scale, self->columns[c]);
        memcpy(self->columns[c] + LIFT, self->columns[c], LIFT);
    }
    for (size_t c = 0; c < self->matrix->columns; c++) {
        ldpc_messages rotated;
        memcpy(rotated, self->columns[c] + self->rotations[c], LIFT);
        memcpy(self->columns[c], rotated, LIFT);
        memcpy(self->columns[c] + LIFT, rotated, LIFT);
    }
    memset(self->messages, 0, self->matrix->row_start[self->matrix->rows] * sizeof(ldpc_messages));
}

int cm_ldpc_decode(cm_ldpc_decoder *self, const float *soft, uint8_t *restrict bits)
{
    const cm_ldpc_matrix *matrix = self->matrix;
    load(self, soft);
    int failed = 1, fewest = INT_MAX;
    for (int iteration = 0, best = 0;
         failed && iteration < CM_MIN(best + PATIENCE, LDPC_MAX_ITERATIONS); iteration++) {
        failed = 0;
        for (size_t row = 0; row < matrix->rows; row++) {
            const size_t first = matrix->row_start[row];
            failed += self->dsp.layer(self->edges + first, matrix->row_start[row + 1] - first,
                                      self->columns, self->messages + first);
        }
        best = failed < fewest ? iteration : best;
        fewest = CM_MIN(fewest, failed);
    }
    for (size_t c = 0; c < matrix->columns; c++) {
        const int8_t *beliefs = self->columns[c] + LIFT - self->rotations[c];
        for (int z = 0; z < LIFT; z += 8) {
            uint64_t eight;
            memcpy(&eight, beliefs + z, sizeof eight);
            *bits++ = cm_pack_bits(eight >> 7 & 0x0101010101010101);
        }
    }
    return failed;
}
