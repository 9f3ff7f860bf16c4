// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Tests a guess at a frame's start, and finds its timing, carrier offset and inversion. A frame
 * begins with a silence and two fixed symbols, "control" and "chirp".
 *
 * 1. The silence gives DC. Each cyclic prefix returns an FFT length later, turned by 2 pi times the
 *    offset in carriers, so the angle of their correlation gives the offset's fraction.
 * 2. Both fixed symbols have passed the same channel and the same timing error. So on each bin, the
 *    product chirp conj(control) is free of both, and shows the phase that was sent. Those phases
 *    are correlated with the known ones at every whole shift, upright and mirrored. Each bin counts
 *    1 / sqrt(900), so this "match" has the power 1 for noise, and reaches 30. Its peak gives the
 *    rest of the offset, and the inversion.
 * 3. Dividing by the fixed symbols gives the channel. ofdm/echoes.c finds its paths, and the window
 *    moves so that they lie in the middle of the prefix.
 * 4. The match is taken again there. Its angle is what the offset still turns in one symbol, which
 *    refines it.
 */
#include "link/acquisition.h"

#include "core/maths.h"
#include "core/memory.h"
#include "core/products.h"
#include "core/vector.h"
#include "link/patterns.h"
#include "ofdm/echoes.h"

#include <stdlib.h>

enum {
    SIZE = CM_LINK_FFT_SIZE,
    SYMBOL = CM_LINK_SYMBOL_SAMPLES,
    OCCUPIED = CM_LINK_CARRIERS + 1, // with the empty bin
    MAX_SHIFT = 32,                  // carrier spacings
    WIDE = OCCUPIED + 2 * MAX_SHIFT,
    BEST_DELAY = CM_LINK_PREFIX_SAMPLES - LINK_WINDOW_START,
    DRIFT_SAMPLES = 16, // 100 ppm of a frame
};

/** The match is 30 for a clean frame and 12 at C/N 0 dB. Noise passes this once in e^25. */
static const float LEAST_MATCH = 5;

/** The last frame's shift is kept without a search if it matches so well, as no wrong one does. */
static const float SURE_MATCH = 15;

/** Two symbols add up to a mean power of 4. A bin that is 12 dB above that holds interference. */
static const float LOUDEST_RESPONSE = 64;

/** Below this the input is silence: powers would come near the least that a float can hold. */
static const double LEAST_RMS = 1e-15;

struct cm_link_acquisition {
    cm_ofdm_demodulator *demodulator; // of WIDE carriers
    cm_echoes *echoes;
    cm_link_patterns patterns;
    // chirp * conj(control) on the occupied bins, as sent and with an inverted spectrum
    cm_complex signature[2][OCCUPIED];
    int last_shift;
    bool last_inverted;
    cm_complex control[WIDE];
    cm_complex chirp[WIDE];
    cm_complex product[WIDE];
    cm_link_symbol response;
};

cm_link_acquisition *cm_link_acquisition_create(void)
{
    const cm_ofdm_layout wide = {
        .fft_size = SIZE, .carriers = WIDE, .prefix_samples = CM_LINK_PREFIX_SAMPLES};
    cm_link_acquisition *self = cm_alloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->echoes = cm_echoes_create(&LINK_LAYOUT);
    if (!self->echoes || cm_ofdm_demodulator_create(&wide, &self->demodulator, NULL) != CM_OK) {
        cm_link_acquisition_destroy(self);
        return NULL;
    }
    cm_link_patterns_init(&self->patterns);
    for (int c = 0; c < CM_LINK_CARRIERS; c++) {
        const cm_complex step =
            self->patterns.head[LINK_CHIRP][c] * conjf(self->patterns.head[LINK_CONTROL][c]);
        self->signature[0][OCCUPIED / 2 + cm_link_bin(c)] = step;
        self->signature[1][OCCUPIED / 2 - cm_link_bin(c)] = conjf(step);
    }
    return self;
}

void cm_link_acquisition_destroy(cm_link_acquisition *self)
{
    if (!self)
        return;
    cm_ofdm_demodulator_destroy(self->demodulator);
    cm_echoes_destroy(self->echoes);
    free(self);
}

/** The silence shows DC best, since the signal has some of its own at that frequency. */
static cm_complex measure_dc(const cm_complex *silence, int padding)
{
    const int first = CM_MAX(padding, 0), end = CM_MAX(SIZE, first + CM_VARIANCE_BLOCK);
    double complex sum = 0;
    for (int i = first; i < end; i++)
        sum += silence[i];
    return (cm_complex)(sum / (end - first));
}

/** Each prefix returns SIZE samples later, turned by the fraction of a carrier spacing. */
cm_ofdm_tuning cm_link_measure_level(const cm_complex *guess, int padding)
{
    const cm_complex dc = measure_dc(guess, padding);
    cm_complex correlation = 0;
    float energy = 0;
    int count = 0;
    for (int s = LINK_CONTROL; s < CM_LINK_HEAD_SYMBOLS; s++) {
        const cm_complex *prefix = guess + s * SYMBOL - LINK_WINDOW_START;
        for (int i = CM_LINK_TAPER_SAMPLES; i < CM_LINK_PREFIX_SAMPLES; i++, count++) {
            correlation += (prefix[i + SIZE] - dc) * conjf(prefix[i] - dc);
            energy += cm_power(prefix[i + SIZE] - dc);
        }
    }
    return (cm_ofdm_tuning){.dc = dc,
                            .offset_carriers = cargf(correlation) / (2 * M_PI),
                            .rms = sqrt((double)energy / count)};
}

/** The product of the two fixed symbols is free of the channel and of the timing. */
static void transform_pair(cm_link_acquisition *self, const cm_complex *start,
                           const cm_ofdm_tuning *tuning)
{
    cm_ofdm_demodulator_tune(self->demodulator, tuning);
    cm_ofdm_demodulator_run(self->demodulator, start + LINK_CONTROL * SYMBOL, 0, self->control);
    cm_ofdm_demodulator_run(self->demodulator, start + LINK_CHIRP * SYMBOL, SYMBOL, self->chirp);
    cm_multiply_conjugate(self->product, self->chirp, self->control, WIDE);
    for (int i = 0; i < WIDE; i++) // only the phase counts, so that a tone gets one vote
        self->product[i] *= 1 / sqrtf(CM_LINK_CARRIERS * cm_power(self->product[i]) + 1e-20f);
}

static cm_complex match(const cm_link_acquisition *self, int shift, bool inverted)
{
    return cm_correlation(self->product + MAX_SHIFT + shift, self->signature[inverted], OCCUPIED);
}

/** Adds the whole carrier spacings to the offset, and finds out if the spectrum is inverted. */
static bool find_shift(cm_link_acquisition *self, cm_ofdm_tuning *tuning)
{
    int shift = self->last_shift;
    bool inverted = self->last_inverted;
    float best = cabsf(match(self, shift, inverted));
    if (best < SURE_MATCH) {
        for (int trial = -MAX_SHIFT; trial <= MAX_SHIFT; trial++) {
            for (int mirrored = 0; mirrored < 2; mirrored++) {
                const float strength = cabsf(match(self, trial, mirrored));
                if (strength > best) {
                    best = strength;
                    shift = trial;
                    inverted = mirrored;
                }
            }
        }
    }
    if (!(best > LEAST_MATCH))
        return false;
    self->last_shift = shift;
    self->last_inverted = tuning->inverted = inverted;
    tuning->offset_carriers = (inverted ? -1 : 1) * (tuning->offset_carriers + shift);
    return true;
}

/** How far the window must move to hold the echoes best. */
static int place_window(cm_link_acquisition *self)
{
    const cm_complex turn = conjf(match(self, 0, false));
    const cm_complex back = turn / (cabsf(turn) + 1e-20f);
    for (int c = 0; c < CM_LINK_CARRIERS; c++) {
        const int i = WIDE / 2 + cm_link_bin(c);
        const cm_complex sum = self->control[i] * conjf(self->patterns.head[LINK_CONTROL][c]) +
                               back * self->chirp[i] * conjf(self->patterns.head[LINK_CHIRP][c]);
        self->response[c] = cm_power(sum) < LOUDEST_RESPONSE ? sum : 0;
    }
    cm_echoes_measure(self->echoes, self->response);
    const double centre =
        cm_echoes_centre(self->echoes, 2 * (BEST_DELAY - DRIFT_SAMPLES), BEST_DELAY);
    return (int)lround(centre) - BEST_DELAY;
}

float cm_link_acquire(cm_link_acquisition *self, const cm_complex *guess, int padding,
                      cm_ofdm_tuning *tuning, int *shift_samples)
{
    *tuning = cm_link_measure_level(guess, padding);
    if (!(tuning->rms > LEAST_RMS))
        return 0;
    transform_pair(self, guess, tuning);
    if (!find_shift(self, tuning))
        return 0;
    transform_pair(self, guess, tuning);
    *shift_samples = place_window(self);

    // A guess half a symbol out can match and yet end a whole window away; this shows it.
    tuning->dc = measure_dc(guess + *shift_samples, padding - *shift_samples);
    transform_pair(self, guess + *shift_samples, tuning);
    const cm_complex confirmation = match(self, 0, false);
    tuning->offset_carriers += cargf(confirmation) * SIZE / (2 * M_PI * SYMBOL);
    return cabsf(confirmation) > LEAST_MATCH ? cabsf(confirmation) : 0;
}
