// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Clipping and filtering. What the samples have beyond the limit is transformed, and its part
 * inside the band is taken from the bins. So the signal gains some noise, and no shoulders.
 *
 * A radio's converter also makes the peaks between the samples, which show at four times the rate.
 * In place of one transform that is four times as long, each pass looks at the signal delayed by
 * another quarter of a sample. It then starts from what the pass before has mended, so six short
 * passes leave peaks within 0.3 dB of the limit.
 */
#include "ofdm/crest.h"

#include "core/maths.h"
#include "core/memory.h"
#include "core/products.h"
#include "ofdm/layout.h"

#include <stdlib.h>

enum { PASSES = 6 };

/** Of each pass, in samples. Those far apart follow each other, since they share fewest peaks. */
static const double DELAYS[PASSES + 1] = {0, 0.5, 0.25, 0.75, 0, 0.5, 0};

/**
 * The band keeps only its share of a lone peak's correction, which is therefore raised by as much.
 * In a narrow band peaks span several samples, and more than this would overshoot.
 */
static const float GREATEST_STEP = 1.2f;

struct cm_crest {
    cm_vector_dsp dsp;
    size_t size;
    float step;
    cm_fft to_bins;
    _Alignas(64) cm_complex ramps[]; // from each pass's delay to the next; 0 outside the band
};

cm_crest *cm_crest_create(const cm_ofdm_layout *layout)
{
    const size_t size = layout->fft_size, lower = layout->carriers / 2;
    cm_crest *self = cm_alloc(1, sizeof *self + PASSES * size * sizeof(cm_complex));
    if (!self || !cm_fft_init(&self->to_bins, size, CM_FFT_FORWARD)) {
        cm_crest_destroy(self);
        return NULL;
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    self->size = size;
    self->step = fminf((float)size / (float)layout->carriers, GREATEST_STEP) / (float)size;
    for (size_t pass = 0; pass < PASSES; pass++) {
        const double turn = -2 * M_PI * (DELAYS[pass + 1] - DELAYS[pass]) / (double)size;
        cm_complex *ramp = self->ramps + pass * size;
        cm_phase_ramp(ramp + size - lower, lower, 1, -turn * (double)lower, turn);
        cm_phase_ramp(ramp + layout->empty_dc, layout->carriers - lower, 1, turn * layout->empty_dc,
                      turn);
    }
    return self;
}

void cm_crest_destroy(cm_crest *self)
{
    if (self)
        cm_fft_release(&self->to_bins);
    free(self);
}

void cm_crest_reduce(cm_crest *self, cm_fft *to_samples, float limit)
{
    cm_complex *restrict bins = to_samples->in;
    const cm_complex *restrict correction = self->to_bins.out;
    for (size_t pass = 0; pass < PASSES; pass++) {
        cm_fft_run(to_samples);
        if (self->dsp.excess(self->to_bins.in, to_samples->out, limit, self->size)) {
            cm_fft_run(&self->to_bins);
            for (size_t i = 0; i < self->size; i++)
                bins[i] -= self->step * correction[i];
        }
        cm_multiply(bins, bins, self->ramps + pass * self->size, self->size);
    }
}
