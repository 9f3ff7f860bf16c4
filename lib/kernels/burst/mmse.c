// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Designs the equaliser with the least mean squared error (MMSE) for a known channel and noise: a
 * forward filter w on the samples, and if wanted, feedback taps for the symbols already decided.
 *
 * With the covariance R of the samples in the forward filter's window, and the channel's taps h in
 * that window, the best filter solves R w = h. The symbols that feedback will remove are left out
 * of R, and the feedback taps are what w then passes of them. The filter passes the share w' h of
 * the wanted symbol, and the rest of 1 is its mean squared error.
 *
 * A linear equaliser is no longer than it must be. One without any limit has a known error: at two
 * samples a symbol, each frequency arrives twice, half the sample rate apart. With the channel H
 * and the noise's spectrum N at those two, that error is the mean of
 *
 *     1 / (1 + (|H1|^2 / N1 + |H2|^2 / N2) / 2).
 */
#include "burst/mmse.h"

#include "burst/channel_fit.h"
#include "burst/pulse.h"
#include "core/cholesky.h"
#include "core/maths.h"

#include <string.h>

enum {
    TAPS = 2 * CM_BURST_CHANNEL_SYMBOLS,
    PULSE_REACH = 4,
    MAX_SIZE = 2 * MMSE_MAX_FORWARD,
    BEFORE = MAX_SIZE, // zeros around the taps, as far as any window reaches
    AFTER = MAX_SIZE + 2 * MMSE_MAX_FEEDBACK,
};

/** Lengths of linear equalisers, in symbols, that are tried before the one that suits all echoes.
 */
static const size_t SHORT_LENGTHS[] = {12, 24};

/** A short one may have so much more error than an endless one. That is 0.06 dB. */
static const float NEAR_ENOUGH = 1.015f;

/** So that a channel of noise alone is not raised without bounds. */
static const float LEAST_BIAS = 0.05f;

/** Each feedback tap costs the decoder time, so those go that add only this share to the error. */
static const float DROPPED_SHARE = 0.01f;

/** Of the strongest tap's power, -15 dB. The taps above it set the filter's length. */
static const float STRONG_TAP = 0.03f;

/** In symbols. Weak paths further before the first strong one are left to count as noise. */
enum { MOST_PRECURSORS = 16 };

/** Of the channel's noise and of the signal. The second limits the matrix's condition to 1e5. */
static const float WHITE_SHARE = 0.02f, LEAST_WHITE = 1e-5f;

/** White noise that a design assumes beside the channel's. It keeps the gain outside the band low.
 */
static float white_floor(float noise)
{
    return WHITE_SHARE * noise + LEAST_WHITE;
}

bool cm_mmse_designer_init(cm_mmse_designer *self)
{
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    for (int lag = 0; lag < MMSE_NOISE_LAGS; lag++)
        self->noise_correlation[lag] = (float)cm_raised_cosine(lag / 2.0);
    for (int k = 0; k < MMSE_BINS; k++)
        self->noise_spectrum[k] =
            (float)(2 * cm_raised_cosine_spectrum(2.0 * CM_MIN(k, MMSE_BINS - k) / MMSE_BINS));
    return cm_fft_init(&self->fft, MMSE_BINS, CM_FFT_FORWARD);
}

void cm_mmse_designer_release(cm_mmse_designer *self)
{
    cm_fft_release(&self->fft);
}

static float least_linear_error(cm_mmse_designer *self, const cm_burst_channel *channel)
{
    enum { HALF = MMSE_BINS / 2 };
    memcpy(self->fft.in, channel->taps, sizeof channel->taps);
    cm_fft_run(&self->fft);
    float ratios[MMSE_BINS], errors[HALF];
    for (int k = 0; k < MMSE_BINS; k++)
        ratios[k] = cm_power(self->fft.out[k]) /
                    (channel->noise * self->noise_spectrum[k] + white_floor(channel->noise));
    for (int k = 0; k < HALF; k++)
        errors[k] = 1 / (1 + (ratios[k] + ratios[HALF + k]) / 2);
    return cm_mean(errors, HALF);
}

/** A late path that is stronger than the first takes a filter several times its delay to turn
 * round. */
static void choose_lengths(cm_mmse_filters *self, const cm_burst_channel *channel, bool feedback)
{
    const int peak = cm_channel_peak(channel);
    const float least = STRONG_TAP * cm_power(channel->taps[peak]);
    // In samples: the strong taps lie from `first` to `last`, and all from `begin` to `end`.
    int first = peak, last = peak, end = peak;
    for (int i = 0; i < TAPS; i++) {
        first = cm_power(channel->taps[i]) > least ? CM_MIN(first, i) : first;
        last = cm_power(channel->taps[i]) > least ? CM_MAX(last, i) : last;
        end = channel->taps[i] ? i : end;
    }
    int begin = 0;
    while (begin < first && !channel->taps[begin])
        begin++;
    if (feedback) {
        self->first =
            CM_MAX(CM_MIN(first / 2 - PULSE_REACH, begin / 2), first / 2 - MOST_PRECURSORS);
        self->forward_count = (size_t)CM_MIN(
            first / 2 - self->first + 2 * (last - first) + 2 * PULSE_REACH, MMSE_MAX_FORWARD);
        self->feedback_count = (size_t)CM_MIN(end / 2 - self->first, MMSE_MAX_FEEDBACK);
    } else {
        self->forward_count =
            (size_t)CM_MIN(end - begin + 2 * (last - first) + PULSE_REACH, MMSE_MAX_FORWARD);
        self->first = peak / 2 - (int)self->forward_count / 2;
        self->feedback_count = 0;
    }
}

/** The covariance of the samples in the window, without the symbols that feedback removes. */
static void fill_covariance(cm_mmse_designer *self, const cm_mmse_filters *filters,
                            const cm_complex *taps, float noise)
{
    const int size = 2 * (int)filters->forward_count, start = 2 * filters->first,
              fed = (int)filters->feedback_count;
    for (int phase = 0; phase < 2; phase++) {
        cm_complex conjugates[TAPS / 2], *column = self->matrix + phase * (size + 1);
        for (int i = 0; i < TAPS / 2; i++) {
            const int delay = i - filters->first;
            conjugates[i] = delay > 0 && delay <= fed ? 0 : conjf(taps[2 * i + phase]);
        }
        self->dsp.combine(column, taps + phase, 2, conjugates, TAPS / 2, (size_t)(size - phase));
        for (int lag = 0; lag < CM_MIN(size - phase, MMSE_NOISE_LAGS); lag++)
            column[lag] += noise * self->noise_correlation[lag];
        column[0] += white_floor(noise);
    }
    // Two places down the diagonal, the fed-back symbols are one further on.
    for (int j = 2; j < size; j++) {
        cm_complex *restrict column = self->matrix + j * (size + 1);
        const cm_complex *earlier = column - 2 * (size + 1), *in = taps + start + j,
                         *out = in + 2 * fed;
        if (!fed || (!*in && !*out))
            memcpy(column, earlier, (size_t)(size - j) * sizeof *column);
        else
            for (int lag = 0; lag < size - j; lag++)
                column[lag] = earlier[lag] + (in[lag] * conjf(*in) - out[lag] * conjf(*out));
    }
}

/** For the lengths that are set. */
static void solve(cm_mmse_designer *designer, const cm_burst_channel *channel,
                  cm_mmse_filters *self)
{
    cm_complex padded[BEFORE + TAPS + AFTER] = {0}, weights[MAX_SIZE],
                                      passed[2 * MMSE_MAX_FEEDBACK + 1];
    const cm_complex *taps = memcpy(padded + BEFORE, channel->taps, sizeof channel->taps);
    const size_t size = 2 * self->forward_count;
    const cm_complex *window = taps + 2 * self->first;
    memcpy(weights, window, size * sizeof *weights);
    fill_covariance(designer, self, taps, channel->noise);
    cm_cholesky_factor(&designer->dsp, designer->matrix, size);
    cm_cholesky_solve(&designer->dsp, designer->matrix, size, weights);
    for (size_t i = 0; i < size; i++) {
        weights[i] = conjf(weights[i]);
        self->forward[i % 2][i / 2] = weights[i];
    }

    designer->dsp.combine(passed, window, 1, weights, size, 2 * self->feedback_count + 1);
    self->bias = fminf(fmaxf(crealf(passed[0]), LEAST_BIAS), 1);
    for (size_t k = 0; k < self->feedback_count; k++)
        self->feedback[k] = passed[2 * k + 2];
    float dropped = 0;
    for (; self->feedback_count > 2; self->feedback_count--) {
        dropped += cm_power(self->feedback[self->feedback_count - 1]);
        if (!(dropped < DROPPED_SHARE * (1 - self->bias)))
            break;
    }
}

void cm_mmse_design(cm_mmse_designer *designer, const cm_burst_channel *channel, bool feedback,
                    cm_mmse_filters *self)
{
    choose_lengths(self, channel, feedback);
    const size_t longest = self->forward_count;
    const int first = self->first;
    const float enough = feedback ? 0 : NEAR_ENOUGH * least_linear_error(designer, channel);
    for (size_t i = 0; !feedback && i < sizeof SHORT_LENGTHS / sizeof *SHORT_LENGTHS; i++) {
        if (SHORT_LENGTHS[i] >= longest)
            break;
        self->forward_count = SHORT_LENGTHS[i];
        self->first = first + (int)(longest / 2 - SHORT_LENGTHS[i] / 2);
        solve(designer, channel, self);
        if (1 - self->bias <= enough)
            return;
    }
    self->forward_count = longest;
    self->first = first;
    solve(designer, channel, self);
}
