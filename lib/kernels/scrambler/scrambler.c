// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/scrambler.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "scrambler/sequence.h"

#include <stdlib.h>

struct cm_scrambler {
    size_t period;
    size_t position;
    uint8_t sequence[];
};

void cm_scrambler_sequence(uint8_t *bytes, size_t count)
{
    unsigned stages = 0xA9; // stage 1 is the lowest bit
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(stages >> 7 ^ stages >> 6); // eight steps of stage 15 ^ stage 14
        stages = (stages << 8 | bytes[i]) & 0x7FFF;
    }
}

cm_status cm_scrambler_create(size_t period_bytes, cm_scrambler **scrambler, cm_error *error)
{
    if (period_bytes < 1 || period_bytes > CM_SCRAMBLER_MAX_PERIOD_BYTES)
        return CM_REFUSE(error, "period_bytes", "period_bytes must be 1 to %d",
                         CM_SCRAMBLER_MAX_PERIOD_BYTES);
    cm_scrambler *self = cm_alloc(1, sizeof *self + period_bytes);
    if (!self)
        return cm_out_of_memory(error);
    self->period = period_bytes;
    cm_scrambler_sequence(self->sequence, period_bytes);
    *scrambler = self;
    return CM_OK;
}

void cm_scrambler_destroy(cm_scrambler *self)
{
    free(self);
}

void cm_scrambler_reset(cm_scrambler *self)
{
    self->position = 0;
}

void cm_scrambler_run(cm_scrambler *self, const uint8_t *in, uint8_t *out, size_t count)
{
    for (size_t done = 0; done < count;) {
        const size_t run = CM_MIN(count - done, self->period - self->position);
        const uint8_t *sequence = self->sequence + self->position;
        for (size_t i = 0; i < run; i++)
            out[done + i] = in[done + i] ^ sequence[i];
        self->position = (self->position + run) % self->period;
        done += run;
    }
}
