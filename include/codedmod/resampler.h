// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * Changes the sample rate by any ratio, with a polyphase Kaiser-windowed sinc.
 *
 * Output n is the input at time n * input_rate / output_rate, so there is no delay, and N samples
 * become ceil(N * output_rate / input_rate). Time is kept to 2^-64 sample and does not drift. In
 * the passband the gain is 1 within 0.01 dB, and images and aliases are at least 60 dB down. At
 * equal rates the samples pass unchanged.
 *
 * Call `_write`, then `_read` until it has nothing more; at the end `_finish`, and `_read` again.
 */
typedef struct cm_resampler cm_resampler;

enum { CM_RESAMPLER_MAX_RATIO = 64 };

typedef struct cm_resampler_config {
    double input_rate;
    double output_rate; /**< within a factor CM_RESAMPLER_MAX_RATIO of input_rate */
    double passband;    /**< its two-sided width over the lower of the rates: 0.1 to 0.98 */
} cm_resampler_config;

CM_API cm_status cm_resampler_create(const cm_resampler_config *config, cm_resampler **resampler,
                                     cm_error *error);
CM_API void cm_resampler_destroy(cm_resampler *resampler);

/** Starts a new stream. */
CM_API void cm_resampler_reset(cm_resampler *resampler);

/** Takes the input's clock to be `ppm` fast from now on, up to 10,000 either way. */
CM_API cm_status cm_resampler_set_clock_offset_ppm(cm_resampler *resampler, double ppm,
                                                   cm_error *error);

/** Returns how many samples it took: fewer than `count` when output is waiting. */
CM_API size_t cm_resampler_write(cm_resampler *resampler, const cm_complex *in, size_t count);
CM_API void cm_resampler_finish(cm_resampler *resampler);

/** Returns the number of samples written: fewer than `capacity` when it has no more. */
CM_API size_t cm_resampler_read(cm_resampler *resampler, cm_complex *out, size_t capacity);
CM_API bool cm_resampler_has_output(const cm_resampler *resampler);
