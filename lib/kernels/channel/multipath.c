// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/multipath.h"

#include "core/error.h"

#include <string.h>

enum { LONGEST_SPAN = 1024 };

void cm_multipath_init(cm_multipath *self, uint64_t *random)
{
    cm_vector_dsp_init(&self->vectors, cm_simd_detect());
    cm_channel_dsp_init(&self->dsp, cm_simd_detect());
    for (size_t i = 0; i < CM_CHANNEL_MAX_PATHS; i++)
        cm_fader_init(&self->paths[i].fader, random);
}

/** The gain in power for a flat signal. Fixed paths that lie close together add coherently. */
static double power_gain(const cm_channel_config *config)
{
    const cm_channel_path *paths = config->paths;
    double sum = 0;
    for (size_t i = 0; i < config->path_count; i++)
        for (size_t k = 0; k < config->path_count; k++)
            if (i == k || !config->fading)
                sum +=
                    creal(paths[i].gain * conj(paths[k].gain)) *
                    cm_sinc(config->occupied * (paths[i].delay_samples - paths[k].delay_samples));
    return sum;
}

cm_status cm_multipath_configure(cm_multipath *self, const cm_channel_config *config,
                                 cm_error *error)
{
    if (config->path_count < 1 || config->path_count > CM_CHANNEL_MAX_PATHS)
        return CM_REFUSE(error, "paths", "there must be 1 to %d paths", CM_CHANNEL_MAX_PATHS);
    for (size_t i = 0; i < config->path_count; i++)
        if (!(config->paths[i].delay_samples >= 0 &&
              config->paths[i].delay_samples <= CM_CHANNEL_MAX_DELAY_SAMPLES))
            return CM_REFUSE(error, "delay_samples", "delays must be 0 to %d samples",
                             CM_CHANNEL_MAX_DELAY_SAMPLES);
    if (!(config->doppler_cycles_per_sample >= 0 && config->doppler_cycles_per_sample <= 0.02))
        return CM_REFUSE(error, "doppler_cycles_per_sample",
                         "the Doppler shift must be 0 to 2%% of the sample rate");
    const double power = power_gain(config);
    if (!(power > 1e-12 && power < 1e24))
        return CM_REFUSE(error, "paths", "the paths' gains must be finite and must not cancel");

    self->path_count = config->path_count;
    self->fading = config->fading;
    self->longest_delay = 0;
    // A chord over a hundredth of a cycle keeps within -66 dB of the arc.
    for (self->span = LONGEST_SPAN;
         self->span > 1 && self->span * config->doppler_cycles_per_sample > 0.01;)
        self->span /= 2;
    self->along = 0;
    for (size_t i = 0; i < self->path_count; i++) {
        cm_path *path = &self->paths[i];
        const double delay = config->paths[i].delay_samples, whole = ceil(delay - 1e-6);
        path->delay = (size_t)fabs(whole);
        path->fractional = whole - delay > 1e-6;
        path->gain = config->paths[i].gain / (float)sqrt(power);
        cm_sinc_taps(path->taps, CM_PATH_TAPS, 1, whole - delay);
        cm_fader_set_step(&path->fader, self->span * config->doppler_cycles_per_sample);
        self->longest_delay = CM_MAX(self->longest_delay, path->delay);
    }
    return CM_OK;
}

static void add_path(cm_multipath *self, cm_path *path, const cm_complex *delayed, cm_complex *out)
{
    if (!self->fading) {
        self->dsp.add_ramped(out, delayed, CM_CHANNEL_BLOCK, (cm_complex[]){path->gain, 0});
        return;
    }
    const int run = CM_MIN(self->span, CM_CHANNEL_BLOCK);
    for (int start = 0; start < CM_CHANNEL_BLOCK; start += run) {
        if (!self->along) {
            path->from = path->gain * path->fader.gain;
            cm_fader_step(&path->fader);
            path->slope = (path->gain * path->fader.gain - path->from) / (float)self->span;
        }
        const cm_complex ramp[] = {path->from + path->slope * (float)self->along, path->slope};
        self->dsp.add_ramped(out + start, delayed + start, run, ramp);
    }
}

void cm_multipath_run(cm_multipath *self, const cm_complex *in, cm_complex *out)
{
    memset(out, 0, CM_CHANNEL_BLOCK * sizeof *out);
    for (cm_path *path = self->paths; path < self->paths + self->path_count; path++) {
        const cm_complex *delayed = in - path->delay;
        if (path->fractional) {
            self->vectors.filter(self->delayed, delayed - (CM_PATH_LOOKAHEAD - 1), path->taps,
                                 CM_PATH_TAPS, CM_CHANNEL_BLOCK);
            delayed = self->delayed;
        }
        add_path(self, path, delayed, out);
    }
    self->along = (self->along + CM_CHANNEL_BLOCK) % self->span;
}
