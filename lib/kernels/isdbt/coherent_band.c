// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Estimates the channel and the noise in ISDB-T's coherent segments, from the scattered pilots.
 * Every third carrier, a "column", has a pilot in every fourth symbol, of known sign and 4/3 of the
 * data's amplitude (ARIB STD-B31). Dividing by it gives a noisy sample of the response H.
 *
 * 1. In time, a cubic through four pilots of each column gives its value in this symbol. That needs
 *    pilots up to 7 symbols ahead.
 * 2. In frequency, the Wiener filter of ofdm/estimator.c takes out the noise and fills in the other
 *    carriers.
 * 3. The result is scaled by the one complex gain that best fits this symbol's own pilots, which
 *    takes out common phase noise.
 * 4. What those pilots then differ by is the noise. A column whose own error stays far above it
 *    holds interference.
 *
 * The trust in a carrier is 1 over its noise, with any interference.
 */
#include "isdbt/coherent_band.h"

#include "core/maths.h"
#include "core/products.h"

#include <string.h>

enum {
    PHASES = ISDBT_PILOT_PHASES,
    STEP = ISDBT_PILOT_STEP,
    LEARN_PERIOD = 9, // symbols between new filters; odd, so that all pilot phases get their turn
};

static const float PILOT_POWER = 16.f / 9; // over the data's

/** Of the pilots' power, -50 dB. It keeps the weights of a clean signal finite. */
static const float LEAST_NOISE = 1e-5f;

/**
 * A column's error over the noise is a running mean of so many pilots, which noise alone hardly
 * ever takes to HARMLESS. One pilot counts only up to MOST_INTERFERENCE, so a pulse soon fades.
 */
static const float INTERFERENCE_MEMORY = 8, HARMLESS = 4, MOST_INTERFERENCE = 1e3f;

void cm_isdbt_band_reset(cm_isdbt_coherent_band *self, size_t first_carrier, size_t carriers,
                         unsigned first_index)
{
    self->first_carrier = first_carrier;
    self->column_count = carriers / STEP + 1;
    self->first_index = first_index;
    self->symbols = 0;
    self->noise = 0;
    for (size_t i = 0; i < self->column_count; i++) {
        self->interference[i] = 1;
        self->columns[i] = 0;
    }
    cm_estimator_reset(self->estimator, self->column_count);
}

/** The first column that has a pilot in this symbol. */
static size_t phase_of(const cm_isdbt_coherent_band *self, int64_t number)
{
    return (size_t)(self->first_index + number + PHASES) % PHASES;
}

void cm_isdbt_band_add(cm_isdbt_coherent_band *self, const cm_isdbt_carrier_map *map,
                       const cm_complex *carriers)
{
    cm_complex *row = self->pilots[self->symbols % ISDBT_PILOT_ROWS];
    for (size_t column = phase_of(self, self->symbols); column < self->column_count;
         column += PHASES) {
        const size_t carrier = self->first_carrier + STEP * column;
        *row++ = carriers[carrier] * (map->reference[carrier] * (1 / PILOT_POWER));
    }
    self->symbols++;
}

/** The pilots of a symbol, or if it is not there, of the nearest that has the same columns. */
static const cm_complex *pilot_row(const cm_isdbt_coherent_band *self, int64_t number)
{
    while (number >= self->symbols)
        number -= PHASES;
    while (number < 0)
        number += PHASES;
    return self->pilots[number % ISDBT_PILOT_ROWS];
}

/** A cubic through four pilots of each column: at 50 Hz in mode 3, 11 dB better than a line. */
static void interpolate_in_time(cm_isdbt_coherent_band *self, int64_t number)
{
    for (int age = 0; age < PHASES; age++) {
        const float t = (float)age / PHASES;
        // Lagrange's, for pilots at the times -1, 0, 1 and 2.
        const float weights[4] = {-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2,
                                  -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6};
        const cm_complex *rows[4];
        for (int i = 0; i < 4; i++)
            rows[i] = pilot_row(self, number - age + PHASES * (i - 1));
        const size_t first = phase_of(self, number - age);
        const size_t count = (self->column_count - first + PHASES - 1) / PHASES;
        cm_complex between[ISDBT_MAX_COLUMNS / PHASES + 1];
        for (size_t i = 0; age && i < count; i++)
            between[i] = rows[0][i] * weights[0] + rows[1][i] * weights[1] +
                         rows[2][i] * weights[2] + rows[3][i] * weights[3];
        const cm_complex *values = age ? between : rows[1];
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++)
            memcpy(&self->columns[first + PHASES * i], &values[i], sizeof *values);
    }
}

/** Fits the response to the symbol's own pilots, which takes out phase noise and gain steps. */
static void fit_gain(cm_isdbt_coherent_band *self, size_t phase, cm_complex *response)
{
    cm_complex product = 0;
    float power = 1e-20f;
    for (size_t column = phase; column < self->column_count; column += PHASES) {
        product += self->columns[column] * conjf(response[STEP * column]);
        power += cm_power(response[STEP * column]);
    }
    const cm_complex gain = product / power;
    cm_scale(response, response, gain, STEP * (self->column_count - 1) + 1);
}

static void measure_noise(cm_isdbt_coherent_band *self, size_t phase, const cm_complex *response)
{
    float errors[ISDBT_MAX_COLUMNS / PHASES + 1], power = 0;
    size_t count = 0;
    for (size_t column = phase; column < self->column_count; column += PHASES) {
        errors[count++] = cm_power(self->columns[column] - response[STEP * column]) * PILOT_POWER;
        power += cm_power(self->columns[column]);
    }
    if (!(power > 1e-20f))
        return;
    const float now = cm_noise_floor(errors, count, 1) + LEAST_NOISE * power / (float)count;
    self->noise = cm_follow_noise(self->noise, now);
    for (size_t i = 0; i < count; i++) {
        float *mean = &self->interference[phase + PHASES * i];
        *mean += (CM_MIN(errors[i] / self->noise, MOST_INTERFERENCE) - *mean) / INTERFERENCE_MEMORY;
    }
}

void cm_isdbt_band_estimate(cm_isdbt_coherent_band *self, int64_t number, double echo_centre,
                            cm_complex *response, float *trust)
{
    response += self->first_carrier;
    trust += self->first_carrier;
    interpolate_in_time(self, number);
    if (number % LEARN_PERIOD == 0) {
        cm_estimator_measure(self->estimator, self->columns);
        cm_estimator_design(self->estimator, echo_centre);
    }
    cm_estimator_run(self->estimator, self->columns, response);
    fit_gain(self, phase_of(self, number), response);
    measure_noise(self, phase_of(self, number), response);

    const float usual = self->noise ? 1 / self->noise : 0;
    for (size_t c = 0; c < STEP * (self->column_count - 1); c++)
        trust[c] = usual;
    int disturbed = 0;
    for (size_t column = 0; column < self->column_count; column++)
        disturbed |= self->interference[column] > HARMLESS;
    for (size_t column = 0; disturbed && column < self->column_count; column++) {
        if (self->interference[column] <= HARMLESS)
            continue;
        const size_t end = CM_MIN(STEP * column + 2, STEP * (self->column_count - 1));
        for (size_t c = column ? STEP * column - 1 : 0; c < end; c++)
            trust[c] = usual / self->interference[column];
    }
}
