// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/pulse.h"

#include "core/maths.h"

/* Both pulses are written as sums of sincs, which have no poles to step around. */

void cm_burst_pulse(int sps, float *taps)
{
    const double b = BURST_ROLL_OFF;
    for (int i = 0; i <= CM_BURST_PULSE_SYMBOLS * sps; i++) {
        const double t = (double)i / sps - CM_BURST_PULSE_SYMBOLS / 2.0;
        taps[i] = (float)((1 - b) * cm_sinc((1 - b) * t) +
                          b * cm_sinc(b * t + 0.25) * cos(M_PI * (t + 0.25)) +
                          b * cm_sinc(b * t - 0.25) * cos(M_PI * (t - 0.25)));
    }
}

double cm_raised_cosine(double time)
{
    const double x = BURST_ROLL_OFF * time;
    return cm_sinc(time) * M_PI / 4 * (cm_sinc(x + 0.5) + cm_sinc(x - 0.5));
}

double cm_raised_cosine_spectrum(double frequency)
{
    const double slope = (fabs(frequency) - (1 - BURST_ROLL_OFF) / 2) / BURST_ROLL_OFF;
    return (1 + cos(M_PI * fmin(fmax(slope, 0), 1))) / 2;
}

void cm_burst_channel_response(const cm_burst_channel *channel, cm_complex *response, size_t count)
{
    enum { TAPS = 2 * CM_BURST_CHANNEL_SYMBOLS };
    for (size_t i = 0; i < count; i++) {
        const double frequency = ((double)i + 0.5) / (double)count - 0.5;
        cm_complex turns[TAPS];
        cm_phase_ramp(turns, TAPS, 0.5 / cm_raised_cosine_spectrum(frequency), 0,
                      -M_PI * frequency);
        response[i] = cm_dot(channel->taps, turns, TAPS);
    }
}
