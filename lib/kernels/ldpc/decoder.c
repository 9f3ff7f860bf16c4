// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The LDPC decoder: belief propagation in its layered, offset min-sum form. Each bit has a belief,
 * its log-likelihood ratio in 8 bits. A row of the matrix is 96 checks that share no bit, and so
 * are updated at once. A check takes its last message out of each of its bits' beliefs, and puts a
 * new one in: the product of the other bits' signs, times the least of their magnitudes less an
 * offset. The next row starts from those beliefs, which halves the iterations.
 *
 * It stops when few enough checks fail, or when their number has not fallen for some iterations.
 *
 * A row reads each column rotated by its edge's shift, and writes it back as it read it. So a shift
 * counts from that of the edge that last touched the column.
 */
#include "ldpc/decoder.h"

#include "core/maths.h"
#include "core/memory.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    LIFT = LDPC_LIFT,
    PATIENCE = 7, // iterations without fewer failed checks, after which a word hardly ever decodes
};

struct cm_ldpc_decoder {
    cm_ldpc_dsp dsp;
    const cm_ldpc_matrix *matrix;
    uint16_t back_shifts[LDPC_MAX_COLUMNS]; // undo each column's rotation after an iteration
    cm_ldpc_edge edges[2][LDPC_MAX_EDGES];  // for the first iteration, and for the later ones
    // Of the word in hand.
    ldpc_beliefs *columns;
    ldpc_messages *messages;
    int iterations, best_iteration;
    int failed, fewest_failed;
};

cm_ldpc_decoder *cm_ldpc_decoder_create(const cm_ldpc_matrix *matrix)
{
    cm_ldpc_decoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return NULL;
    cm_ldpc_dsp_init(&self->dsp, cm_simd_detect());
    self->matrix = matrix;
    for (int later = 0; later < 2; later++) {
        for (size_t e = 0; e < matrix->row_start[matrix->rows]; e++) {
            const cm_ldpc_edge edge = matrix->edges[e];
            self->edges[later][e] =
                (cm_ldpc_edge){.column = edge.column,
                               .shift = (edge.shift + self->back_shifts[edge.column]) % LIFT};
            self->back_shifts[edge.column] = (LIFT - edge.shift) % LIFT;
        }
    }
    return self;
}

void cm_ldpc_decoder_destroy(cm_ldpc_decoder *self)
{
    free(self);
}

size_t cm_ldpc_scratch_bytes(const cm_ldpc_matrix *matrix)
{
    return matrix->columns * sizeof(ldpc_beliefs) +
           matrix->row_start[matrix->rows] * sizeof(ldpc_messages);
}

/*
 * Soft values come at any scale, and the offset needs them in nats. That matters only near the
 * threshold. There, whatever the code's rate, the least sure share 1 - rate of the values lies
 * below about QUANTILE_NATS. So that quantile of their magnitudes gives the scale. Values 16 times
 * smaller still are as good as erased, and the more of the share they take, the surer the rest must
 * be.
 *
 * The magnitudes are counted in bins of an eighth of an octave: a float's exponent and three more
 * bits. Every eleventh gives the quantile within a few percent.
 */
enum { STRIDE = 11, OCTAVE = 8, BINS = 256 * OCTAVE, BIN_SHIFT = 20, ERASED_BINS = 4 * OCTAVE };
static const float QUANTILE_NATS = 3.2f, MOST_ERASED = 0.75f;

static float middle_of_bin(uint32_t bin)
{
    const uint32_t bits = bin << BIN_SHIFT | 1 << (BIN_SHIFT - 1);
    float level;
    memcpy(&level, &bits, sizeof level);
    return level;
}

static size_t sum_of(const uint16_t *counts, size_t length)
{
    uint16_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += counts[i];
    return sum;
}

static float find_scale(const cm_ldpc_matrix *matrix, const float *soft)
{
    enum { MARGIN = 8 * OCTAVE }; // from the ends of the floats, so that the scale is finite
    uint16_t counts[BINS] = {0};
    for (size_t i = 0; i < matrix->columns * LIFT; i += STRIDE) {
        uint32_t bits;
        memcpy(&bits, soft + i, sizeof bits);
        counts[bits >> BIN_SHIFT & (BINS - 1)]++;
    }
    // Walk up to the bin that holds the quantile: in long strides first, and then bin by bin.
    const size_t share = matrix->rows * LIFT / STRIDE;
    uint32_t bin = MARGIN;
    size_t below = sum_of(counts, MARGIN);
    for (; bin < BINS - 2 * MARGIN && below + sum_of(counts + bin, MARGIN) <= share; bin += MARGIN)
        below += sum_of(counts + bin, MARGIN);
    for (; bin < BINS - MARGIN && below + counts[bin] <= share; bin++)
        below += counts[bin];
    const size_t erased = below - sum_of(counts + bin - ERASED_BINS + 1, ERASED_BINS - 1);
    const float surer = 1 / (1 - fminf((float)erased / (float)share, MOST_ERASED));
    return QUANTILE_NATS * LDPC_UNITS_PER_NAT * surer / middle_of_bin(bin);
}

void cm_ldpc_start(cm_ldpc_decoder *self, const float *soft, void *scratch)
{
    const cm_ldpc_matrix *matrix = self->matrix;
    const float scale = find_scale(matrix, soft);
    self->columns = scratch;
    self->messages = (ldpc_messages *)(self->columns + matrix->columns);
    memset(self->messages, 0, matrix->row_start[matrix->rows] * sizeof(ldpc_messages));
    self->dsp.quantize(soft, scale, self->columns, matrix->columns);
    self->iterations = self->best_iteration = 0;
    self->failed = self->fewest_failed = INT_MAX;
}

int cm_ldpc_run(cm_ldpc_decoder *self, int enough)
{
    const cm_ldpc_matrix *matrix = self->matrix;
    while (self->failed > enough &&
           self->iterations < CM_MIN(self->best_iteration + PATIENCE, LDPC_MAX_ITERATIONS)) {
        const cm_ldpc_edge *edges = self->edges[self->iterations > 0];
        int failed = 0;
        for (size_t row = 0; row < matrix->rows; row++) {
            const size_t first = matrix->row_start[row];
            failed += self->dsp.layer(edges + first, matrix->row_start[row + 1] - first,
                                      self->columns, self->messages + first);
        }
        if (failed < self->fewest_failed) {
            self->fewest_failed = failed;
            self->best_iteration = self->iterations;
        }
        self->failed = failed;
        self->iterations++;
    }
    return self->failed;
}

void cm_ldpc_decide(const cm_ldpc_decoder *self, uint8_t *bits)
{
    self->dsp.signs(self->columns, self->back_shifts, self->matrix->columns, bits);
}
