// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Resampling by any ratio, with a polyphase filter. Each output is the input under a windowed sinc
 * that is centred on the output's time, and whose band is that of the lower rate. The sinc is
 * tabulated for a number of fractional delays, the phases, each with its slope towards the next. So
 * a delay between two phases is met by linear interpolation.
 */
#include <codedmod/resampler.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "filter/filter.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 2048 };

struct cm_resampler {
    cm_filter_dsp dsp;
    cm_filter_bank bank;
    long double nominal_step;
    cm_instant step;
    cm_instant time; /**< where the next output's window starts in the buffer */
    float *real, *imaginary;
    size_t filled;
    size_t capacity; /**< the zeros of the tail have room beyond it */
    bool finished;
};

static void design(cm_filter_bank *bank, double band)
{
    const size_t phases = (size_t)1 << bank->phase_bits;
    for (size_t phase = 0; phase < phases; phase++) {
        float *row = bank->rows + 2 * bank->taps * phase, *slope = row + bank->taps;
        cm_sinc_taps(row, bank->taps, band, (double)phase / (double)phases);
        cm_sinc_taps(slope, bank->taps, band, (double)(phase + 1) / (double)phases);
        for (size_t k = 0; k < bank->taps; k++)
            slope[k] -= row[k];
    }
}

cm_status cm_resampler_create(const cm_resampler_config *config, cm_resampler **resampler,
                              cm_error *error)
{
    const double ratio = config->output_rate / config->input_rate, band = fmin(ratio, 1);
    if (!(config->input_rate > 0 && ratio >= 1.0 / CM_RESAMPLER_MAX_RATIO &&
          ratio <= CM_RESAMPLER_MAX_RATIO))
        return CM_REFUSE(error, "input_rate",
                         "the two rates must be positive and within a factor of %d",
                         CM_RESAMPLER_MAX_RATIO);
    if (!(config->passband >= 0.1 && config->passband <= 0.98))
        return CM_REFUSE(error, "passband", "passband must be 0.1 to 0.98");

    cm_resampler *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    // Whatever lies between the passband and its first image folds to outside the passband.
    const size_t taps = cm_sinc_length(band * (1 - fmax(config->passband, 0.7)));
    self->bank.taps = taps;
    self->bank.phase_bits = CM_MAX(1, (int)ceil(log2(64 * band)));
    self->bank.rows = cm_alloc(2 * taps << self->bank.phase_bits, sizeof(float));
    self->capacity = 2 * taps + BATCH;
    self->real = cm_alloc(self->capacity + taps, sizeof(float));
    self->imaginary = cm_alloc(self->capacity + taps, sizeof(float));
    if (!self->bank.rows || !self->real || !self->imaginary) {
        cm_resampler_destroy(self);
        return cm_out_of_memory(error);
    }
    design(&self->bank, band);
    cm_filter_dsp_init(&self->dsp, cm_simd_detect());
    cm_resampler_reset(self);
    self->nominal_step = (long double)config->input_rate / config->output_rate;
    *resampler = self;
    return cm_resampler_set_clock_offset_ppm(self, 0, error);
}

void cm_resampler_destroy(cm_resampler *self)
{
    if (!self)
        return;
    free(self->bank.rows);
    free(self->real);
    free(self->imaginary);
    free(self);
}

void cm_resampler_reset(cm_resampler *self)
{
    self->filled = self->bank.taps / 2 - 1;
    self->time = (cm_instant){0, 0};
    self->finished = false;
    memset(self->real, 0, self->filled * sizeof(float));
    memset(self->imaginary, 0, self->filled * sizeof(float));
}

cm_status cm_resampler_set_clock_offset_ppm(cm_resampler *self, double ppm, cm_error *error)
{
    if (!(fabs(ppm) <= 10000))
        return CM_REFUSE(error, "clock_offset_ppm", "the clock offset must be -10000 to 10000 ppm");
    const long double step = self->nominal_step * (1 + ppm / 1e6L);
    self->step.whole = (uint64_t)step;
    // Rounded up, so that an output which falls exactly on the input's end is not taken.
    const long double fraction = (step - (long double)self->step.whole) * 0x1p64L;
    self->step.fraction = (uint64_t)fraction;
    if (fraction > 0)
        cm_instant_advance(&self->step, (cm_instant){0, self->step.whole + 1});
    return CM_OK;
}

size_t cm_resampler_write(cm_resampler *self, const cm_complex *in, size_t count)
{
    if (self->finished)
        return 0;
    if (self->filled == self->capacity) {
        const size_t used = self->time.whole; // a step is shorter than the filter
        self->filled -= used;
        self->time.whole = 0;
        memmove(self->real, self->real + used, self->filled * sizeof(float));
        memmove(self->imaginary, self->imaginary + used, self->filled * sizeof(float));
    }
    count = CM_MIN(count, self->capacity - self->filled);
    float *real = self->real + self->filled, *imaginary = self->imaginary + self->filled;
    const float *parts = (const float *)in;
    for (size_t i = 0; i < count; i++) {
        real[i] = parts[2 * i];
        imaginary[i] = parts[2 * i + 1];
    }
    self->filled += count;
    return count;
}

void cm_resampler_finish(cm_resampler *self)
{
    if (self->finished)
        return;
    const size_t tail = self->bank.taps / 2;
    memset(self->real + self->filled, 0, tail * sizeof(float));
    memset(self->imaginary + self->filled, 0, tail * sizeof(float));
    self->filled += tail;
    self->finished = true;
}

bool cm_resampler_has_output(const cm_resampler *self)
{
    return self->time.whole + self->bank.taps <= self->filled;
}

size_t cm_resampler_read(cm_resampler *self, cm_complex *out, size_t capacity)
{
    if (!cm_resampler_has_output(self))
        return 0;
    const size_t end = self->filled - self->bank.taps + 1;
    if (self->step.whole != 1 || self->step.fraction || self->time.fraction)
        return self->dsp.interpolate(out, capacity, self->real, self->imaginary, end, &self->bank,
                                     &self->time, self->step);

    const size_t count = CM_MIN(capacity, end - self->time.whole);
    const size_t centre = self->time.whole + self->bank.taps / 2 - 1;
    const float *real = self->real + centre, *imaginary = self->imaginary + centre;
    float *parts = (float *)out;
    for (size_t i = 0; i < count; i++) {
        parts[2 * i] = real[i];
        parts[2 * i + 1] = imaginary[i];
    }
    self->time.whole += count;
    return count;
}
