// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/mmse.h"

#include "burst/pulse.h"
#include "core/cholesky.h"
#include "core/maths.h"

enum { TAPS = 2 * CM_BURST_CHANNEL_SYMBOLS, PULSE_REACH = 4 };

static cm_complex tap_at(const cm_burst_channel *channel, int index)
{
    return index >= 0 && index < TAPS ? channel->taps[index] : 0;
}

/** A late path that is stronger than the first takes a filter several times its delay to turn
 * round. */
static void choose_lengths(cm_mmse_filters *self, const cm_burst_channel *channel, bool feedback)
{
    int peak = 0;
    for (int i = 0; i < TAPS; i++)
        peak = cm_power(channel->taps[i]) > cm_power(channel->taps[peak]) ? i : peak;
    const float least = 0.03f * cm_power(channel->taps[peak]);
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
        self->first = CM_MAX(CM_MIN(first / 2 - PULSE_REACH, begin / 2), first / 2 - 16);
        self->forward_count =
            (size_t)CM_MIN(first / 2 - self->first + 2 * (last - first) + 8, MMSE_MAX_FORWARD);
        self->feedback_count = (size_t)CM_MIN(end / 2 - self->first, MMSE_MAX_FEEDBACK);
    } else {
        self->forward_count =
            (size_t)CM_MIN(end - begin + 2 * (last - first) + 4, MMSE_MAX_FORWARD);
        self->first = peak / 2 - (int)self->forward_count / 2;
        self->feedback_count = 0;
    }
}

/** The covariance of the samples in the window, without the symbols that feedback removes. */
static void fill_covariance(const cm_mmse_filters *self, const cm_burst_channel *channel,
                            double complex *matrix)
{
    const int size = 2 * (int)self->forward_count, start = 2 * self->first,
              fed = (int)self->feedback_count;
    for (int lag = 0; lag < size; lag++) {
        // Noise has passed the matched filter. The white floor keeps the gain outside its band low.
        const double noise = channel->noise * (lag > 16 ? 0 : cm_raised_cosine(lag / 2.0)) +
                             (lag ? 0 : 0.02 * channel->noise + 1e-5);
        for (int phase = 0; phase < 2; phase++) {
            double complex sum = noise;
            for (int i = phase; i + lag < TAPS; i += 2)
                sum += channel->taps[i + lag] * conjf(channel->taps[i]);
            for (int k = 1; k <= fed; k++)
                sum -= tap_at(channel, start + phase + 2 * k + lag) *
                       conjf(tap_at(channel, start + phase + 2 * k));
            // Two places down the diagonal, the fed-back symbols are one further on.
            for (int j = phase; j + lag < size; j += 2) {
                const int in = start + j + 2, out = in + 2 * fed;
                matrix[(j + lag) * size + j] = sum;
                sum += (double complex)(tap_at(channel, in + lag) * conjf(tap_at(channel, in))) -
                       tap_at(channel, out + lag) * conjf(tap_at(channel, out));
            }
        }
    }
}

void cm_mmse_design(cm_mmse_filters *self, const cm_burst_channel *channel, bool feedback,
                    cm_mmse_workspace *workspace)
{
    choose_lengths(self, channel, feedback);
    const int size = 2 * (int)self->forward_count, start = 2 * self->first;
    double complex weights[2 * MMSE_MAX_FORWARD];
    for (int i = 0; i < size; i++)
        weights[i] = tap_at(channel, start + i);
    fill_covariance(self, channel, workspace->matrix);
    cm_cholesky_factor(workspace->matrix, (size_t)size);
    cm_cholesky_solve(workspace->matrix, (size_t)size, weights);
    for (int i = 0; i < size; i++)
        self->forward[i % 2][i / 2] = (cm_complex)conj(weights[i]);

    for (int k = 0; k <= (int)self->feedback_count; k++) {
        cm_complex passed = 0;
        for (int i = 0; i < size; i++)
            passed += self->forward[i % 2][i / 2] * tap_at(channel, start + i + 2 * k);
        if (k)
            self->feedback[k - 1] = passed;
        else
            self->bias = fminf(fmaxf(crealf(passed), 0.05f), 1);
    }
    // Each feedback tap costs the decoder time, so those that add under 1% to the error go.
    float dropped = 0;
    while (self->feedback_count > 2 &&
           (dropped += cm_power(self->feedback[self->feedback_count - 1])) <
               0.01f * (1 - self->bias))
        self->feedback_count--;
}
