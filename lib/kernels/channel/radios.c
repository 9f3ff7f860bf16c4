// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/radios.h"

#include "channel/random.h"
#include "core/error.h"

/** Of the occupied band, on either side: the spur keeps clear of the roll-off, where it is
 * harmless. */
static const double SPUR_REACH = 0.4;

static cm_complex random_turn(uint64_t *random)
{
    return (cm_complex)cexp(2 * M_PI * I * cm_random_uniform(random));
}

void cm_radios_init(cm_radios *self, uint64_t seed)
{
    cm_channel_dsp_init(&self->dsp, cm_simd_detect());
    self->random = ~seed; // apart from the numbers that the channel draws from the same seed
    self->tx_image_turn = random_turn(&self->random);
    self->leak_turn = random_turn(&self->random);
    self->rx_image_turn = random_turn(&self->random);
    self->spur_place = 2 * cm_random_uniform(&self->random) - 1;
    self->spur.phase = cm_random_uniform(&self->random);
}

cm_status cm_radios_check(const cm_channel_radios *config, cm_error *error)
{
    if (!cm_within(config->tx_image, 0, 1))
        return CM_REFUSE(error, "tx_image", "an image must be at most 0 dB");
    if (!cm_within(config->rx_image, 0, 1))
        return CM_REFUSE(error, "rx_image", "an image must be at most 0 dB");
    if (!cm_within(config->leak, 0, 1))
        return CM_REFUSE(error, "leak", "the leak must be at most 0 dB");
    if (!cm_within(config->spur, 0, 1))
        return CM_REFUSE(error, "spur", "the spur must be at most 0 dB");
    if (!cm_within(config->phase_noise_radians, 0, 1))
        return CM_REFUSE(error, "phase_noise_radians", "the phase noise must be 0 to 57 degrees");
    if (config->phase_noise_radians && !(config->corner_cycles_per_sample > 0))
        return CM_REFUSE(error, "corner_cycles_per_sample",
                         "the phase noise's corner must be above 0 Hz");
    if (!cm_within(config->linewidth_cycles_per_sample, 0, 1))
        return CM_REFUSE(error, "linewidth_cycles_per_sample",
                         "the linewidth must be 0 to the sample rate");
    if (!(fabs(config->drift_cycles_per_sample) <= 0.5))
        return CM_REFUSE(error, "drift_cycles_per_sample",
                         "the drift must be at most half the sample rate in a sample");
    if (config->drift_cycles_per_sample && !(config->sweep_samples >= 1))
        return CM_REFUSE(error, "sweep_samples",
                         "the drift's sweep must be at least one sample long");
    if (!(fabs(config->step_cycles_per_sample) <= 0.5) ||
        !cm_within(config->steps_per_sample, 0, 1))
        return CM_REFUSE(error, "step_cycles_per_sample",
                         "the carrier's steps must be within half the sample rate, and "
                         "come 0 to 1 times in a sample");
    if (config->converter_bits && (!cm_within(config->converter_bits, 2, 24) ||
                                   !cm_within(config->converter_rms_steps, 0.01, 1e8)))
        return CM_REFUSE(error, "converter_bits",
                         "the converter must have 2 to 24 bits, and the signal 0.01 to "
                         "1e8 steps");
    return CM_OK;
}

void cm_radios_configure(cm_radios *self, const cm_channel_radios *config, double occupied)
{
    self->config = *config;
    cm_tone_source_tune(&self->spur, SPUR_REACH * occupied * self->spur_place);
}

static void add_image(cm_complex *samples, size_t count, double power, cm_complex turn)
{
    const cm_complex factor = (float)sqrt(power) * turn;
    for (size_t i = 0; power && i < count; i++)
        samples[i] += factor * conjf(samples[i]);
}

static double modulo_two(double count)
{
    return count < 2 ? count : count - 2;
}

/** The turn that drift and steps give the next sample, in cycles. */
static double next_offset(cm_radios *self)
{
    const cm_channel_radios *config = &self->config;
    if (config->drift_cycles_per_sample) {
        self->drifted_cycles_per_sample +=
            (self->sweeps < 1 ? 1 : -1) * config->drift_cycles_per_sample;
        self->sweeps = modulo_two(self->sweeps + 1 / config->sweep_samples);
    }
    self->steps = modulo_two(self->steps + config->steps_per_sample);
    return self->drifted_cycles_per_sample + (self->steps < 1 ? 0 : config->step_cycles_per_sample);
}

static void oscillate(cm_radios *self, cm_complex *samples, size_t count)
{
    const cm_channel_radios *config = &self->config;
    const double pole =
        config->phase_noise_radians ? exp(-2 * M_PI * config->corner_cycles_per_sample) : 0;
    const double fresh = sqrt(1 - pole * pole);
    const double stride = sqrt(2 * M_PI * config->linewidth_cycles_per_sample);
    cm_complex draws[CM_CHANNEL_BLOCK] = {0}; // each part has a variance of 1
    self->dsp.add_noise(draws, 0, (uint32_t)count, cm_random_next(&self->random), (float)M_SQRT2);
    for (size_t i = 0; i < count; i++) {
        self->jitter = pole * self->jitter + fresh * crealf(draws[i]);
        self->phase += stride * cimagf(draws[i]) + 2 * M_PI * next_offset(self);
        const float angle = (float)(self->phase + config->phase_noise_radians * self->jitter);
        samples[i] *= CMPLXF(cosf(angle), sinf(angle));
    }
    self->phase = remainder(self->phase, 2 * M_PI);
}

void cm_radios_send(cm_radios *self, cm_complex *samples, size_t count, double power)
{
    const cm_channel_radios *config = &self->config;
    add_image(samples, count, config->tx_image, self->tx_image_turn);
    const cm_complex leak = (float)sqrt(config->leak * power) * self->leak_turn;
    for (size_t i = 0; leak && i < count; i++)
        samples[i] += leak;
    if (config->phase_noise_radians || config->linewidth_cycles_per_sample ||
        config->drift_cycles_per_sample || config->step_cycles_per_sample)
        oscillate(self, samples, count);
}

void cm_radios_receive(cm_radios *self, cm_complex *block, double power)
{
    add_image(block, CM_CHANNEL_BLOCK, self->config.rx_image, self->rx_image_turn);
    if (self->config.spur)
        cm_tone_source_add(&self->spur, &self->dsp, block, self->config.spur * power);
}

void cm_radios_convert(const cm_radios *self, cm_complex *block, double power)
{
    if (!self->config.converter_bits || !power)
        return;
    const float step = (float)(sqrt(power) / self->config.converter_rms_steps);
    const float half_range = ldexpf(1, self->config.converter_bits - 1);
    float *parts = (float *)block;
    for (size_t i = 0; i < 2 * CM_CHANNEL_BLOCK; i++)
        parts[i] = step * rintf(cm_clamp(parts[i] / step, -half_range, half_range - 1));
}
