// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The Viterbi decoder for the punctured code of constraint length 7: it finds the data whose code
 * bits contradict the soft bits least. For each of the encoder's 64 states it keeps the best path
 * that ends there, and at the end it follows the decisions back. viterbi_dsp.c has those steps.
 *
 * This file makes them parallel. Paths that are followed back soon merge, and the metrics soon
 * forget how they started. So the stream can be cut into stretches that are decoded on their own,
 * if each has `depth` more steps on both sides:
 *
 *     | depth: the metrics settle | the stretch, whose bits are kept | depth: the paths merge |
 *
 * A batch is 32 stretches in a row, one in each lane of a vector. The soft bits are transposed so
 * that a row holds one for each lane, and the decoded bytes are transposed back. A stretch is whole
 * bytes and whole puncturing periods, so that all lanes puncture alike. Before the start and after
 * the end, the soft bits are 0, which says nothing.
 */
#include <codedmod/convolutional.h>

#include "convolutional/viterbi_dsp.h"
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    LANES = VITERBI_LANES,
    MAX_STRETCH = 1536, // steps; a longer one wastes less on its margins, and needs more cache
    MAX_DEPTH = 168,    // that of the most punctured code, whose paths merge last
    MAX_STEPS = MAX_STRETCH + 2 * MAX_DEPTH,
    OVERRUN = 16, // of the transposition
};

struct cm_viterbi {
    cm_viterbi_dsp dsp;
    const cm_puncturing *puncturing;
    size_t stretch; // in steps
    bool finished;
    size_t filled;  // of `soft`
    size_t decoded; // of `bytes`
    size_t unread;
    _Alignas(64) viterbi_decisions decisions[MAX_STEPS];
    viterbi_lanes rows[2 * MAX_STEPS + OVERRUN];
    viterbi_lanes lane_bytes[MAX_STRETCH / 8];
    uint8_t bytes[LANES * MAX_STRETCH / 8];
    int8_t soft[2 * (LANES * MAX_STRETCH + 2 * MAX_DEPTH) + OVERRUN];
};

static size_t code_bits(const cm_viterbi *self, size_t steps)
{
    return steps + steps / self->puncturing->period;
}

cm_status cm_viterbi_create(const char *code_rate, cm_viterbi **decoder, cm_error *error)
{
    cm_viterbi *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    cm_viterbi_dsp_init(&self->dsp, cm_simd_detect());
    const cm_status status = cm_viterbi_reset(self, code_rate, error);
    if (status == CM_OK)
        *decoder = self;
    else
        free(self);
    return status;
}

void cm_viterbi_destroy(cm_viterbi *self)
{
    free(self);
}

cm_status cm_viterbi_reset(cm_viterbi *self, const char *code_rate, cm_error *error)
{
    const cm_status status = cm_puncturing_find(code_rate, &self->puncturing, error);
    if (status != CM_OK)
        return status;
    // Not a power of two, where all lanes would fall into the same set of the cache.
    self->stretch = (MAX_STRETCH - 1) - (MAX_STRETCH - 1) % (8 * self->puncturing->period);
    self->finished = false;
    self->unread = 0;
    self->filled = code_bits(self, self->puncturing->depth);
    memset(self->soft, 0, self->filled);
    return CM_OK;
}

/** The whole bytes that the soft bits in hand stand for. */
static size_t bytes_in_hand(const cm_viterbi *self)
{
    const size_t period = self->puncturing->period;
    const size_t steps = self->filled * period / (period + 1);
    return steps < self->puncturing->depth ? 0 : (steps - self->puncturing->depth) / 8;
}

static size_t batch_bits(const cm_viterbi *self)
{
    return code_bits(self, LANES * self->stretch + 2 * self->puncturing->depth);
}

static void decode_batch(cm_viterbi *self)
{
    const size_t depth = self->puncturing->depth, steps = self->stretch + 2 * depth;
    const size_t stride = code_bits(self, self->stretch), count = self->stretch / 8;
    viterbi_lanes states;
    memset(self->soft + self->filled, 0, batch_bits(self) - self->filled);
    self->dsp.transpose(self->rows, self->soft, stride, code_bits(self, steps));
    self->dsp.forward(self->rows, self->puncturing, steps, self->decisions, states);
    self->dsp.trace(self->decisions + depth, steps - depth, states, self->lane_bytes, count);
    for (size_t i = 0; i < count; i += LANES) {
        const size_t at = CM_MIN(i, count - LANES); // the last square overlaps the one before
        viterbi_lanes square[LANES];
        self->dsp.transpose(square, (const int8_t *)self->lane_bytes + at * LANES, LANES, LANES);
        for (size_t lane = 0; lane < LANES; lane++)
            memcpy(self->bytes + lane * count + at, square[lane], LANES);
    }

    self->unread = self->decoded = CM_MIN(LANES * count, bytes_in_hand(self));
    self->filled -= CM_MIN(self->filled, LANES * stride);
    memmove(self->soft, self->soft + LANES * stride, self->filled);
}

size_t cm_viterbi_write(cm_viterbi *self, const int8_t *soft, size_t count)
{
    if (self->unread || self->finished || !count)
        return 0;
    count = CM_MIN(count, batch_bits(self) - self->filled);
    memcpy(self->soft + self->filled, soft, count);
    self->filled += count;
    if (self->filled == batch_bits(self))
        decode_batch(self);
    return count;
}

void cm_viterbi_finish(cm_viterbi *self)
{
    self->finished = true;
}

bool cm_viterbi_has_output(const cm_viterbi *self)
{
    return self->unread || (self->finished && bytes_in_hand(self));
}

size_t cm_viterbi_read(cm_viterbi *self, uint8_t *bytes, size_t capacity)
{
    if (!capacity || !cm_viterbi_has_output(self))
        return 0;
    if (!self->unread)
        decode_batch(self);
    const size_t count = CM_MIN(capacity, self->unread);
    memcpy(bytes, self->bytes + self->decoded - self->unread, count);
    self->unread -= count;
    return count;
}
