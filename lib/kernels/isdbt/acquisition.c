// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Finds an ISDB-T signal from cold, in 23 ms of samples.
 *
 * 1. guard_search.c gives mode, guard, timing and the carrier offset modulo one carrier.
 * 2. The whole carriers of the offset, and any inversion, come from the places of the signalling
 *    carriers (TMCC and AC), which are known and irregular.
 * 3. The phases of those carriers give the clock offset.
 * 4. The tracker runs over the samples once, so that it starts with settled loops.
 *
 * Signalling is DBPSK. So a carrier's turn from one symbol to the next, u = unit(Y[s] conj(Y[s -
 * 1])), is +1 or -1 times a constant phase, and squaring removes the data:
 *
 *     q[k] = mean over the M turns of u^2,   |q|^2 near 1 if k is DBPSK, and about 1 / M otherwise.
 *
 * Step 2 tries every shift, upright and mirrored, and takes the largest sum of |q|^2 over the
 * places where signalling would then lie.
 *
 * A clock that is off by the share c moves the window by c T samples in each symbol of T samples.
 * That turns bin k by 2 pi k c T / N, for the FFT's size N, and q by twice as much. Step 3 tries
 * each whole ppm, and takes the c at which the q, turned back, add up to the most.
 */
#include "isdbt/acquisition.h"

#include "core/memory.h"
#include "isdbt/shape.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHIFT_PER_SCALE = 64, // carriers: 254 kHz
    MAX_WIDE = CM_ISDBT_MAX_CARRIERS + 2 * 4 * SHIFT_PER_SCALE,
    MAX_PPM = 130, // beyond the 100 ppm of a cheap dongle's crystal
};

/**
 * In standard deviations. Under noise, the mean of |q|^2 over n places scatters by 1 / sqrt(n) of
 * itself. The best of up to a thousand shifts has to be beaten, and the tail is exponential.
 */
static const float LEAST_SCORE = 8;

struct cm_isdbt_acquisition {
    bool oneseg;
    cm_isdbt_tracker *tracker;
    cm_ofdm_demodulator *wide[3]; // with room for every shift
    cm_complex symbols[2][MAX_WIDE];
    cm_complex squares[MAX_WIDE]; // the mean square of each carrier's turn from symbol to symbol
};

static int max_shift(unsigned mode)
{
    return SHIFT_PER_SCALE * (int)cm_isdbt_scale(mode);
}

cm_isdbt_acquisition *cm_isdbt_acquisition_create(bool oneseg)
{
    cm_isdbt_acquisition *self = cm_alloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->oneseg = oneseg;
    self->tracker = cm_isdbt_tracker_create(oneseg);
    bool complete = self->tracker;
    for (unsigned mode = 1; mode <= 3; mode++) {
        cm_ofdm_layout layout = cm_isdbt_layout(mode, 4, oneseg);
        layout.carriers += 2 * max_shift(mode);
        complete &= cm_ofdm_demodulator_create(&layout, &self->wide[mode - 1], NULL) == CM_OK;
    }
    if (complete)
        return self;
    cm_isdbt_acquisition_destroy(self);
    return NULL;
}

void cm_isdbt_acquisition_destroy(cm_isdbt_acquisition *self)
{
    if (!self)
        return;
    cm_isdbt_tracker_destroy(self->tracker);
    for (int i = 0; i < 3; i++)
        cm_ofdm_demodulator_destroy(self->wide[i]);
    free(self);
}

static void start_track(cm_isdbt_track *track, const cm_isdbt_guard *guard, bool oneseg)
{
    *track = (cm_isdbt_track){.mode = guard->mode,
                              .guard_divisor = guard->guard_divisor,
                              .layout = cm_isdbt_layout(guard->mode, guard->guard_divisor, oneseg),
                              .tuning = guard->tuning,
                              .mean_sample = guard->tuning.dc,
                              .step = 1};
    track->window = fmod((double)guard->start + (double)track->layout.prefix_samples / 2,
                         cm_isdbt_track_symbol(track));
    cm_isdbt_places ac, *places = &track->signalling;
    cm_isdbt_fixed_places(guard->mode, oneseg, places, &ac);
    track->tmcc_count = places->count;
    memcpy(places->carrier + places->count, ac.carrier, ac.count * sizeof *ac.carrier);
    places->count += ac.count;
}

/** Only on the DBPSK carriers does the square of the turn stay the same. */
static void measure_squares(cm_isdbt_acquisition *self, const cm_isdbt_track *track,
                            const cm_complex *samples, int symbols)
{
    const size_t count = track->layout.carriers + 2 * max_shift(track->mode);
    cm_ofdm_demodulator *demodulator = self->wide[track->mode - 1];
    cm_ofdm_demodulator_tune(demodulator, &track->tuning);
    memset(self->squares, 0, sizeof self->squares);
    for (int s = 0; s < symbols; s++) {
        const double time = track->window + s * cm_isdbt_track_symbol(track);
        cm_complex *now = self->symbols[s % 2], *before = self->symbols[1 - s % 2];
        cm_ofdm_demodulator_run(demodulator, samples + (size_t)time, time, now);
        if (s == 0)
            continue;
        for (size_t c = 0; c < count; c++) {
            const cm_complex turn = cm_unit(now[c] * conjf(before[c]));
            self->squares[c] += turn * turn / (float)(symbols - 1);
        }
    }
}

/** The bin that signalling carrier `i` arrives in, apart from the offset. */
static int signalling_bin(const cm_isdbt_track *track, size_t i, bool inverted)
{
    const int bin = track->signalling.carrier[i] - (int)track->layout.carriers / 2;
    return inverted ? -bin : bin;
}

static const cm_complex *squares_at(const cm_isdbt_acquisition *self, const cm_isdbt_track *track,
                                    int shift)
{
    return self->squares + track->layout.carriers / 2 + max_shift(track->mode) + shift;
}

/** Returns the mean power of the squares at the best shift and inversion. */
static float find_shift(const cm_isdbt_acquisition *self, cm_isdbt_track *track, int *best_shift)
{
    float best = 0;
    for (int inverted = 0; inverted < 2; inverted++) {
        for (int shift = -max_shift(track->mode); shift <= max_shift(track->mode); shift++) {
            const cm_complex *squares = squares_at(self, track, shift);
            float sum = 0;
            for (size_t i = 0; i < track->signalling.count; i++)
                sum += cm_power(squares[signalling_bin(track, i, inverted)]);
            if (sum > best) {
                best = sum;
                *best_shift = shift;
                track->tuning.inverted = inverted;
            }
        }
    }
    return best / (float)track->signalling.count;
}

/** A clock offset turns each carrier in proportion to its frequency. */
static double find_clock_offset(const cm_isdbt_track *track, const cm_complex *squares)
{
    const double per_ppm =
        -4e-6 * M_PI * cm_isdbt_track_symbol(track) / (double)track->layout.fft_size;
    cm_complex sums[2 * MAX_PPM + 1] = {0}, ramp[2 * MAX_PPM + 1];
    for (size_t i = 0; i < track->signalling.count; i++) {
        const int bin = signalling_bin(track, i, track->tuning.inverted);
        cm_phase_ramp(ramp, 2 * MAX_PPM + 1, 1, -MAX_PPM * per_ppm * bin, per_ppm * bin);
        for (int trial = 0; trial <= 2 * MAX_PPM; trial++)
            sums[trial] += squares[bin] * ramp[trial];
    }
    int best = 0;
    for (int trial = 0; trial <= 2 * MAX_PPM; trial++)
        if (cm_power(sums[trial]) > cm_power(sums[best]))
            best = trial;
    return 1e-6 * (best - MAX_PPM);
}

/** Runs the tracker over the samples to settle its loops and its window, and then goes back. */
static void settle(cm_isdbt_acquisition *self, cm_isdbt_track *track, const cm_complex *samples,
                   double count)
{
    const double reach = cm_isdbt_track_symbol(track) + CM_RETIMER_MAX_TAPS;
    while (track->window + reach < count)
        cm_isdbt_tracker_run(self->tracker, track, samples, self->symbols[0]);
    track->window = fmod(track->window, cm_isdbt_track_symbol(track) * track->step);
    track->symbols = 0;
    track->moved = 0;
}

bool cm_isdbt_acquire(cm_isdbt_acquisition *self, const cm_complex *samples, cm_isdbt_track *track)
{
    cm_isdbt_guard guard;
    if (!cm_isdbt_guard_search(samples, self->oneseg, &guard))
        return false;
    start_track(track, &guard, self->oneseg);
    const double count = ISDBT_SEARCH_SAMPLES / (self->oneseg ? 8.0 : 1.0);
    const int symbols = (int)((count - track->window) / cm_isdbt_track_symbol(track));
    measure_squares(self, track, samples, symbols);

    int shift = 0;
    const float power = find_shift(self, track, &shift);
    const float chance = 1 / (float)(symbols - 1); // what noise alone would give
    if (!(power > chance * (1 + LEAST_SCORE / sqrtf((float)track->signalling.count))))
        return false;
    track->step = 1 / (1 + find_clock_offset(track, squares_at(self, track, shift)));
    track->tuning.offset_carriers =
        (track->tuning.inverted ? -1 : 1) * track->step * (track->tuning.offset_carriers + shift);
    track->usual_coherence = sqrtf(power - chance);
    // What noise alone gives the mean of so many angles, as a start.
    track->usual_turn_power = (1 / (power - chance) - 1 + chance) / (float)track->signalling.count;
    settle(self, track, samples, count);
    return true;
}
