// SPDX-License-Identifier: GPL-3.0-or-later
#include "front_end/band_filter.h"

#include "filter/filter.h"

#include <string.h>

/** It starts when less than half would pass. White noise alone must end it. */
static const float NEEDLESS_SHARE = 0.65f;

void cm_band_filter_init(cm_band_filter *self, double band)
{
    cm_sinc_taps(self->taps, BAND_FILTER_TAPS, band, 0);
}

void cm_band_filter_start(cm_band_filter *self)
{
    if (!self->on)
        memset(self->window, 0, BAND_FILTER_BEHIND * sizeof *self->window);
    self->on = true;
    self->passed = 0;
}

void cm_band_filter_run(cm_band_filter *self, const cm_vector_dsp *dsp, cm_complex *block)
{
    memcpy(self->window + BAND_FILTER_BEHIND, block,
           (FRONT_BLOCK + BAND_FILTER_AHEAD) * sizeof *block);
    dsp->filter(block, self->window, self->taps, BAND_FILTER_TAPS, FRONT_BLOCK);
    memcpy(self->window, self->window + FRONT_BLOCK, BAND_FILTER_BEHIND * sizeof *block);
}

void cm_band_filter_review(cm_band_filter *self, float before, float after)
{
    self->passed += ((after < before ? after / before : 1) - self->passed) / 64;
    self->on = self->passed < NEEDLESS_SHARE;
}
