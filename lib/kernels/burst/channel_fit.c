// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The least-squares channel, from samples that hold known symbols a. Even and odd samples are
 * fitted apart, each as
 *
 *     x[n] = sum over l of g[l] a[n + l] + noise,   or   x = A g + noise,
 *
 * where g is the channel backwards. Only those samples count that hold no symbol from outside. The
 * best g solves (A' A) g = A' x. The matrix depends only on the symbols, so `_prepare` factors it
 * once. What the fit leaves is the noise, and taps that do not stand out from it are set to 0.
 *
 * Two constants are fitted in turn with it: the receiver's DC, and the transmitter's leak, which
 * turns with the carrier. With little offset the two look alike, and DC then takes what they share.
 *
 * A carrier offset w that is still left, the "twist", turns the model m by w t at the time t from
 * the middle. To first order that leaves the error j w t m, so w = Im(sum of error conj(t m)) / sum
 * of |t m|^2.
 */
#include "burst/channel_fit.h"

#include "core/cholesky.h"
#include "core/maths.h"
#include "core/products.h"

#include <string.h>

enum { SPAN = CM_BURST_CHANNEL_SYMBOLS, HEAD = CM_BURST_HEAD_SYMBOLS };

/** Entry (l, m) is the sum of conj(a[n + l]) * a[n + m], and so nearly that of (l - 1, m - 1). */
void cm_channel_fit_prepare(cm_channel_fit *self, const cm_vector_dsp *dsp)
{
    const cm_complex *a = self->symbols;
    const size_t rows = self->count - SPAN + 1;
    cm_complex *conjugates = self->conjugates, *column = self->factors;
    cm_conjugate(conjugates, a, self->count);
    dsp->combine(column, conjugates, 1, a, rows, SPAN);
    for (size_t m = 0; m + 1 < SPAN; m++, column += SPAN) {
        const cm_complex ends[2] = {-a[m], a[rows + m]}; // the one leaves, and the other enters
        cm_complex change[SPAN];
        dsp->combine(change + m, conjugates + m, rows, ends, 2, SPAN - 1 - m);
        for (size_t l = m; l + 1 < SPAN; l++)
            column[SPAN + l + 1] = column[l] + change[l];
    }
    cm_cholesky_factor(dsp, self->factors, SPAN);
}

/** The leak's power over its variance, above which it is fitted. */
static const float LEAK_STANDS_OUT = 12;

/** Of the noise: once DC and the leak change by less, there is no further pass. */
static const float SETTLED_SHARE = 0.02f;

enum { MOST_PASSES = 3 };

/** Noise alone gives a pair of taps the power 2 noise / rows. It takes six times that to stay. */
static const float TAP_STANDS_OUT = 12;

/** Of the signal's power, -60 dB: a weaker tap harms no constellation. */
static const float LEAST_TAP = 1e-6f;

/** If the leak differs from DC by less of its power, to fit both would only amplify the noise. */
static const float LEAST_APART = 1e-3f;

/** What a fit leaves of the samples. */
typedef struct residue {
    cm_complex sum;        // as it came
    cm_complex turned_sum; // without the carrier's offset
    cm_complex mixer_sum;
    float energy;
    float twist;    // its part across the model, weighted by the time from the middle
    float leverage; // what `twist` would be for one radian a sample
} residue;

/** Fits every second one of the `mixed` samples, and writes the model for those. */
static void fit_phase(const cm_channel_fit *self, const cm_vector_dsp *dsp, const cm_complex *mixed,
                      cm_complex *taps, cm_complex *model)
{
    const size_t rows = self->count - SPAN + 1;
    cm_complex own[HEAD], backwards[SPAN];
    for (size_t n = 0; n < rows; n++)
        memcpy(&own[n], &mixed[2 * n], sizeof *own);
    dsp->combine(backwards, self->conjugates, 1, own, rows, SPAN);
    cm_cholesky_solve(dsp, self->factors, SPAN, backwards);
    for (size_t l = 0; l < SPAN; l++)
        taps[2 * (SPAN - 1 - l)] = backwards[l];
    dsp->combine(own, self->symbols, 1, backwards, SPAN, rows);
    for (size_t n = 0; n < rows; n++)
        memcpy(&model[2 * n], &own[n], sizeof *own);
}

static residue fit_both_phases(const cm_channel_fit *self, const cm_vector_dsp *dsp,
                               const cm_complex *samples, const cm_complex *mixer, cm_complex dc,
                               cm_complex leak, cm_complex *taps)
{
    const int rows = (int)self->count - SPAN + 1;
    const size_t count = 2 * (size_t)rows;
    cm_complex error[2 * HEAD], model[2 * HEAD];
    samples += 2 * (SPAN - 1);
    mixer += 2 * (SPAN - 1);
    dsp->mix(error, samples, &dc, false, mixer, count);
    for (size_t i = 0; leak && i < count; i++)
        error[i] -= leak;
    for (int phase = 0; phase < 2; phase++)
        fit_phase(self, dsp, error + phase, taps + phase, model + phase);
    cm_subtract(error, error, model, count);
    for (int i = 0; i < 2 * rows; i++)
        model[i] *= (float)(i - rows);
    return (residue){.sum = cm_correlation(error, mixer, count),
                     .turned_sum = cm_sum(error, count),
                     .mixer_sum = cm_sum(mixer, count),
                     .energy = cm_energy(error, count),
                     .twist = cimagf(cm_correlation(error, model, count)),
                     .leverage = cm_energy(model, count)};
}

static void drop_weak_taps(cm_burst_channel *channel, size_t rows)
{
    const float least = CM_MAX(TAP_STANDS_OUT * channel->noise / (float)rows,
                               LEAST_TAP * cm_channel_power(channel));
    bool strong[SPAN + 2] = {false};
    for (size_t l = 0; l < SPAN; l++)
        strong[l + 1] = cm_power(channel->taps[2 * l]) + cm_power(channel->taps[2 * l + 1]) > least;
    // Beside a strong tap is its pulse's tail, which stays too.
    for (size_t l = 0; l < SPAN; l++)
        if (!strong[l] && !strong[l + 1] && !strong[l + 2])
            channel->taps[2 * l] = channel->taps[2 * l + 1] = 0;
}

/** The part of the residue that a leak explains and DC does not, or 0 if that may be chance. */
static cm_complex missed_leak(const residue *left, size_t rows, float noise)
{
    const float count = (float)(2 * rows);
    const cm_complex likeness = left->mixer_sum / count;
    const float apart = 1 - cm_power(likeness);
    const cm_complex own = (left->turned_sum - likeness * left->sum) / count;
    return apart > LEAST_APART && cm_power(own) > LEAK_STANDS_OUT * apart * noise / (float)rows
               ? own / apart
               : 0;
}

cm_twist cm_channel_fit_run(const cm_channel_fit *self, const cm_vector_dsp *dsp,
                            const cm_complex *samples, const cm_complex *mixer, cm_complex *dc,
                            cm_burst_channel *channel)
{
    const size_t rows = self->count - SPAN + 1;
    residue left;
    cm_complex leak = 0;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        left = fit_both_phases(self, dsp, samples, mixer, *dc, leak, channel->taps);
        channel->noise = left.energy / (float)(2 * (rows - SPAN));
        const cm_complex leak_change = missed_leak(&left, rows, channel->noise);
        const cm_complex change =
            (left.sum - leak_change * conjf(left.mixer_sum)) / (float)(2 * rows);
        leak += leak_change;
        *dc += change;
        if (cm_power(change) + cm_power(leak_change) <
            SETTLED_SHARE * channel->noise + self->tolerance * cm_channel_power(channel))
            break;
    }
    drop_weak_taps(channel, rows);
    const float turn = left.twist / left.leverage;
    return isfinite(turn)
               ? (cm_twist){.turn = turn, .share = turn * left.twist / (left.energy + 1e-30f)}
               : (cm_twist){0};
}

void cm_channel_untwist(cm_burst_channel *channel, const cm_channel_fit *fit, cm_twist twist)
{
    const float middle = (float)(fit->count + SPAN - 1); // of the samples that count
    const cm_complex back = cexpf(-I * twist.turn * middle);
    for (size_t i = 0; i < 2 * SPAN; i++)
        channel->taps[i] *= back;
    channel->noise *= 1 - twist.share;
}

int cm_channel_peak(const cm_burst_channel *channel)
{
    int peak = 0;
    float most = 0;
    for (int i = 0; i < 2 * SPAN; i++) {
        if (cm_power(channel->taps[i]) > most) {
            most = cm_power(channel->taps[i]);
            peak = i;
        }
    }
    return peak;
}

float cm_channel_power(const cm_burst_channel *channel)
{
    return cm_energy(channel->taps, 2 * SPAN) / 2;
}

void cm_channel_scale(cm_burst_channel *channel, float gain)
{
    for (size_t i = 0; i < 2 * SPAN; i++)
        channel->taps[i] *= gain;
    channel->noise = channel->noise * gain * gain;
}
