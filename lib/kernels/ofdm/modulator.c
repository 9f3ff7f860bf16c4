// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/ofdm.h>

#include "core/error.h"
#include "core/fft.h"
#include "core/maths.h"
#include "core/memory.h"
#include "ofdm/crest.h"
#include "ofdm/layout.h"

#include <stdlib.h>
#include <string.h>

/** Just under 1, so that no rounding takes a magnitude or a 16-bit sample beyond full scale. */
static const float PEAK = 0.9999f;

/** Where peaks are cut: 0.2 dB under full scale, since they grow back a little. */
static const float CLIP_LEVEL = 0.977f;

struct cm_ofdm_modulator {
    cm_vector_dsp dsp;
    cm_ofdm_modulator_config config;
    cm_fft fft;
    cm_crest *crest;  // or NULL
    float *rise;      // half a raised cosine
    cm_complex *tail; // how the symbol before would have gone on
};

cm_status cm_ofdm_modulator_create(const cm_ofdm_modulator_config *config,
                                   cm_ofdm_modulator **modulator, cm_error *error)
{
    const cm_status status = cm_ofdm_layout_check(&config->layout, error);
    if (status != CM_OK)
        return status;
    const size_t taper = config->taper_samples;
    if (taper > config->layout.prefix_samples)
        return CM_REFUSE(error, "taper_samples",
                         "taper_samples must be at most prefix_samples, %zu",
                         config->layout.prefix_samples);
    if (!(config->rms > 0 && config->rms <= 1))
        return CM_REFUSE(error, "rms", "rms must be above 0 and at most 1");
    if (config->clip_ratio != 0 && !cm_within(config->clip_ratio, 0.5, 10))
        return CM_REFUSE(error, "clip_ratio", "clip_ratio must be 0.5 to 10, or 0 for none");

    cm_ofdm_modulator *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    self->config = *config;
    self->rise = cm_alloc(taper, sizeof(float));
    self->tail = cm_alloc(taper, sizeof(cm_complex));
    if (config->clip_ratio)
        self->crest = cm_crest_create(&config->layout);
    if (!self->rise || !self->tail || (config->clip_ratio && !self->crest) ||
        !cm_fft_init(&self->fft, config->layout.fft_size, CM_FFT_INVERSE)) {
        cm_ofdm_modulator_destroy(self);
        return cm_out_of_memory(error);
    }
    for (size_t i = 0; i < taper; i++)
        self->rise[i] = (float)(0.5 - 0.5 * cos(M_PI * ((double)i + 0.5) / (double)taper));
    *modulator = self;
    return CM_OK;
}

void cm_ofdm_modulator_destroy(cm_ofdm_modulator *self)
{
    if (!self)
        return;
    cm_fft_release(&self->fft);
    cm_crest_destroy(self->crest);
    free(self->rise);
    free(self->tail);
    free(self);
}

void cm_ofdm_modulator_set_clip_ratio(cm_ofdm_modulator *self, float clip_ratio)
{
    self->config.clip_ratio = clip_ratio;
}

static void limit(cm_complex *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float power = cm_power(samples[i]);
        if (!isfinite(power))
            samples[i] = 0;
        else if (power > PEAK * PEAK)
            samples[i] *= PEAK / sqrtf(power);
    }
}

void cm_ofdm_modulator_run(cm_ofdm_modulator *self, const cm_complex *carriers, cm_complex *samples)
{
    const cm_ofdm_layout *layout = &self->config.layout;
    const size_t size = layout->fft_size, prefix = layout->prefix_samples;
    const float rms = self->crest ? CLIP_LEVEL / self->config.clip_ratio : self->config.rms;
    if (self->crest) // NaN would stay in the bins outside the band
        memset(self->fft.in, 0, size * sizeof(cm_complex));
    cm_ofdm_to_bins(layout, self->fft.in, carriers, rms / sqrtf((float)layout->carriers));
    if (self->crest)
        cm_crest_reduce(self->crest, &self->fft, CLIP_LEVEL);
    cm_fft_run(&self->fft);

    cm_complex *body = samples + prefix;
    if (self->dsp.copy_and_check(body, self->fft.out, PEAK, size))
        limit(body, size);
    memcpy(samples, body + size - prefix, prefix * sizeof(cm_complex));
    for (size_t i = 0; i < self->config.taper_samples; i++) {
        samples[i] = self->rise[i] * samples[i] + (1 - self->rise[i]) * self->tail[i];
        self->tail[i] = body[i];
    }
}
