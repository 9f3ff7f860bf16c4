// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/channel_fit.h"

#include "core/cholesky.h"
#include "core/maths.h"

/*
 * Even and odd samples are fitted apart, each as x[n] = the sum of g[l] * symbols[n + l], where g
 * is the channel backwards. Only those samples count that hold no symbol from outside.
 *
 * Two constants are fitted in turn with it: the receiver's DC, and the transmitter's leak, which
 * turns with the carrier. With little offset the two look alike, and DC then takes what they share.
 */
enum { SPAN = CM_BURST_CHANNEL_SYMBOLS, HEAD = CM_BURST_HEAD_SYMBOLS };

/** Entry (l, m) is the sum of conj(a[n + l]) * a[n + m], and so nearly that of (l - 1, m - 1). */
void cm_channel_fit_prepare(cm_channel_fit *self, const cm_vector_dsp *dsp)
{
    const cm_complex *a = self->symbols;
    const size_t rows = self->count - SPAN + 1;
    cm_complex conjugates[HEAD], *column = self->factors;
    for (size_t n = 0; n < self->count; n++)
        conjugates[n] = conjf(a[n]);
    dsp->combine(column, conjugates, 1, a, rows, SPAN);
    for (size_t m = 0; m + 1 < SPAN; m++, column += SPAN) {
        const cm_complex entering = a[rows + m], leaving = a[m];
        for (size_t l = m; l + 1 < SPAN; l++)
            column[SPAN + l + 1] =
                column[l] + conjugates[rows + l] * entering - conjugates[l] * leaving;
    }
    cm_cholesky_factor(dsp, self->factors, SPAN);
}

/** The leak's power over its variance, above which it is fitted. */
static const float LEAK_STANDS_OUT = 12;

/** What a fit leaves of the samples. */
typedef struct residue {
    cm_complex sum;        // as it came
    cm_complex turned_sum; // without the carrier's offset
    cm_complex mixer_sum;
    float energy;
    float twist;    // its part across the model, weighted by the time from the middle
    float leverage; // what `twist` would be for one radian a sample
} residue;

/** Fits one phase of the samples, and adds to `left`. */
static void fit_phase(const cm_channel_fit *self, const cm_vector_dsp *dsp,
                      const cm_complex *samples, const cm_complex *mixer, cm_complex dc,
                      cm_complex leak, cm_complex *taps, residue *left)
{
    const size_t rows = self->count - SPAN + 1;
    cm_complex conjugates[HEAD], model[HEAD], backwards[SPAN];
    samples += 2 * (SPAN - 1);
    mixer += 2 * (SPAN - 1);
    for (size_t n = 0; n < rows; n++)
        conjugates[n] = conjf((samples[2 * n] - dc) * mixer[2 * n] - leak);
    dsp->combine(backwards, self->symbols, 1, conjugates, rows, SPAN);
    for (size_t l = 0; l < SPAN; l++)
        backwards[l] = conjf(backwards[l]);
    cm_cholesky_solve(dsp, self->factors, SPAN, backwards);
    for (size_t l = 0; l < SPAN; l++)
        taps[2 * (SPAN - 1 - l)] = backwards[l];
    dsp->combine(model, self->symbols, 1, backwards, SPAN, rows);
    for (size_t n = 0; n < rows; n++) {
        const cm_complex error = conjf(conjugates[n]) - model[n];
        const float time = (float)(2 * n) - (float)rows;
        left->sum += error * conjf(mixer[2 * n]);
        left->turned_sum += error;
        left->mixer_sum += mixer[2 * n];
        left->energy += cm_power(error);
        left->twist += time * cimagf(error * conjf(model[n]));
        left->leverage += time * time * cm_power(model[n]);
    }
}

static void drop_weak_taps(cm_burst_channel *channel, size_t rows)
{
    const float least =
        CM_MAX(12 * channel->noise / (float)rows, 1e-6f * cm_channel_power(channel));
    bool strong[SPAN + 2] = {false};
    for (size_t l = 0; l < SPAN; l++)
        strong[l + 1] = cm_power(channel->taps[2 * l]) + cm_power(channel->taps[2 * l + 1]) > least;
    for (size_t l = 0; l < SPAN; l++)
        if (!strong[l] && !strong[l + 1] &&
            !strong[l + 2]) // beside a strong tap is its pulse's tail
            channel->taps[2 * l] = channel->taps[2 * l + 1] = 0;
}

/** The part of the residue that a leak explains and DC does not, or 0 if that may be chance. */
static cm_complex missed_leak(const residue *left, size_t rows, float noise)
{
    const float count = (float)(2 * rows);
    const cm_complex likeness = left->mixer_sum / count;
    const float apart = 1 - cm_power(likeness);
    const cm_complex own = (left->turned_sum - likeness * left->sum) / count;
    return apart > 1e-3f && cm_power(own) > LEAK_STANDS_OUT * apart * noise / (float)rows
               ? own / apart
               : 0;
}

float cm_channel_fit_run(const cm_channel_fit *self, const cm_vector_dsp *dsp,
                         const cm_complex *samples, const cm_complex *mixer, cm_complex *dc,
                         cm_burst_channel *channel)
{
    const size_t rows = self->count - SPAN + 1;
    residue left;
    cm_complex leak = 0;
    for (int pass = 0; pass < 3; pass++) {
        left = (residue){0};
        for (int phase = 0; phase < 2; phase++)
            fit_phase(self, dsp, samples + phase, mixer + phase, *dc, leak, channel->taps + phase,
                      &left);
        channel->noise = left.energy / (float)(2 * (rows - SPAN));
        const cm_complex leak_change = missed_leak(&left, rows, channel->noise);
        const cm_complex change =
            (left.sum - leak_change * conjf(left.mixer_sum)) / (float)(2 * rows);
        leak += leak_change;
        *dc += change;
        if (cm_power(change) + cm_power(leak_change) < 0.02f * channel->noise)
            break;
    }
    drop_weak_taps(channel, rows);
    const float turn = left.twist / left.leverage;
    return isfinite(turn) ? turn : 0;
}

float cm_channel_power(const cm_burst_channel *channel)
{
    float sum = 0;
    for (size_t i = 0; i < 2 * SPAN; i++)
        sum += cm_power(channel->taps[i]);
    return sum / 2;
}

void cm_channel_scale(cm_burst_channel *channel, float gain)
{
    for (size_t i = 0; i < 2 * SPAN; i++)
        channel->taps[i] *= gain;
    channel->noise = channel->noise * gain * gain;
}
