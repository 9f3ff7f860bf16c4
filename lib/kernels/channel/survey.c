// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Measures a signal's power and the share of the band that it occupies, to which a C/N then refers.
 *
 * The spectrum is Welch's estimate: the sum of the periodograms of tapered segments. The level of
 * its top is the median by power, which neither an empty part of the band nor a few weak bins can
 * move. The band ends where the spectrum has fallen to half of that. For OFDM this is the span of
 * the carriers, and for root-raised-cosine pulses it is the symbol rate, so C/N becomes Es/N0. The
 * power comes from meter.c, which leaves out the silences.
 */
#include <codedmod/channel.h>

#include "channel/meter.h"
#include "core/error.h"
#include "core/fft.h"
#include "core/maths.h"
#include "core/vector.h"

#include <stdlib.h>
#include <string.h>

enum { BINS = 1024 };

/** Adds the periodograms of Hann-windowed segments, each less its DC. */
static void add_spectrum(cm_fft *fft, const cm_complex *samples, size_t count, double *spectrum)
{
    cm_vector_dsp dsp;
    cm_vector_dsp_init(&dsp, cm_simd_detect());
    float window[BINS];
    for (int i = 0; i < BINS; i++)
        window[i] = (float)(1 - cos(2 * M_PI * i / BINS)) / BINS;

    for (; count >= BINS; count -= BINS, samples += BINS) {
        cm_copy_sane(&dsp, fft->in, samples, BINS);
        cm_complex dc = 0;
        for (int i = 0; i < BINS; i++)
            dc += fft->in[i] * window[i];
        for (int i = 0; i < BINS; i++)
            fft->in[i] = (fft->in[i] - dc) * window[i];
        cm_fft_run(fft);
        for (int i = 0; i < BINS; i++)
            spectrum[i] += cm_power(fft->out[i]);
    }
}

static int compare_levels(const void *a, const void *b)
{
    const double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

/** The height of the spectrum's top: the level such that half of the power is in lower bins. */
static double plateau(const double *spectrum)
{
    double sorted[BINS], total = 0, below = 0;
    memcpy(sorted, spectrum, sizeof sorted);
    qsort(sorted, BINS, sizeof *sorted, compare_levels);
    for (int i = 0; i < BINS; i++)
        total += sorted[i];
    for (int i = 0; i < BINS - 1; i++) {
        below += sorted[i];
        if (below >= total / 2)
            return sorted[i];
    }
    return sorted[BINS - 1];
}

/** All but the longest run of weak bins, so that notches count and the band may wrap around. */
static double occupied_share(const double *spectrum)
{
    const double threshold = plateau(spectrum) / 2;
    int run = 0, longest = 0;
    for (int i = 0; i < 2 * BINS; i++) {
        run = spectrum[i % BINS] < threshold ? run + 1 : 0;
        longest = CM_MAX(longest, run);
    }
    return (double)(BINS - longest) / BINS;
}

cm_status cm_survey_signal(const cm_complex *samples, size_t count, cm_signal_survey *survey,
                           cm_error *error)
{
    cm_fft fft = {0};
    if (!cm_fft_init(&fft, BINS, CM_FFT_FORWARD)) {
        cm_fft_release(&fft);
        return cm_out_of_memory(error);
    }
    double spectrum[BINS] = {0};
    add_spectrum(&fft, samples, count, spectrum);
    cm_fft_release(&fft);

    cm_power_meter meter = {0};
    cm_power_meter_add(&meter, samples, count);
    *survey = (cm_signal_survey){.power = cm_power_meter_mean(&meter),
                                 .occupied = occupied_share(spectrum)};
    return CM_OK;
}
