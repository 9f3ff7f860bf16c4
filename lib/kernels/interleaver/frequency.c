// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/frequency_interleaver.h>

#include "core/error.h"
#include "core/memory.h"
#include "interleaver/gather.h"

#include <stdlib.h>
#include <string.h>

struct cm_frequency_interleaver {
    size_t length;
    size_t item_bytes;
    int32_t source[]; // of each output item
};

cm_status cm_frequency_interleaver_create(const cm_frequency_interleaver_config *config,
                                          cm_frequency_interleaver **interleaver, cm_error *error)
{
    const size_t length = config->length, size = config->item_bytes;
    if (length < 1 || length > CM_FREQUENCY_INTERLEAVER_MAX_LENGTH)
        return CM_REFUSE(error, "permutation", "permutation must have 1 to %d entries",
                         CM_FREQUENCY_INTERLEAVER_MAX_LENGTH);
    if (size != 1 && size != 2 && size != 4 && size != 8)
        return CM_REFUSE(error, "item_bytes", "item_bytes must be 1, 2, 4 or 8");

    cm_frequency_interleaver *self = cm_alloc(1, sizeof *self + length * sizeof(int32_t));
    if (!self)
        return cm_out_of_memory(error);
    self->length = length;
    self->item_bytes = size;
    memset(self->source, 0xFF, length * sizeof(int32_t));
    for (size_t i = 0; i < length; i++) {
        const int32_t place = config->permutation[i];
        if (place < 0 || (size_t)place >= length || self->source[place] >= 0) {
            free(self);
            return CM_REFUSE(error, "permutation",
                             "permutation must hold each of 0 to %zu once, but entry %zu is %d",
                             length - 1, i, place);
        }
        self->source[place] = (int32_t)i;
    }
    if (config->deinterleave)
        memcpy(self->source, config->permutation, length * sizeof(int32_t));
    *interleaver = self;
    return CM_OK;
}

void cm_frequency_interleaver_destroy(cm_frequency_interleaver *self)
{
    free(self);
}

/** Inlined with a constant `size`, each copy is one move. */
static inline void gather(const int32_t *source, size_t length, size_t size,
                          const uint8_t *restrict in, uint8_t *restrict out)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < length; i++)
        memcpy(out + i * size, in + (size_t)source[i] * size, size);
}

void cm_gather(const int32_t *source, size_t length, size_t item_bytes, const void *in, void *out)
{
    if (item_bytes == 1)
        gather(source, length, 1, in, out);
    else if (item_bytes == 2)
        gather(source, length, 2, in, out);
    else if (item_bytes == 4)
        gather(source, length, 4, in, out);
    else
        gather(source, length, 8, in, out);
}

void cm_gather_weighted(const int32_t *source, size_t length, const cm_complex *points,
                        const float *weights, cm_complex *restrict points_out,
                        float *restrict weights_out)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < length; i++) {
        memcpy(points_out + i, points + source[i], sizeof *points);
        weights_out[i] = weights[source[i]];
    }
}

void cm_frequency_interleaver_run(const cm_frequency_interleaver *self, const void *in, void *out)
{
    cm_gather(self->source, self->length, self->item_bytes, in, out);
}
