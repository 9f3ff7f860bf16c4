// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Removes DC by subtracting a running mean, which is updated after each period of 256 samples:
 *
 *     mean += (that period's mean output) / n,   where n counts the periods, up to MOST_PERIODS.
 *
 * While n grows this is the exact mean of all samples so far, so it settles at once. From then on
 * it is a one-pole filter with a time constant of 131,072 samples.
 */
#include <codedmod/dc_remover.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>

enum {
    PERIOD = 256,
    MOST_PERIODS = 512, // the notch is then far narrower than one carrier of the largest FFT, 8192
};

/** A period whose sum has more power holds NaN, infinity or rubbish, and must not stick. */
static const float ABSURD_POWER = 1e28f;

struct cm_dc_remover {
    cm_complex mean;
    cm_complex rest; // the sum of this period's output
    size_t filled;
    unsigned periods;
};

cm_status cm_dc_remover_create(cm_dc_remover **remover, cm_error *error)
{
    *remover = cm_alloc(1, sizeof **remover);
    return *remover ? CM_OK : cm_out_of_memory(error);
}

void cm_dc_remover_destroy(cm_dc_remover *self)
{
    free(self);
}

void cm_dc_remover_run(cm_dc_remover *self, const cm_complex *in, cm_complex *out, size_t count)
{
    for (size_t done = 0, run; done < count; done += run) {
        run = CM_MIN(count - done, PERIOD - self->filled);
        const cm_complex mean = self->mean;
        cm_complex rest = self->rest;
        for (size_t i = done; i < done + run; i++) {
            out[i] = in[i] - mean;
            rest += out[i];
        }
        self->rest = rest;
        self->filled += run;
        if (self->filled < PERIOD)
            continue;
        if (cm_power(rest) < ABSURD_POWER) {
            self->periods = CM_MIN(self->periods + 1, MOST_PERIODS);
            self->mean += rest / (float)(PERIOD * self->periods);
        }
        self->rest = 0;
        self->filled = 0;
    }
}
