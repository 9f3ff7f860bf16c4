// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Estimates a channel's response H on every carrier, from noisy values on every third one (the
 * "columns"). The channel is a few paths, of gain a and delay d in FFT lengths:
 *
 *     H[c] = sum over the paths of a exp(-2 pi j c d).
 *
 * 1. Measure. An inverse FFT of the columns, under a Hann taper, shows the power at each delay. A
 *    running mean of that is the delay profile.
 * 2. Design. The noise spreads evenly over all delays, and the paths stand out from that floor.
 *    What exceeds a threshold is taken as the paths' powers P(d). For paths that fade
 *    independently, the correlation between carriers is then R(lag) = sum of P(d) exp(-2 pi j lag
 *    d).
 * 3. Run. wiener.c makes the filter with the least mean square error for that R and that noise, and
 *    interpolates.
 *
 * The filter passes only the delays that hold a path, so the fewer there are, the more noise it
 * removes.
 */
#include "ofdm/estimator.h"

#include "core/fft.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    DELAYS = CM_ESTIMATOR_MAX_COLUMNS,
    MEMORY = 4, // measurements in the profile: it halves their scatter, and soon shows a new path
    FLOOR_PASSES = 4, // each leaves weaker paths out of the noise floor
};

/** In deviations of the floor, which after m measurements scatters by 1 / sqrt(m) of itself. */
static const float PATH_STANDS_OUT = 4;

/** Against the whole signal. On a clean one, these keep out rounding and keep the filter tame. */
static const float LEAST_PATH = 1e-7f, LEAST_NOISE = 1e-5f;

/** Filling divides by the weight of a column's neighbours, and so gains at most 20 times. */
static const float LEAST_NEIGHBOURS_WEIGHT = 0.05f;

struct cm_estimator {
    cm_wiener_dsp dsp;
    cm_fft to_delays;
    size_t column_count;
    int measurements;
    float taper[CM_ESTIMATOR_MAX_COLUMNS]; // keeps strong paths from hiding weak ones
    float profile[DELAYS];                 // a running mean, with a sum of 1
    cm_wiener wiener;
};

cm_estimator *cm_estimator_create(void)
{
    cm_estimator *self = cm_alloc(1, sizeof *self);
    if (!self || !cm_fft_init(&self->to_delays, DELAYS, CM_FFT_INVERSE)) {
        cm_estimator_destroy(self);
        return NULL;
    }
    cm_wiener_dsp_init(&self->dsp, cm_simd_detect());
    return self;
}

void cm_estimator_destroy(cm_estimator *self)
{
    if (self)
        cm_fft_release(&self->to_delays);
    free(self);
}

void cm_estimator_reset(cm_estimator *self, size_t column_count)
{
    self->measurements = 0;
    memset(&self->wiener, 0, sizeof self->wiener);
    if (column_count == self->column_count)
        return;
    self->column_count = column_count;
    memset(self->to_delays.in, 0, DELAYS * sizeof(cm_complex));
    for (size_t i = 0; i < column_count; i++)
        self->taper[i] = (float)(1 - cos(2 * M_PI * ((double)i + 0.5) / (double)column_count));
}

void cm_estimator_measure(cm_estimator *self, const cm_complex *columns)
{
    float energy = 0;
    for (size_t i = 0; i < self->column_count; i++) {
        self->to_delays.in[i] = columns[i] * self->taper[i];
        energy += cm_power(self->to_delays.in[i]);
    }
    if (!(energy > 1e-20f))
        return;
    cm_fft_run(&self->to_delays);
    self->measurements = CM_MIN(self->measurements + 1, MEMORY);
    const float share = 1 / (float)self->measurements, scale = share / (energy * DELAYS);
    for (size_t d = 0; d < DELAYS; d++)
        self->profile[d] =
            self->profile[d] * (1 - share) + cm_power(self->to_delays.out[d]) * scale;
}

/** Adds what a path contributes to the correlation between carriers. */
static void add_path(double complex *correlation, double power, double delay)
{
    enum { CHAINS = 4 }; // independent products, which the processor overlaps
    double complex term[CHAINS] = {power}, turn = cexp(-2 * M_PI * I * delay);
    for (int i = 1; i < CHAINS; i++)
        term[i] = term[i - 1] * turn;
    turn = (turn * turn) * (turn * turn);
    for (int lag = 0; lag < CM_WIENER_SPAN; lag++) {
        correlation[lag] += term[lag % CHAINS];
        term[lag % CHAINS] *= turn;
    }
}

void cm_estimator_design(cm_estimator *self, double centre)
{
    if (!self->measurements)
        return;
    const float noise = cm_noise_floor(self->profile, DELAYS, FLOOR_PASSES);
    const float threshold =
        CM_MAX(noise * (1 + PATH_STANDS_OUT / sqrtf((float)self->measurements)), LEAST_PATH);
    double complex correlation[CM_WIENER_SPAN] = {0};
    for (size_t d = 0; d < DELAYS; d++) {
        if (self->profile[d] <= threshold)
            continue;
        // Columns show a delay only modulo a third, so its alias nearest to `centre` is taken.
        const double delay = (double)d / (DELAYS * CM_WIENER_SPACING);
        add_path(correlation, self->profile[d] - threshold,
                 centre + remainder(delay - centre, 1.0 / CM_WIENER_SPACING));
    }
    cm_wiener_design(&self->wiener, correlation, CM_MAX(noise * DELAYS, LEAST_NOISE));
}

void cm_estimator_fill(const cm_estimator *self, cm_complex *columns, size_t missing)
{
    // The value v that the filter would leave as it is: v = neighbours + taps[OWN] v.
    enum { OWN = CM_WIENER_TAPS / 2 };
    const cm_complex *taps = self->wiener.taps[CM_WIENER_SPACING * OWN];
    columns[missing] = 0;
    columns[missing] = cm_dot(columns + missing - OWN, taps, CM_WIENER_TAPS) /
                       fmaxf(1 - crealf(taps[OWN]), LEAST_NEIGHBOURS_WEIGHT);
}

void cm_estimator_run(const cm_estimator *self, const cm_complex *columns, cm_complex *response)
{
    cm_wiener_run(&self->wiener, &self->dsp, columns, self->column_count, response);
}
