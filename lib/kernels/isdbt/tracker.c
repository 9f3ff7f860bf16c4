// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Transforms one symbol after another, and keeps the track up to date: the carrier offset, the
 * clock, DC and the window's place. It learns from the TMCC and AC carriers, which are DBPSK and
 * lie in every segment, so it needs neither the frame nor the channel.
 *
 * From one symbol to the next, a DBPSK carrier turns by 0 or pi, and by what the errors of the
 * track add: the same angle on all carriers for a carrier offset, and one that grows along the band
 * for a clock offset. Squaring the turn takes the data off. A line through the angles then drives
 * two slow loops, and the length of the squares' mean, their coherence, says whether the signal is
 * there.
 *
 * For a symbol of T samples and an FFT of N, an offset of e carriers and a clock that is off by the
 * share c turn bin k by
 *
 *     angle(k) = 2 pi (T / N) (e + c k).
 *
 * A step of the carrier shows as a shared turn far above the usual. The track takes all of it at
 * once, in frequency and in phase, and the symbol is transformed again. A step within a symbol
 * shows partly in that one and partly in the next.
 */
#include "isdbt/tracker.h"

#include "core/memory.h"
#include "core/products.h"
#include "isdbt/shape.h"
#include "ofdm/layout.h"

#include <stdlib.h>
#include <string.h>

enum {
    RETIMER_TAPS = 12,        // enough for the band and 200 kHz of offset
    ONESEG_RETIMER_TAPS = 18, // that offset is more of one-seg's lower sample rate
    SURVEY_PERIOD = 4,        // symbols between looks at the window's place and at DC
    FIRST_SURVEYS = 16,       // symbols that all get a look, so that both settle during acquisition
};

/** The share of each symbol's error that is corrected. A clock is far steadier than a carrier. */
static const double OFFSET_GAIN = 1.0 / 16, CLOCK_GAIN = 1.0 / 64;

/** A little beyond what acquisition searches, so that noise cannot carry the loop away. */
static const double MAX_CLOCK_OFFSET = 150e-6;

/** Of the running means, in their updates. That of the turns is longest, as a power scatters most.
 */
static const float TURN_MEMORY = 32, COHERENCE_MEMORY = 16, DC_MEMORY = 8;

/**
 * In carriers' powers. The centre carrier is in use, and has up to 16/9, so only a mean above the
 * first is DC. It is taken anew only if it has moved by the second, as each change costs a
 * retuning.
 */
static const double LEAST_DC = 4, LEAST_DC_CHANGE = 0.25;

/** Carriers have a size near 1. Beyond this they are rubbish, whose powers would overflow. */
static const float ABSURD_CARRIER = 1e6f;

/** An error of the offset below this, in carriers, causes interference under -50 dB. */
static const double RETUNE_CARRIERS = 0.0015;

/** Of the usual coherence, a good symbol has at least this. */
static const float LEAST_COHERENCE = 0.4f;

/** A shared turn is a step beyond so many times its RMS value, and beyond so many radians. */
static const float STEP_RATIO = 4.5f, LEAST_STEP = 0.03f;

/** A step must leave so much of the usual coherence, which chance and dropped samples do not. */
static const float STEP_COHERENCE = 0.7f;

struct cm_isdbt_tracker {
    cm_vector_dsp dsp;
    cm_retimer retimer;
    cm_ofdm_demodulator *demodulators[3];
    cm_ofdm_tuning tuned[3];
    unsigned ramp_mode;
    int ramp_moved;
    _Alignas(64) cm_complex ramp[CM_ISDBT_MAX_CARRIERS]; // undoes the window's moves
    _Alignas(64) cm_complex retimed[CM_ISDBT_MAX_FFT_SIZE * 3 / 2];
};

cm_isdbt_tracker *cm_isdbt_tracker_create(bool oneseg)
{
    cm_isdbt_tracker *self = cm_alloc(1, sizeof *self);
    if (!self)
        return NULL;
    for (unsigned mode = 1; mode <= 3; mode++) {
        const cm_ofdm_layout layout = cm_isdbt_layout(mode, 4, oneseg);
        if (cm_ofdm_demodulator_create(&layout, &self->demodulators[mode - 1], NULL) != CM_OK) {
            cm_isdbt_tracker_destroy(self);
            return NULL;
        }
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    cm_retimer_init(&self->retimer, oneseg ? ONESEG_RETIMER_TAPS : RETIMER_TAPS);
    return self;
}

void cm_isdbt_tracker_destroy(cm_isdbt_tracker *self)
{
    for (int i = 0; self && i < 3; i++)
        cm_ofdm_demodulator_destroy(self->demodulators[i]);
    free(self);
}

static void advance(cm_isdbt_track *track, double samples)
{
    const double turns = track->tuning.offset_carriers * samples / (double)track->layout.fft_size;
    track->window += samples * track->step;
    track->phase = remainder(track->phase + 2 * M_PI * turns, 2 * M_PI);
}

void cm_isdbt_track_move(cm_isdbt_track *track, int samples)
{
    advance(track, samples);
    track->moved = (track->moved + samples) % (int)track->layout.fft_size;
}

static void transform(cm_isdbt_tracker *self, const cm_isdbt_track *track, const cm_complex *window,
                      cm_complex *carriers)
{
    const size_t count = track->layout.carriers;
    const cm_ofdm_tuning *wanted = &track->tuning;
    cm_ofdm_tuning *tuned = &self->tuned[track->mode - 1];
    cm_ofdm_demodulator *demodulator = self->demodulators[track->mode - 1];
    if (tuned->dc != wanted->dc || tuned->inverted != wanted->inverted ||
        tuned->rms != wanted->rms ||
        fabs(tuned->offset_carriers - wanted->offset_carriers) > RETUNE_CARRIERS) {
        *tuned = *wanted;
        cm_ofdm_demodulator_tune(demodulator, tuned);
    }
    const double phase = track->phase + M_PI * (wanted->offset_carriers - tuned->offset_carriers);
    cm_ofdm_demodulate_turned(demodulator, window, phase, carriers);

    if (self->ramp_mode != track->mode || self->ramp_moved != track->moved) {
        const double slope = -2 * M_PI * track->moved / (double)track->layout.fft_size;
        cm_phase_ramp(self->ramp, count, 1, -slope * (double)(count - 1) / 2, slope);
        self->ramp_mode = track->mode;
        self->ramp_moved = track->moved;
    }
    cm_multiply(carriers, carriers, self->ramp, count);
    if (self->dsp.copy_and_check(carriers, carriers, ABSURD_CARRIER, count))
        memset(carriers, 0, count * sizeof *carriers);
}

/** How the DBPSK carriers have turned since the symbol before. */
typedef struct turns {
    cm_complex square; // the mean
    float tmcc;        // negative for a 1
    float ac;          // likewise, in the centre segment
    double shared;     // radians, by a line through the angles; right only if they are small
    double slope;      // radians for each carrier
} turns;

static void measure_turns(const cm_isdbt_track *track, const cm_complex *carriers, turns *result)
{
    const size_t count = track->signalling.count;
    const float half_segment = 54.f * (float)cm_isdbt_scale(track->mode); // 108 in mode 1
    cm_complex squares = 0;
    float tmcc = 0, ac = 0;
    // The sums for a least-squares line through the angles y, at the bins x.
    float x = 0, xx = 0, y = 0, xy = 0;
    for (size_t i = 0; i < count; i++) {
        const int carrier = track->signalling.carrier[i];
        const cm_complex change = cm_unit(carriers[carrier] * conjf(track->before[i]));
        const float bin = (float)carrier - (float)(track->layout.carriers - 1) / 2;
        const float angle = crealf(change) * cimagf(change); // sin(2 a) / 2: near a, for both bits
        if (i < track->tmcc_count)
            tmcc += crealf(change);
        else if (fabsf(bin) < half_segment)
            ac += crealf(change);
        squares += change * change;
        x += bin;
        xx += bin * bin;
        y += angle;
        xy += bin * angle;
    }
    const double n = (double)count, slope = (n * xy - x * y) / (n * xx - x * x);
    *result = (turns){.square = squares / (float)count,
                      .tmcc = tmcc,
                      .ac = ac,
                      .shared = (y - slope * x) / n,
                      .slope = slope};
}

/** The offset, in carriers, that turns a carrier by one radian in a symbol. */
static double carriers_per_radian(const cm_isdbt_track *track)
{
    return (double)track->layout.fft_size / (2 * M_PI * cm_isdbt_track_symbol(track));
}

/** Returns whether there was a step, so that the symbol must be transformed again. */
static bool follow_step(cm_isdbt_track *track, const turns *seen)
{
    if (!track->symbols || !(cabsf(seen->square) > STEP_COHERENCE * track->usual_coherence))
        return false;
    const float turn = cargf(seen->square) / 2;
    const float limit = STEP_RATIO * STEP_RATIO * track->usual_turn_power + LEAST_STEP * LEAST_STEP;
    track->usual_turn_power += (fminf(turn * turn, limit) - track->usual_turn_power) / TURN_MEMORY;
    if (turn * turn <= limit)
        return false;
    const double carriers = turn * carriers_per_radian(track);
    track->tuning.offset_carriers += carriers;
    // The new offset already turns the window's middle by pi times itself.
    track->phase += turn - M_PI * carriers;
    return true;
}

static cm_isdbt_reading follow(cm_isdbt_track *track, const turns *seen, const cm_complex *carriers)
{
    for (size_t i = 0; i < track->signalling.count; i++)
        track->before[i] = carriers[track->signalling.carrier[i]];
    const float coherence = crealf(seen->square);
    const cm_isdbt_reading reading = {.good = !track->symbols ||
                                              coherence > LEAST_COHERENCE * track->usual_coherence,
                                      .tmcc_bit = seen->tmcc < 0,
                                      .ac_bit = seen->ac < 0};
    if (!track->symbols || !reading.good)
        return reading;

    const double per_radian = carriers_per_radian(track);
    const double step = track->step - CLOCK_GAIN * per_radian * seen->slope;
    track->tuning.offset_carriers += OFFSET_GAIN * per_radian * seen->shared;
    track->step = fmin(fmax(step, 1 - MAX_CLOCK_OFFSET), 1 + MAX_CLOCK_OFFSET);
    track->usual_coherence += (coherence - track->usual_coherence) / COHERENCE_MEMORY;
    return reading;
}

static void follow_dc(cm_isdbt_track *track, const cm_complex *window)
{
    const size_t size = track->layout.fft_size;
    track->mean_sample += (cm_sum(window, size) / (float)size - track->mean_sample) / DC_MEMORY;

    const double carrier_power =
        track->tuning.rms * track->tuning.rms / (double)track->layout.carriers;
    const cm_complex dc =
        cm_power(track->mean_sample) > LEAST_DC * carrier_power ? track->mean_sample : 0;
    if (cm_power(dc - track->tuning.dc) > LEAST_DC_CHANGE * carrier_power)
        track->tuning.dc = dc;
}

cm_isdbt_reading cm_isdbt_tracker_run(cm_isdbt_tracker *self, cm_isdbt_track *track,
                                      const cm_complex *samples, cm_complex *carriers)
{
    const bool survey = track->symbols % SURVEY_PERIOD == 0 || track->symbols < FIRST_SURVEYS;
    const size_t margin = survey ? track->layout.prefix_samples : 0;
    const cm_complex *window = self->retimed + margin;
    // With 8192 carriers, even 10 ppm would cause interference at -26 dB.
    cm_retimer_run(&self->retimer, samples, track->window - (double)margin * track->step,
                   track->step, self->retimed, track->layout.fft_size + 2 * margin);
    transform(self, track, window, carriers);
    turns seen;
    measure_turns(track, carriers, &seen);
    if (follow_step(track, &seen)) {
        transform(self, track, window, carriers);
        measure_turns(track, carriers, &seen);
    }
    const cm_isdbt_reading reading = follow(track, &seen, carriers);
    if (survey && reading.good) {
        follow_dc(track, window);
        cm_isdbt_track_move(
            track, cm_window_placer_update(&track->placer, &track->layout, &track->tuning, window));
    }
    advance(track, cm_isdbt_track_symbol(track));
    track->symbols++;
    return reading;
}
