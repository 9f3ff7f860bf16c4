// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * An adaptive equaliser with two taps a symbol. mmse.c designs its forward filter w and its
 * feedback taps b from the head's channel, so that for the symbols s
 *
 *     output[n] = sum of w[t] x[2 n + t]   comes near   model[n] = s[n] + sum of b[k] s[n - k].
 *
 * It does not subtract the feedback itself, since the caller's decoder does that for each of its
 * paths. A linear equaliser has no b. The best filter passes a little less than all of s[n], its
 * `bias`, so the points and the taps that the caller gets are divided by that.
 *
 * For each block of up to 32 symbols the caller hands back its decisions, and the error
 * e = output - model then drives three things:
 *
 * - The phase. A turn by p adds j p model, so p = Im(sum of output conj(model)) / sum of |model|^2.
 * - The timing. A delay by d adds d times the output's slope, so d follows from the correlation of
 *   e with that slope.
 * - The taps, by the normalised LMS rule: w[t] -= step sum of e[n] conj(x[2 n + t]), and b
 *   likewise. The step is STEP over the number of taps, as the samples have a power near 1.
 *
 * Phase and timing each go through a loop of second order, and are corrected in the samples before
 * the filter. So the taps need follow only the channel itself, and can be slow.
 */
#include "burst/equalizer.h"

#include "burst/refiner.h"
#include "burst/timing.h"
#include "core/memory.h"
#include "core/products.h"

#include <stdlib.h>

enum { BLOCK = EQUALIZER_BLOCK, WINDOW = BLOCK + MMSE_MAX_FORWARD };

/** Of the normalised LMS. The taps' jitter adds half of this to the noise. */
static const float STEP = 0.04f;

/**
 * Turns that correlation into a delay. The slope is taken between the samples before and after, so
 * a delay of one sample gives the mean of w 2 sin(w) over the band |w| < pi / 2. That is 4 / pi.
 */
static const float SAMPLES_PER_SLOPE = 0.8f;

/** In symbols' energies. It keeps a block without decisions from dividing by zero. */
static const float LEAST_ENERGY = 1e-3f;

enum {
    ALIGN_PASSES = 3, // each measures only to first order, and takes at most DRIFT_MOST_ERROR
    ALIGN_MARGIN = 8, // symbols of the lead, for the retimer's reach and the drift
};

struct cm_equalizer {
    cm_vector_dsp dsp;
    cm_retimer retimer;
    cm_mmse_filters filters;
    const cm_complex *samples;
    size_t symbols; // filtered since the start
    size_t count;   // in the last block
    cm_drift_loop phase;
    cm_drift_loop delay; // in samples
    double error_energy;
    size_t error_count;
    cm_complex window[2][WINDOW]; // even and odd samples
    cm_complex output[BLOCK];
    cm_burst_quality quality;
    cm_mmse_designer designer;
};

cm_equalizer *cm_equalizer_create(void)
{
    cm_equalizer *self = cm_alloc(1, sizeof *self);
    if (!self || !cm_mmse_designer_init(&self->designer)) {
        cm_equalizer_destroy(self);
        return NULL;
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    cm_retimer_init(&self->retimer, BURST_RETIMER_TAPS);
    return self;
}

void cm_equalizer_destroy(cm_equalizer *self)
{
    if (self)
        cm_mmse_designer_release(&self->designer);
    free(self);
}

void cm_equalizer_start(cm_equalizer *self, const cm_burst_channel *channel, bool feedback,
                        const cm_complex *samples)
{
    cm_mmse_design(&self->designer, channel, feedback, &self->filters);
    self->samples = samples + CM_BURST_LEAD_SAMPLES;
    self->symbols = self->error_count = self->quality.point_count = 0;
    self->error_energy = 0;
    self->phase = self->delay = (cm_drift_loop){0};
}

void cm_equalizer_filter(cm_equalizer *self, cm_complex *points, size_t count)
{
    const cm_mmse_filters *filters = &self->filters;
    const size_t length = count + filters->forward_count;
    const double limit = cm_burst_drift_limit(self->symbols);
    cm_complex retimed[2 * WINDOW], odd[BLOCK];
    self->delay.value = fmin(fmax(self->delay.value, -limit), limit);
    cm_retimer_run(&self->retimer, self->samples,
                   2 * ((double)self->symbols + filters->first) + self->delay.value, 1, retimed,
                   (2 * length + 3) / 4 * 4);
    const cm_complex turn = cexpf(-I * (float)remainder(self->phase.value, 2 * M_PI));
    cm_scale(retimed, retimed, turn, 2 * length);
    for (size_t i = 0; i < length; i++) {
        self->window[0][i] = retimed[2 * i];
        self->window[1][i] = retimed[2 * i + 1];
    }
    self->dsp.combine(self->output, self->window[0], 1, filters->forward[0], filters->forward_count,
                      count);
    self->dsp.combine(odd, self->window[1], 1, filters->forward[1], filters->forward_count, count);
    for (size_t n = 0; n < count; n++) {
        self->output[n] += odd[n];
        points[n] = self->output[n] * (1 / filters->bias);
    }
    self->count = count;
    self->symbols += count;
}

float cm_equalizer_noise(const cm_equalizer *self)
{
    return (1 - self->filters.bias) / self->filters.bias;
}

size_t cm_equalizer_feedback(const cm_equalizer *self, cm_complex *taps)
{
    for (size_t k = 0; k < self->filters.feedback_count; k++)
        taps[k] = self->filters.feedback[k] * (1 / self->filters.bias);
    return self->filters.feedback_count;
}

/** Writes the conjugates of the errors, and returns the phase by which the points are turned. */
static float measure_errors(cm_equalizer *self, const cm_complex *decided, size_t count,
                            cm_complex *errors, float *energy)
{
    const cm_mmse_filters *filters = &self->filters;
    const size_t fed = filters->feedback_count;
    cm_complex backwards[MMSE_MAX_FEEDBACK + 1], model[BLOCK];
    for (size_t k = 0; k < fed; k++)
        backwards[k] = filters->feedback[fed - 1 - k];
    backwards[fed] = 1;
    self->dsp.combine(model, decided - fed, 1, backwards, fed + 1, count);
    for (size_t n = 0; n < count; n++)
        errors[n] = conjf(self->output[n] - model[n]);
    *energy += cm_energy(model, count);
    return cimagf(cm_correlation(self->output, model, count)) / *energy;
}

/**
 * In samples. `gradient` is the errors' correlation with the samples at each tap. The slope of the
 * output is the filter applied to the samples' differences, so differences of `gradient` serve.
 */
static float delay_error(const cm_mmse_filters *filters, cm_complex gradient[2][MMSE_MAX_FORWARD],
                         float energy)
{
    const size_t count = filters->forward_count - 1;
    cm_complex slopes[2][MMSE_MAX_FORWARD];
    for (int p = 0; p < 2; p++)
        for (size_t t = 0; t < count; t++)
            slopes[p][t] = conjf(gradient[p][t + 1] - gradient[p][t]);
    const float sum = cm_likeness(filters->forward[0] + 1, slopes[1], count) +
                      cm_likeness(filters->forward[1], slopes[0], count);
    return -SAMPLES_PER_SLOPE * sum / energy;
}

void cm_equalizer_adapt(cm_equalizer *self, const cm_complex *decided, size_t count)
{
    cm_mmse_filters *filters = &self->filters;
    const size_t fed = filters->feedback_count;
    cm_complex errors[BLOCK], gradient[2][MMSE_MAX_FORWARD], feedback_gradient[MMSE_MAX_FEEDBACK];
    float energy =
        LEAST_ENERGY + (float)(self->count - count); // few decisions must not count for many
    cm_drift_loop_update(&self->phase, measure_errors(self, decided, count, errors, &energy),
                         self->count);
    for (int p = 0; p < 2; p++)
        self->dsp.combine(gradient[p], self->window[p], 1, errors, count, filters->forward_count);
    self->dsp.combine(feedback_gradient, decided - fed, 1, errors, count, fed);
    cm_drift_loop_update(&self->delay, delay_error(filters, gradient, energy), self->count);

    const float step = STEP / (float)(2 * filters->forward_count + fed);
    for (int p = 0; p < 2; p++)
        for (size_t t = 0; t < filters->forward_count; t++)
            filters->forward[p][t] -= step * conjf(gradient[p][t]);
    for (size_t k = 0; k < fed; k++)
        filters->feedback[k] += step * conjf(feedback_gradient[fed - 1 - k]);
}

void cm_equalizer_discount(cm_equalizer *self, cm_complex leak)
{
    for (size_t n = 0; leak && n < self->count; n++)
        self->output[n] -= leak * self->filters.bias;
}

void cm_equalizer_align(cm_equalizer *self, const cm_complex *head)
{
    // The head's last symbols are in the lead, as far as that also holds the filter's reach.
    const float most = (float)DRIFT_MOST_ERROR;
    const size_t count =
        (size_t)CM_MIN(CM_BURST_LEAD_SAMPLES / 2 - ALIGN_MARGIN + self->filters.first, BLOCK);
    const cm_complex *known = head + CM_BURST_HEAD_SYMBOLS - count;
    self->samples -= 2 * count;
    for (int pass = 0; pass < ALIGN_PASSES; pass++) {
        cm_complex points[BLOCK], errors[BLOCK], gradient[2][MMSE_MAX_FORWARD];
        float energy = LEAST_ENERGY;
        cm_equalizer_filter(self, points, count);
        const float turn = measure_errors(self, known, count, errors, &energy);
        for (int p = 0; p < 2; p++)
            self->dsp.combine(gradient[p], self->window[p], 1, errors, count,
                              self->filters.forward_count);
        self->phase.value += cm_clamp(turn, -most, most);
        self->delay.value += cm_clamp(delay_error(&self->filters, gradient, energy), -most, most);
        self->symbols = 0;
    }
    self->samples += 2 * count;
    // What has built up since the middle of the channel's fit gives each loop its rate. Its value
    // then moves on to the middle of the payload's first block.
    const double distance = (CM_BURST_HEAD_SYMBOLS - CM_BURST_CHANNEL_SYMBOLS - (double)count) / 2;
    cm_drift_loop *loops[] = {&self->phase, &self->delay};
    for (int i = 0; i < 2; i++) {
        loops[i]->rate = loops[i]->value / distance;
        loops[i]->value += loops[i]->rate * (double)(count + BLOCK) / 2;
    }
}

void cm_equalizer_record(cm_equalizer *self, const cm_complex *points, const cm_complex *model,
                         const cm_complex *decided, size_t count)
{
    cm_burst_quality *quality = &self->quality;
    cm_complex errors[REFINER_MAX_POINTS];
    cm_complex *restrict plotted = quality->points + quality->point_count;
    cm_subtract(errors, points, model, count);
    const size_t room = CM_MIN(count, CM_BURST_PLOT_POINTS - quality->point_count);
    for (size_t n = 0; n < room; n++)
        plotted[n] = decided[n] + errors[n];
    quality->point_count += room;
    self->error_energy += cm_energy(errors, count);
    self->error_count += count;
}

cm_burst_quality *cm_equalizer_quality(cm_equalizer *self)
{
    const double error = self->error_energy / (double)CM_MAX(self->error_count, 1);
    self->quality.mer_db = error < 1e3 ? (float)(-10 * log10(error + 1e-10)) : -30;
    self->quality.clock_offset_ppm =
        (float)(-1e6 * self->delay.value / (double)(2 * self->symbols + CM_BURST_HEAD_SYMBOLS));
    return &self->quality;
}
