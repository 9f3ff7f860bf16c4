// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Symbol timing for `diversity`: from two samples a symbol to one, at the pulses' peaks.
 *
 * The start comes from the head's channel: the place where a raised cosine fits its taps best,
 * found by halving an interval until an early and a late pulse match equally well.
 *
 * From there a loop follows the clock, by Gardner's detector ("A BPSK/QPSK timing-error detector
 * for sampled receivers", 1986). With the samples y at the symbols and halfway between them,
 *
 *     error = sum of Re((y[n - 1] - y[n]) conj(y[n - 1/2])).
 *
 * Between two unlike symbols the signal crosses their middle on time only if the timing is right.
 * This needs neither decisions nor the carrier's phase, so it works through fading and the changes
 * of antenna. The sum is taken over all receive antennas, and divided by their energy.
 */
#include "diversity/sampler.h"

#include "burst/channel_fit.h"
#include "burst/pulse.h"

enum {
    TAPS = 2 * CM_BURST_CHANNEL_SYMBOLS,
    STEP = 192,     // symbols in one update, since the detector is noisy even without noise
    PEAK_REACH = 5, // samples on each side of the strongest tap, which hold nearly all of a pulse
};

/** In samples. So small an error leaves interference far below any code's noise. */
static const double PEAK_PRECISION = 0.01;

/** Turns the detector's error, over the energy, into about the delay in samples. */
static const double DETECTOR_GAIN = 1.5;

/**
 * Both are added to the energy, and so slow the loop. By the first, in noise powers, a fade does
 * not shake it. By the second, for each symbol that a last step lacks, few do not count for many.
 */
static const float NOISE_WEIGHT = 4, MISSING_WEIGHT = 0.5f;

/** Where a lone pulse fits the taps best, in samples. */
static double find_peak(const cm_burst_channel *channel)
{
    const int strongest = cm_channel_peak(channel);
    double low = strongest - 1, high = strongest + 1;
    while (high - low > PEAK_PRECISION) {
        const double middle = (low + high) / 2;
        cm_complex early = 0, late = 0;
        for (int i = CM_MAX(strongest - PEAK_REACH, 0);
             i <= CM_MIN(strongest + PEAK_REACH, TAPS - 1); i++) {
            early += channel->taps[i] * (float)cm_raised_cosine((i - middle + 0.5) / 2);
            late += channel->taps[i] * (float)cm_raised_cosine((i - middle - 0.5) / 2);
        }
        if (cm_power(late) > cm_power(early))
            low = middle;
        else
            high = middle;
    }
    return (low + high) / 2;
}

float cm_sample_symbols(const cm_retimer *retimer, const cm_burst *burst,
                        const cm_complex *const *samples, int antennas, cm_complex *const *symbols)
{
    const size_t total = burst->header.symbols;
    const double start = CM_BURST_LEAD_SAMPLES + find_peak(&burst->channel);
    cm_drift_loop delay = {0}; // in samples; it counts a step as DRIFT_LOOP_SYMBOLS
    for (size_t done = 0; done < total; done += STEP) {
        const size_t count = CM_MIN(total - done, (size_t)STEP);
        const double limit = cm_burst_drift_limit(done);
        delay.value = fmin(fmax(delay.value, -limit), limit);
        float error = 0;
        float energy = NOISE_WEIGHT * STEP * burst->channel.noise + 1e-9f +
                       MISSING_WEIGHT * (float)(STEP - count);
        for (int a = 0; a < antennas; a++) {
            cm_complex retimed[2 * STEP];
            cm_retimer_run(retimer, samples[a], start + 2 * (double)done + delay.value, 1, retimed,
                           2 * count);
            for (size_t n = 0; n < count; n++) {
                symbols[a][done + n] = retimed[2 * n];
                energy += cm_power(retimed[2 * n]);
                if (n > 0)
                    error +=
                        crealf((retimed[2 * n - 2] - retimed[2 * n]) * conjf(retimed[2 * n - 1]));
            }
        }
        cm_drift_loop_update(&delay, DETECTOR_GAIN * error / energy, DRIFT_LOOP_SYMBOLS);
    }
    return (float)(-1e6 * delay.value / (double)(2 * total + CM_BURST_HEAD_SYMBOLS));
}
