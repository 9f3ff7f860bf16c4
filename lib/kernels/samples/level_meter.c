// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Measures a radio's level and its clipping, to help set the gain. In each window of 65,536
 * samples,
 *
 *     power = mean |x|^2 - |mean x|^2,
 *
 * which leaves out the DC of a cheap radio. A sample is clipped if I or Q is at full scale, which
 * is 1. Both figures are running means over 8 windows. Samples well beyond full scale show that no
 * converter has limited them, as in a file of floats, and then none counts as clipped.
 */
#include <codedmod/level_meter.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>

enum {
    WINDOW = 1 << 16,
    MEAN_WINDOWS = 8,
    RUN = 1024, // short enough for sums in single precision
    LANES = 8,  // separate sums, of I and Q in turn, which the compiler vectorises
};
static const float CLIPPED = 0.98f; // the top step of 8 bits is 0.992
static const float BEYOND = 1.01f;  // HackRF's module scales -128 to -1.008
static const float ABSURD = 1e12f;

typedef struct window {
    double sum[2];
    double energy;
    size_t clipped;
    size_t samples;
} window;

struct cm_level_meter {
    window open;
    unsigned windows; // in the running means
    double power;
    double clipped_share;
    double loudest_power;
    bool beyond_full_scale;
    uint64_t samples;
    uint64_t samples_clipped;
};

cm_status cm_level_meter_create(cm_level_meter **meter, cm_error *error)
{
    *meter = cm_alloc(1, sizeof **meter);
    return *meter ? CM_OK : cm_out_of_memory(error);
}

void cm_level_meter_destroy(cm_level_meter *self)
{
    free(self);
}

/** The usual case, without a branch. False if the run may hold a clipped or a bad sample. */
static bool add_plain_run(window *into, const float *parts, size_t count)
{
    if (count % LANES)
        return false;
    float sum[LANES] = {0}, energy[LANES] = {0};
    int suspect[LANES] = {0};
    for (size_t i = 0; i < count; i += LANES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            const float part = parts[i + lane];
            sum[lane] += part;
            energy[lane] += part * part;
            suspect[lane] |= !(fabsf(part) < CLIPPED);
        }
    }
    for (size_t lane = 0; lane < LANES; lane++)
        if (suspect[lane])
            return false;
    for (size_t lane = 0; lane < LANES; lane++) {
        into->sum[lane % 2] += sum[lane];
        into->energy += energy[lane];
    }
    return true;
}

static void add_any_run(cm_level_meter *self, const cm_complex *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float real = crealf(samples[i]), imaginary = cimagf(samples[i]);
        if (!(fabsf(real) < ABSURD && fabsf(imaginary) < ABSURD))
            continue;
        const float peak = CM_MAX(fabsf(real), fabsf(imaginary));
        self->open.sum[0] += real;
        self->open.sum[1] += imaginary;
        self->open.energy += cm_power(samples[i]);
        self->open.clipped += peak >= CLIPPED;
        self->beyond_full_scale |= peak > BEYOND;
    }
}

static void close_window(cm_level_meter *self)
{
    const window *open = &self->open;
    const double count = (double)open->samples;
    const double dc_energy = (open->sum[0] * open->sum[0] + open->sum[1] * open->sum[1]) / count;
    const double power = (open->energy - dc_energy) / count;
    self->windows = CM_MIN(self->windows + 1, MEAN_WINDOWS);
    self->power += (power - self->power) / self->windows;
    self->clipped_share += ((double)open->clipped / count - self->clipped_share) / self->windows;
    self->loudest_power = CM_MAX(self->loudest_power, power);
    self->samples += open->samples;
    self->samples_clipped += open->clipped;
    self->open = (window){0};
}

void cm_level_meter_write(cm_level_meter *self, const cm_complex *samples, size_t count)
{
    for (size_t done = 0, run; done < count; done += run) {
        run = CM_MIN(count - done, RUN - self->open.samples % RUN);
        if (!add_plain_run(&self->open, (const float *)(samples + done), 2 * run))
            add_any_run(self, samples + done, run);
        self->open.samples += run;
        if (self->open.samples == WINDOW)
            close_window(self);
    }
}

static double dbfs(double power)
{
    return power > 0 ? CM_MAX(10 * log10(power), CM_LEVEL_FLOOR_DBFS) : CM_LEVEL_FLOOR_DBFS;
}

cm_input_level cm_level_meter_read(const cm_level_meter *meter)
{
    cm_level_meter now = *meter;
    if (!now.windows && now.open.samples)
        close_window(&now);
    return (cm_input_level){
        .level_dbfs = dbfs(now.power),
        .clipped_share = now.beyond_full_scale ? 0 : now.clipped_share,
        .loudest_dbfs = dbfs(now.loudest_power),
        .samples = now.samples + now.open.samples,
        .samples_clipped = now.beyond_full_scale ? 0 : now.samples_clipped + now.open.clipped,
    };
}
