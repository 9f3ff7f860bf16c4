// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Sees a channel as its paths. A path of the gain a and a delay of d samples adds a exp(-2 pi j k d
 * / N) to carrier k, so the inverse FFT of the response has a peak at d. Noise spreads evenly over
 * all N delays, and a trimmed mean of their powers measures it. Whatever stands out from that is a
 * path.
 *
 * This has two uses. The FFT window is best placed where the paths lie within the prefix, which
 * cm_echoes_centre() finds by bisection. And the response is cleaned by shrinking each delay, of
 * the power p, by the factor 1 - threshold / p, or to 0, and transforming back. With the noise as
 * the threshold that would be a Wiener filter, each delay's own power standing in for the profile.
 * One value is a noisy profile, so the threshold is higher.
 */
#include "ofdm/echoes.h"

#include "core/fft.h"
#include "core/maths.h"
#include "core/memory.h"
#include "ofdm/layout.h"

#include <stdlib.h>
#include <volk/volk.h>

/** In noise powers. Noise passes this at one delay in e^12: once in 160 transforms of 1024. */
static const float PATH_STANDS_OUT = 12;

/** Of all the power, -40 dB. Without it a clean path's far skirts would make every delay a path. */
static const float LEAST_PATH = 1e-4f;

/**
 * The threshold of the cleaning, in noise powers. It is below PATH_STANDS_OUT, since to keep a
 * little noise costs less than to lose a path. Noise passes it at one delay in e^4 = 55.
 */
static const float KEPT_STANDS_OUT = 4;

/** Of the trimmed mean: the first leaves out the strong paths, and the second the weak ones. */
enum { FLOOR_PASSES = 2 };

typedef struct path {
    int delay;
    float power;
} path;

struct cm_echoes {
    cm_ofdm_layout layout;
    cm_fft to_delays;
    cm_fft to_carriers;
    float *power; // at each delay
    float noise;  // mean power where there is no path
    path *paths;
    size_t path_count;
    int strongest_delay;
};

cm_echoes *cm_echoes_create(const cm_ofdm_layout *layout)
{
    cm_echoes *self = cm_alloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->layout = *layout;
    self->power = cm_alloc(layout->fft_size, sizeof(float));
    self->paths = cm_alloc(layout->fft_size, sizeof(path));
    if (self->power && self->paths &&
        cm_fft_init(&self->to_delays, layout->fft_size, CM_FFT_INVERSE) &&
        cm_fft_init(&self->to_carriers, layout->fft_size, CM_FFT_FORWARD))
        return self;
    cm_echoes_destroy(self);
    return NULL;
}

void cm_echoes_destroy(cm_echoes *self)
{
    if (!self)
        return;
    cm_fft_release(&self->to_delays);
    cm_fft_release(&self->to_carriers);
    free(self->power);
    free(self->paths);
    free(self);
}

void cm_echoes_measure(cm_echoes *self, const cm_complex *response)
{
    const size_t size = self->layout.fft_size;
    cm_ofdm_to_bins(&self->layout, self->to_delays.in, response, 1 / (float)size);
    cm_fft_run(&self->to_delays);
    volk_32fc_magnitude_squared_32f(self->power, self->to_delays.out, (unsigned)size);

    float total;
    volk_32f_accumulator_s32f(&total, self->power, (unsigned)size);
    self->noise = cm_noise_floor(self->power, size, FLOOR_PASSES);

    const float threshold = CM_MAX(PATH_STANDS_OUT * self->noise, LEAST_PATH * total);
    self->path_count = 0;
    self->strongest_delay = 0;
    for (size_t delay = 0; delay < size; delay++) {
        if (!(self->power[delay] > threshold))
            continue;
        self->paths[self->path_count++] = (path){.delay = (int)delay, .power = self->power[delay]};
        if (self->power[delay] > self->power[self->strongest_delay])
            self->strongest_delay = (int)delay;
    }
}

static int nearest_repeat(int delay, int near, int size)
{
    return near + ((delay - near + size / 2) % size + size) % size - size / 2;
}

double cm_echoes_centre(const cm_echoes *self, double span, int expected)
{
    if (!self->path_count)
        return expected;
    // Interference grows with a path's power times its distance outside the span, so each path out
    // there pulls with its power. Within the span the pull fades in as x^5, where x is 1 at the
    // edge, which keeps a margin on both sides.
    const int size = (int)self->layout.fft_size;
    const int strongest = nearest_repeat(self->strongest_delay, expected, size);
    double low = strongest - span, high = strongest + span;
    while (high - low > 0.5) {
        const double centre = (low + high) / 2;
        double pull = 0;
        for (size_t i = 0; i < self->path_count; i++) {
            const double x =
                (nearest_repeat(self->paths[i].delay, strongest, size) - centre) * 2 / span;
            pull += self->paths[i].power * (fabs(x) < 1 ? x * x * x * x * x : copysign(1, x));
        }
        if (pull > 0)
            low = centre;
        else
            high = centre;
    }
    return (low + high) / 2;
}

void cm_echoes_denoise(cm_echoes *self, cm_complex *response)
{
    const float threshold = KEPT_STANDS_OUT * self->noise;
    for (size_t delay = 0; delay < self->layout.fft_size; delay++) {
        const float power = self->power[delay];
        self->to_carriers.in[delay] =
            power > threshold ? self->to_delays.out[delay] * (1 - threshold / power) : 0;
    }
    cm_fft_run(&self->to_carriers);
    cm_ofdm_from_bins(&self->layout, response, self->to_carriers.out, 1);
}
