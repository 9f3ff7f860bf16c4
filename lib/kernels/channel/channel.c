// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/channel.h>

#include "channel/amplifier.h"
#include "channel/interference.h"
#include "channel/meter.h"
#include "channel/multipath.h"
#include "channel/radios.h"
#include "channel/random.h"
#include "core/error.h"
#include "core/memory.h"
#include "core/products.h"
#include "core/vector.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = CM_CHANNEL_BLOCK,
    NEEDED = BLOCK + CM_PATH_LOOKAHEAD,
    HISTORY = CM_CHANNEL_MAX_DELAY_SAMPLES + CM_PATH_LOOKAHEAD,
    CAPACITY = 4 * HISTORY,
    NOISE_RUN = 1024, // samples that one key gives
};

struct cm_channel {
    cm_complex block[BLOCK]; /**< output; work goes by whole blocks, so cuts do not matter */
    cm_complex input[CAPACITY];
    size_t next;   /**< of the input, where the next block starts */
    size_t filled; /**< of the input */
    size_t block_next, block_end;
    bool started, finished;
    bool running;     /**< a block has been made */
    size_t remaining; /**< samples still to make, once finished */

    cm_channel_config config;
    cm_vector_dsp vector;
    cm_multipath multipath;
    cm_power_meter meter;
    cm_radios radios;
    cm_interferers interferers;
    cm_tone_source offset;
    uint64_t random;
    uint64_t noise_key;
    uint32_t noise_used;
    double gain;
    double noise_ratio;
};

cm_status cm_channel_create(const cm_channel_config *config, uint64_t seed, cm_channel **channel,
                            cm_error *error)
{
    cm_channel *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->random = cm_random_next(&seed);
    self->next = self->filled = HISTORY;
    cm_vector_dsp_init(&self->vector, cm_simd_detect());
    cm_multipath_init(&self->multipath, &self->random);
    cm_radios_init(&self->radios, config->radios.seed ? config->radios.seed : seed);
    const cm_status status = cm_interferers_init(&self->interferers, cm_random_next(&seed))
                                 ? cm_channel_configure(self, config, error)
                                 : cm_out_of_memory(error);
    if (status == CM_OK)
        *channel = self;
    else
        cm_channel_destroy(self);
    return status;
}

void cm_channel_destroy(cm_channel *self)
{
    if (self)
        cm_interferers_release(&self->interferers);
    free(self);
}

cm_status cm_channel_configure(cm_channel *self, const cm_channel_config *config, cm_error *error)
{
    if (!(fabs(config->offset_cycles_per_sample) <= 0.5))
        return CM_REFUSE(error, "offset_cycles_per_sample",
                         "the frequency offset must be within half the sample rate");
    if (!(config->cn_db >= -100))
        return CM_REFUSE(error, "cn_db", "C/N must be -100 dB or more");
    if (!(config->occupied >= 1e-6 && config->occupied <= 1))
        return CM_REFUSE(error, "occupied",
                         "the bandwidth must be 1e-6 to 1 times the sample rate");
    if (!(config->signal_power >= 0 && config->signal_power <= 1e24))
        return CM_REFUSE(error, "signal_power", "the signal power must be 0 to 1e24");
    if (!(fabs(config->gain_db) <= 200))
        return CM_REFUSE(error, "gain_db", "the gain must be -200 to 200 dB");
    if (!(cm_power(config->dc) <= 1e24f))
        return CM_REFUSE(error, "dc", "the DC offset must be at most 1e12");
    if (config->amplifier && !(config->backoff_db >= -20 && config->backoff_db <= 60))
        return CM_REFUSE(error, "backoff_db", "the back-off must be -20 to 60 dB");
    if (config->amplifier && !(config->smoothness >= 0.5 && config->smoothness <= 100))
        return CM_REFUSE(error, "smoothness", "the smoothness must be 0.5 to 100");
    cm_status status = cm_radios_check(&config->radios, error);
    if (status == CM_OK)
        status = cm_interferers_check(&config->interference, error);
    if (status == CM_OK)
        status = cm_multipath_configure(&self->multipath, config, error);
    if (status != CM_OK)
        return status;
    self->config = *config;
    self->config.paths = NULL; // they are the caller's
    self->gain = pow(10, config->gain_db / 20);
    self->noise_ratio = pow(10, -config->cn_db / 10) / config->occupied;
    cm_tone_source_tune(&self->offset, config->offset_cycles_per_sample);
    cm_radios_configure(&self->radios, &config->radios, config->occupied);
    cm_interferers_configure(&self->interferers, &config->interference);
    return CM_OK;
}

static void make_room(cm_channel *self)
{
    if (self->next + NEEDED <= CAPACITY)
        return;
    const size_t used = self->next - HISTORY;
    self->next -= used;
    self->filled -= used;
    memmove(self->input, self->input + used, self->filled * sizeof *self->input);
}

size_t cm_channel_write(cm_channel *self, const cm_complex *in, size_t count)
{
    count = self->finished ? 0 : CM_MIN(count, self->next + NEEDED - self->filled);
    if (count) {
        memcpy(self->input + self->filled, in, count * sizeof *in);
        self->filled += count;
        self->started = true;
    }
    return count;
}

void cm_channel_finish(cm_channel *self)
{
    if (!self->finished && self->started)
        self->remaining = self->filled - self->next + self->multipath.longest_delay;
    self->finished = true;
}

static void transmit(cm_channel *self, cm_complex *samples, size_t count, double power)
{
    const cm_channel_config *config = &self->config;
    cm_radios_send(&self->radios, samples, count, power);
    if (config->amplifier && power)
        cm_amplify(samples, count, power * pow(10, config->backoff_db / 10), config->smoothness);
}

/** Returns the signal's power. The transmitter works as far ahead of `in` as the paths read. */
static double measure_and_transmit(cm_channel *self, cm_complex *in)
{
    cm_complex *ahead = in + CM_PATH_LOOKAHEAD;
    double power = self->config.signal_power;
    if (!power) {
        cm_power_meter_add(&self->meter, ahead, BLOCK);
        power = cm_power_meter_mean(&self->meter);
    }
    if (!self->running)
        transmit(self, in, CM_PATH_LOOKAHEAD, power);
    transmit(self, ahead, BLOCK, power);
    self->running = true;
    return power;
}

static void add_noise(cm_channel *self, cm_complex *block, double power)
{
    if (!self->noise_used)
        self->noise_key = cm_random_next(&self->random);
    if (power)
        self->multipath.dsp.add_noise(block, self->noise_used, BLOCK, self->noise_key,
                                      (float)sqrt(power));
    self->noise_used = (self->noise_used + BLOCK) % NOISE_RUN;
}

static void impair(cm_channel *self, cm_complex *in, cm_complex *out)
{
    const cm_channel_config *config = &self->config;
    const double sent_power = measure_and_transmit(self, in);
    cm_multipath_run(&self->multipath, in, out);

    // The gain comes in with the offset, so all that follows is scaled by it.
    const cm_complex zero = 0, turn = cm_tone_source_next(&self->offset, self->gain);
    self->vector.mix(out, out, &zero, config->invert, self->offset.phasors, BLOCK);
    cm_scale(out, out, turn, BLOCK);
    const double power = sent_power * self->gain * self->gain;

    add_noise(self, out, power * self->noise_ratio);
    cm_interferers_add(&self->interferers, out, power);
    cm_radios_receive(&self->radios, out, power);
    const cm_complex dc = config->dc * (float)self->gain;
    for (size_t i = 0; dc && i < BLOCK; i++)
        out[i] += dc;
    cm_radios_convert(&self->radios, out, power);
}

static void next_block(cm_channel *self)
{
    self->block_next = 0;
    self->block_end = BLOCK;
    if (self->finished) {
        memset(self->input + self->filled, 0,
               (self->next + NEEDED - self->filled) * sizeof *self->input);
        self->filled = self->next + NEEDED;
        self->block_end = CM_MIN(self->block_end, self->remaining);
        self->remaining -= self->block_end;
    }
    impair(self, self->input + self->next, self->block);
    self->next += BLOCK;
    make_room(self);
}

bool cm_channel_has_output(const cm_channel *self)
{
    return self->block_next < self->block_end ||
           (self->finished ? self->remaining > 0 : self->filled == self->next + NEEDED);
}

size_t cm_channel_read(cm_channel *self, cm_complex *out, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && cm_channel_has_output(self)) {
        if (self->block_next == self->block_end)
            next_block(self);
        const size_t run = CM_MIN(capacity - count, self->block_end - self->block_next);
        memcpy(out + count, self->block + self->block_next, run * sizeof *out);
        self->block_next += run;
        count += run;
    }
    return count;
}
