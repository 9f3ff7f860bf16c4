// SPDX-License-Identifier: GPL-3.0-or-later
#include "diversity/sampler.h"

#include "burst/channel_fit.h"
#include "burst/pulse.h"

enum {
    TAPS = 2 * CM_BURST_CHANNEL_SYMBOLS,
    STEP = 192
}; // symbols; the detector is noisy by itself

/** Where a lone pulse fits the taps best, in samples. */
static double find_peak(const cm_burst_channel *channel)
{
    const int strongest = cm_channel_peak(channel);
    double low = strongest - 1, high = strongest + 1;
    while (high - low > 0.01) {
        const double middle = (low + high) / 2;
        cm_complex early = 0, late = 0;
        for (int i = CM_MAX(strongest - 5, 0); i <= CM_MIN(strongest + 5, TAPS - 1); i++) {
            early += channel->taps[i] * (float)cm_raised_cosine((i - middle + 0.5) / 2);
            late += channel->taps[i] * (float)cm_raised_cosine((i - middle - 0.5) / 2);
        }
        *(cm_power(late) > cm_power(early) ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

float cm_sample_symbols(const cm_retimer *retimer, const cm_burst *burst,
                        const cm_complex *const *samples, int antennas, cm_complex *const *symbols)
{
    const size_t total = burst->header.symbols;
    const double start = CM_BURST_LEAD_SAMPLES + find_peak(&burst->channel);
    cm_drift_loop delay = {0, 0}; // in samples; it counts a step as 32 symbols
    for (size_t done = 0; done < total; done += STEP) {
        const size_t count = CM_MIN(total - done, (size_t)STEP);
        const double limit = cm_burst_drift_limit(done);
        delay.value = fmin(fmax(delay.value, -limit), limit);
        // Without the noise's share, a fade would shake the loop.
        float error = 0,
              energy = 4 * STEP * burst->channel.noise + 1e-9f + 0.5f * (float)(STEP - count);
        for (int a = 0; a < antennas; a++) {
            cm_complex retimed[2 * STEP];
            cm_retimer_run(retimer, samples[a], start + 2 * (double)done + delay.value, 1, retimed,
                           2 * count);
            for (size_t n = 0; n < count; n++) {
                symbols[a][done + n] = retimed[2 * n];
                energy += cm_power(retimed[2 * n]);
                error +=
                    n ? crealf((retimed[2 * n - 2] - retimed[2 * n]) * conjf(retimed[2 * n - 1]))
                      : 0;
            }
        }
        cm_drift_loop_update(&delay, 1.5 * error / energy, 32);
    }
    return (float)(-1e6 * delay.value / (double)(2 * total + CM_BURST_HEAD_SYMBOLS));
}
