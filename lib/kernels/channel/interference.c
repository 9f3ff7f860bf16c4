// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Pulses come with exponential gaps. The neighbour is Gaussian noise, made in the frequency domain:
 * transforms of random bins overlap by half under a sine window, whose squares add up to 1, so that
 * the power is steady and the spectrum's edges are steep.
 */
#include "channel/interference.h"

#include "channel/random.h"
#include "core/error.h"

#include <string.h>

enum { BLOCK = CM_CHANNEL_BLOCK, BINS = CM_NEIGHBOUR_BINS, HOP = BINS / 2 };
static const double MAX_POWER = 1e10;

static double random_gap(cm_interferers *self)
{
    return -log(1 - cm_random_uniform(&self->random));
}

bool cm_interferers_init(cm_interferers *self, uint64_t seed)
{
    cm_channel_dsp_init(&self->dsp, cm_simd_detect());
    self->random = seed;
    for (size_t i = 0; i < CM_CHANNEL_MAX_TONES; i++)
        self->tones[i].phase = cm_random_uniform(&self->random);
    self->until_pulse = random_gap(self);
    for (int i = 0; i < BINS; i++)
        self->window[i] = (float)sin(M_PI * (i + 0.5) / BINS);
    self->neighbour_used = HOP;
    return cm_fft_init(&self->fft, BINS, CM_FFT_INVERSE);
}

void cm_interferers_release(cm_interferers *self)
{
    cm_fft_release(&self->fft);
}

cm_status cm_interferers_check(const cm_channel_interference *config, cm_error *error)
{
    if (config->tone_count > CM_CHANNEL_MAX_TONES)
        return CM_REFUSE(error, "tones", "there may be at most %d tones", CM_CHANNEL_MAX_TONES);
    for (const cm_channel_tone *tone = config->tones; tone < config->tones + config->tone_count;
         tone++)
        if (!(fabs(tone->cycles_per_sample) <= 0.5) || !cm_within(tone->power, 0, MAX_POWER))
            return CM_REFUSE(error, "tones",
                             "a tone must lie within half the sample rate, and be at "
                             "most 100 dB");
    if (!cm_within(config->pulse_power, 0, MAX_POWER))
        return CM_REFUSE(error, "pulse_power", "pulses must be at most 100 dB");
    if (!cm_within(config->neighbour_power, 0, MAX_POWER))
        return CM_REFUSE(error, "neighbour_power", "a neighbour must be at most 100 dB");
    if (config->pulse_power &&
        !(config->pulse_samples > 0 &&
          cm_within(config->pulses_per_sample * fmax(config->pulse_samples, 1), 0, 0.5)))
        return CM_REFUSE(error, "pulse_samples",
                         "pulses must have a length, and fill at most half of the time");
    if (config->neighbour_power && !cm_within(config->neighbour_width, 1e-3, 100))
        return CM_REFUSE(error, "neighbour_width",
                         "the neighbour must be 0.001 to 100 times the sample rate wide");
    if (config->neighbour_power &&
        !(fabs(config->neighbour_centre) - config->neighbour_width / 2 < 0.5))
        return CM_REFUSE(error, "neighbour_centre",
                         "the neighbour must reach to within half the sample rate; make "
                         "the signal at a higher rate");
    return CM_OK;
}

void cm_interferers_configure(cm_interferers *self, const cm_channel_interference *config)
{
    self->config = *config;
    for (size_t i = 0; i < config->tone_count; i++)
        cm_tone_source_tune(&self->tones[i], config->tones[i].cycles_per_sample);
}

static void add_pulses(cm_interferers *self, cm_complex *block, double power)
{
    const cm_channel_interference *config = &self->config;
    // A pulse has whole samples, and keeps its energy.
    const double length = fmax(rint(config->pulse_samples), 1);
    const float rms = (float)sqrt(power * config->pulse_samples / length);
    for (size_t i = 0; i < BLOCK; i++) {
        self->until_pulse -= config->pulses_per_sample;
        if (self->until_pulse < 0) {
            self->until_pulse += random_gap(self);
            self->pulse_left += length;
        }
        if (self->pulse_left > 0) {
            self->pulse_left--;
            self->dsp.add_noise(block + i, 0, 1, cm_random_next(&self->random), rms);
        }
    }
}

/** Moves on by a hop, at a power of 1 over the neighbour's whole width. */
static void extend_neighbour(cm_interferers *self)
{
    const double centre = self->config.neighbour_centre, width = self->config.neighbour_width;
    memset(self->fft.in, 0, BINS * sizeof(cm_complex));
    self->dsp.add_noise(self->fft.in, 0, BINS, cm_random_next(&self->random),
                        (float)(1 / sqrt(width * BINS)));
    for (int bin = -HOP; bin < HOP; bin++)
        if (fabs((double)bin / BINS - centre) > width / 2)
            self->fft.in[(bin + BINS) % BINS] = 0;
    cm_fft_run(&self->fft);
    for (int i = 0; i < HOP; i++) {
        self->neighbour[i] = self->neighbour[HOP + i] + self->fft.out[i] * self->window[i];
        self->neighbour[HOP + i] = self->fft.out[HOP + i] * self->window[HOP + i];
    }
    self->neighbour_used = 0;
}

static void add_neighbour(cm_interferers *self, cm_complex *block, double power)
{
    if (self->neighbour_used == HOP)
        extend_neighbour(self);
    const cm_complex ramp[] = {(float)sqrt(power), 0};
    self->dsp.add_ramped(block, self->neighbour + self->neighbour_used, BLOCK, ramp);
    self->neighbour_used += BLOCK;
}

void cm_interferers_add(cm_interferers *self, cm_complex *block, double power)
{
    const cm_channel_interference *config = &self->config;
    for (size_t i = 0; i < config->tone_count; i++)
        cm_tone_source_add(&self->tones[i], &self->dsp, block, config->tones[i].power * power);
    if (config->pulse_power)
        add_pulses(self, block, config->pulse_power * power);
    if (config->neighbour_power)
        add_neighbour(self, block, config->neighbour_power * power);
}
