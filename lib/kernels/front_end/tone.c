// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Follows one interfering tone, so that it can be subtracted. In block n the tone has the complex
 * amplitude a[n], and a[n + 1] = (a[n] + slope) exp(j turn) + wander.
 *
 * This is a Kalman filter on that amplitude and its slope. A block's correlation with the
 * tone measures the amplitude, and the wanted signal is that measurement's noise. So a block of
 * silence counts for far more than one of signal, and a pulse for nothing. Only the slope's doubt
 * is kept, and no value: the part of each correction that turns the amplitude goes into the
 * frequency at once, and the rest is dropped.
 *
 * The caller subtracts a tone once it is `confirmed`, and before it hands in the block. From then
 * on the correlation is the error itself.
 *
 * The filter's memory is the width of a notch: with a memory of n samples it takes about 1/n of the
 * signal along with the tone. So the memory grows for as long as the tone keeps steady. Running
 * means of the error, over three spans, watch for that. When one stands out, the filter doubts its
 * state by as much, and the slow ones also make it expect more wander.
 */
#include "front_end/tone.h"

static const struct {
    double rate;  // of the running mean
    double limit; // of its power, over what chance gives
} WATCHES[TONE_WATCHES] = {
    // Chance passes a limit L once in e^L tries, and a slower mean has fewer tries.
    {.rate = 1, .limit = 20},
    {.rate = 1.0 / 12, .limit = 10},
    {.rate = 1.0 / 96, .limit = 7},
};

/** The longest memory, and that which the first sign of wander leads to, in blocks. */
static const double LONGEST_MEMORY = 1024, WANDERING_MEMORY = 128;
static const double WANDER_GROWTH = 4, WANDER_DECAY = 1 - 1.0 / 512, MAX_WANDER = 0.1;

/** The tone's power over its error's. At the second, subtracting it still does more good than harm.
 */
static const double CONFIRMING_RATIO = 12, LAPSING_RATIO = 2;

/** A tone that has lapsed, as after dropped samples, has so many blocks to return. */
enum { LAPSED_PATIENCE = 256 };

/** The phasors are made anew when their old frequency leaves this share of the other power. */
static const double RETUNE_SHARE = 1e-5;

/** Of a power, what the rounding of floats leaves. */
static const double ROUNDING = 1e-13;

/** At the start, over the line's power: so much that the first block alone sets the amplitude. */
static const double FIRST_DOUBT = 100;

/** A new tone has so many blocks to prove itself, and more if it took a longer spectrum to see. */
enum { LEAST_PATIENCE = 16, PATIENCE_IN_SPECTRA = 4 };

/**
 * The density is the noise at the tone's frequency, over that of a white signal of the same power.
 * It is a running mean, in which a pulse counts only up to what chance gives once in 400 blocks.
 */
static const double DENSITY_BLOCKS = 32, DENSITY_OUTLIER = 6, LEAST_DENSITY = 1e-3;

/** The slope's doubt grows by gain^2 / 16 of the amplitude's, which damps the loop well. */
static const double SLOPE_DAMPING = 16;

/** A steady tone's variance grows by at most 1 / 64 in a block, even as a silence ends. */
static const double SHORTEST_MEMORY = 64;

static void tune(cm_tone *self)
{
    const double step = self->turn / FRONT_BLOCK;
    self->phasor_turn = self->turn;
    cm_phase_ramp(self->phasors, FRONT_BLOCK, 1, -step * (FRONT_BLOCK - 1) / 2, step);
}

void cm_tone_start(cm_tone *self, const cm_spectral_line *line)
{
    const double doubt = 2 * M_PI * FRONT_BLOCK * line->doubt_cycles_per_sample;
    *self = (cm_tone){.turn = 2 * M_PI * FRONT_BLOCK * line->cycles_per_sample,
                      .variance = FIRST_DOUBT * line->power,
                      .slope_variance = line->power * doubt * doubt,
                      .density = 2, // as for two samples a symbol
                      .expected_power = line->power,
                      .patience =
                          LEAST_PATIENCE + PATIENCE_IN_SPECTRA * (int)(line->size / FRONT_BLOCK)};
    tune(self);
}

/** Differences of errors show the noise, whatever the filter has failed to follow. */
static double measure_noise(cm_tone *self, double complex error, double white)
{
    if (self->last_white) {
        const double density = cm_norm(error - self->last_error) / (white + self->last_white);
        self->density +=
            (fmin(density, DENSITY_OUTLIER * self->density) - self->density) / DENSITY_BLOCKS;
        self->density = fmin(fmax(self->density, LEAST_DENSITY), FRONT_BLOCK);
    }
    self->last_error = error;
    self->last_white = white;
    return self->density * white;
}

static void watch(cm_tone *self, double complex error, double noise)
{
    const double expected = self->variance + noise;
    const double complex score = error / sqrt(expected);
    for (int i = 0; i < TONE_WATCHES; i++) {
        const double rate = WATCHES[i].rate;
        self->watches[i] += rate * (score - self->watches[i]);
        // A running mean of scores of power 1 has the power rate / (2 - rate).
        if (cm_norm(self->watches[i]) < WATCHES[i].limit * rate / (2 - rate))
            continue;
        const double missed = cm_norm(self->watches[i]) * expected;
        const double power = cm_norm(self->amplitude) + expected;
        self->variance += missed;
        self->slope_variance += fmin(missed, power) * rate * rate / SLOPE_DAMPING;
        if (i > 0) {
            const double least = noise / (WANDERING_MEMORY * WANDERING_MEMORY * power);
            self->wander = fmin(fmax(WANDER_GROWTH * self->wander, least), MAX_WANDER);
        }
        for (int other = 0; other < TONE_WATCHES; other++)
            self->watches[other] = 0;
        return;
    }
}

static void correct(cm_tone *self, double complex error, double noise)
{
    const double total = self->variance + noise;
    const double gain = self->variance / total, slope_gain = self->covariance / total;
    self->amplitude += gain * error;
    self->slope_variance = fmax(self->slope_variance - slope_gain * self->covariance, 0);
    self->covariance *= noise / total;
    self->variance *= noise / total;
    const double across = cimag(error * conj(self->amplitude));
    const double change = slope_gain * across / (cm_norm(self->amplitude) + self->variance);
    self->turn += fmin(fmax(change, -1), 1);
}

static void predict(cm_tone *self, double noise)
{
    const double added =
        self->wander * cm_norm(self->amplitude) +
        fmin(noise / (LONGEST_MEMORY * LONGEST_MEMORY), self->variance / SHORTEST_MEMORY);
    self->wander *= WANDER_DECAY;
    self->variance += 2 * self->covariance + self->slope_variance + added;
    self->covariance += self->slope_variance;
    const double gain = added / self->variance; // in the steady state
    self->slope_variance += added * gain * gain / SLOPE_DAMPING;
    self->amplitude *= cexp(I * self->turn);
    const double mistuned = self->turn - self->phasor_turn; // a ramp across the block
    if (self->expected_power * mistuned * mistuned / 12 >
        RETUNE_SHARE * FRONT_BLOCK * self->last_white)
        tune(self);
}

static bool judge(cm_tone *self)
{
    const double power = cm_norm(self->amplitude);
    if (!self->confirmed) {
        // Early on, chance can give an amplitude far above that of the line.
        self->confirmed = fmin(power, 2 * self->expected_power) > CONFIRMING_RATIO * self->variance;
        return self->confirmed || --self->patience > 0;
    }
    self->confirmed = power > LAPSING_RATIO * self->variance;
    if (self->confirmed)
        self->expected_power = power;
    self->patience = LAPSED_PATIENCE;
    return true;
}

bool cm_tone_follow(cm_tone *self, const cm_front_dsp *dsp, const cm_complex *block, float power)
{
    cm_complex seen;
    dsp->correlate(block, self->phasors, &seen);
    const double complex error = self->confirmed ? seen : seen - self->amplitude;
    const double rest = fmax(power - cm_norm(seen), 1e-6 * power); // the difference is rounded
    const double white = rest / FRONT_BLOCK + ROUNDING * self->expected_power + 1e-60;
    const double noise = measure_noise(self, error, white);
    watch(self, error, noise);
    correct(self, error, noise);
    const bool present = judge(self);
    predict(self, noise);
    return present;
}

void cm_tone_turn_round(cm_tone *self)
{
    self->amplitude = conj(self->amplitude) * cexp(I * self->turn);
    self->covariance = self->last_white = 0;
    for (int i = 0; i < TONE_WATCHES; i++)
        self->watches[i] = 0;
}
