// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Samples are cleaned in place, in one buffer for each antenna. The antennas keep in step: all wait
 * when one has to look ahead.
 *
 * A receiver that is given a recording has no time before the signal in which to learn. So the
 * start is held, and rehearsed once. Nothing may follow a lone burst, so the end of a signal cuts
 * that short.
 */
#include "front_end/front_end.h"

#include "core/error.h"
#include "core/memory.h"
#include "front_end/cleaner.h"
#include "front_end/end_watch.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = FRONT_BLOCK,
    START = CM_FRONT_END_START_SAMPLES,
    BATCH = 5 * BLOCK,            // later on, so that the buffer stays in the nearest cache
    CAPACITY = START + 2 * BLOCK, // with room to pad the end
};

typedef struct antenna {
    cm_cleaner cleaner;
    cm_end_watch end_watch;
    uint64_t bad_at_start;
    _Alignas(64) cm_complex buffer[CAPACITY];
    cm_complex start[START]; // as it came
} antenna;

struct cm_front_end {
    cm_front_end_status status;
    bool rehearsed, finished;
    bool may_start_again;
    cm_signal_traits traits;
    size_t watched;                           // of the start
    size_t read, completed, prepared, filled; // places in the buffers, in rising order
    int antenna_count;
    cm_spectrum spectrum;
    _Alignas(64) cm_complex scratch[START + BLOCK];
    antenna antennas[];
};

cm_status cm_front_end_create(const cm_front_end_config *config, cm_front_end **front_end,
                              cm_error *error)
{
    if (config->antennas < 0 || config->antennas > CM_FRONT_END_MAX_ANTENNAS)
        return CM_REFUSE(error, "antennas", "antennas must be 1 to %d", CM_FRONT_END_MAX_ANTENNAS);
    if (config->band && !cm_within(config->band, 0.1, 0.95))
        return CM_REFUSE(error, "band", "band must be 0.1 to 0.95, or 0 for all");
    if (!cm_within(config->carrier_cycles_per_sample, 0, 0.125))
        return CM_REFUSE(error, "carrier_cycles_per_sample",
                         "carrier_cycles_per_sample must be 0 to 0.125");
    cm_front_end_config own = *config;
    own.antennas = CM_MAX(own.antennas, 1);
    if (!own.carrier_cycles_per_sample)
        own.carrier_cycles_per_sample = 1.0 / 2048;

    cm_front_end *self = cm_alloc(1, sizeof *self + (size_t)own.antennas * sizeof(antenna));
    if (!self || !cm_spectrum_init(&self->spectrum)) {
        cm_front_end_destroy(self);
        return cm_out_of_memory(error);
    }
    self->antenna_count = own.antennas;
    for (int a = 0; a < own.antennas; a++)
        cm_cleaner_init(&self->antennas[a].cleaner, &own, &self->spectrum);
    cm_cleaner_describe(&self->antennas[0].cleaner, &self->status);
    *front_end = self;
    return CM_OK;
}

void cm_front_end_destroy(cm_front_end *self)
{
    if (self)
        cm_spectrum_release(&self->spectrum);
    free(self);
}

/** Looks at the next block of the start, and returns whether a signal has ended. */
static bool watch_block(cm_front_end *self)
{
    bool ended = false;
    for (antenna *own = self->antennas; own < self->antennas + self->antenna_count; own++) {
        cm_complex *block = own->buffer + self->watched;
        own->bad_at_start += cm_copy_sane(&own->cleaner.vectors, block, block, BLOCK);
        cm_spectrum_measure(&self->spectrum, block, BLOCK);
        ended |= cm_end_watch_add(&own->end_watch, &self->spectrum);
    }
    self->watched += BLOCK;
    return ended;
}

static void rehearse(cm_front_end *self)
{
    for (antenna *own = self->antennas; own < self->antennas + self->antenna_count; own++) {
        own->cleaner.traits = self->traits;
        cm_cleaner_rehearse(&own->cleaner, own->start, self->watched / BLOCK, self->scratch);
    }
    self->rehearsed = true;
}

static void rehearse_when_due(cm_front_end *self)
{
    bool ended = false;
    while (!ended && self->watched + BLOCK <= self->filled)
        ended = watch_block(self);
    if (!ended && !self->finished && self->watched < START)
        return;
    for (antenna *own = self->antennas; own < self->antennas + self->antenna_count; own++)
        memcpy(own->start, own->buffer, self->watched * sizeof(cm_complex));
    rehearse(self);
    self->may_start_again = true;
}

/** Returns false if the samples for that have yet to come. */
static bool prepare_block(cm_front_end *self)
{
    size_t needed = BLOCK;
    for (int a = 0; a < self->antenna_count; a++)
        if (self->antennas[a].cleaner.filter.on)
            needed = BLOCK + BAND_FILTER_AHEAD;
    if (self->prepared + (self->finished ? 1 : needed) > self->filled)
        return false;
    for (antenna *own = self->antennas; own < self->antennas + self->antenna_count; own++)
        cm_cleaner_prepare(&own->cleaner, own->buffer + self->prepared);
    self->prepared += BLOCK;
    return true;
}

/** Does nothing if the samples for that have yet to come. */
static void complete_block(cm_front_end *self)
{
    if (self->prepared == self->completed && !prepare_block(self))
        return;
    bool suspect = false;
    for (antenna *own = self->antennas; own < self->antennas + self->antenna_count; own++)
        suspect |= cm_cleaner_suspects(&own->cleaner, own->buffer + self->completed);
    // The padding after the end would make the start of a signal look like a pulse.
    const bool has_next = !self->finished || self->prepared + BLOCK <= self->filled;
    if (suspect && has_next && !prepare_block(self))
        return;
    for (antenna *own = self->antennas; own < self->antennas + self->antenna_count; own++)
        cm_cleaner_complete(&own->cleaner, own->buffer + self->completed);
    self->completed += BLOCK;
}

static void update_status(cm_front_end *self)
{
    self->status.pulses = self->status.bad_samples = 0;
    for (int a = 0; a < self->antenna_count; a++) {
        self->status.pulses += self->antennas[a].cleaner.blanker.pulses;
        self->status.bad_samples +=
            self->antennas[a].bad_at_start + self->antennas[a].cleaner.bad_samples;
    }
    if (self->completed <= self->filled) // the padding tells nothing
        cm_cleaner_describe(&self->antennas[0].cleaner, &self->status);
}

/** Keeps one block ready. */
static void advance(cm_front_end *self)
{
    if (!self->rehearsed)
        rehearse_when_due(self);
    if (self->rehearsed && self->read == self->completed)
        complete_block(self);
}

static void move_up(cm_front_end *self)
{
    for (int a = 0; self->read < self->filled && a < self->antenna_count; a++)
        memmove(self->antennas[a].buffer, self->antennas[a].buffer + self->read,
                (self->filled - self->read) * sizeof(cm_complex));
    self->filled -= self->read;
    self->prepared -= self->read;
    self->read = self->completed = 0;
}

size_t cm_front_end_write_from(cm_front_end *self, const cm_complex *const *samples, size_t first,
                               size_t count)
{
    if (self->finished || first == count || cm_front_end_has_output(self))
        return 0;
    if (self->read)
        move_up(self);
    const size_t run = CM_MIN(count - first, (self->rehearsed ? BATCH : START) - self->filled);
    for (int a = 0; a < self->antenna_count; a++)
        memcpy(self->antennas[a].buffer + self->filled, samples[a] + first,
               run * sizeof(cm_complex));
    self->filled += run;
    advance(self);
    return run;
}

size_t cm_front_end_write(cm_front_end *self, const cm_complex *const *samples, size_t count)
{
    return cm_front_end_write_from(self, samples, 0, count);
}

void cm_front_end_finish(cm_front_end *self)
{
    if (self->finished)
        return;
    self->finished = true;
    for (int a = 0; a < self->antenna_count; a++)
        memset(self->antennas[a].buffer + self->filled, 0, 2 * BLOCK * sizeof(cm_complex));
    advance(self);
}

size_t cm_front_end_read(cm_front_end *self, cm_complex *const *samples, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && cm_front_end_has_output(self)) {
        const size_t run =
            CM_MIN(capacity - count, CM_MIN(self->completed, self->filled) - self->read);
        for (int a = 0; a < self->antenna_count; a++)
            memcpy(samples[a] + count, self->antennas[a].buffer + self->read,
                   run * sizeof(cm_complex));
        self->read += run;
        count += run;
        // Only here, so that the traits take effect at the same sample however the input is cut.
        for (int a = 0; self->read == self->completed && a < self->antenna_count; a++)
            self->antennas[a].cleaner.traits = self->traits;
        // Two blocks beyond this may be cleaned already, and the filter reads into a third.
        self->may_start_again &= self->read + 3 * BLOCK <= self->watched;
        advance(self);
    }
    if (count)
        update_status(self);
    return count;
}

cm_passage cm_front_end_pass(cm_front_end *self, const cm_complex *in, cm_complex *out,
                             size_t count)
{
    cm_passage done = {0};
    if (!self->rehearsed || self->finished || self->antenna_count > 1 || self->read < self->filled)
        return done;
    antenna *own = &self->antennas[0];
    self->may_start_again = false;
    self->read = self->completed = self->prepared = self->filled = 0;
    while (done.taken + BLOCK <= count && !own->cleaner.filter.on) {
        cm_complex *block = memcpy(out + done.given, in + done.taken, BLOCK * sizeof *in);
        // Another core has mostly just written the input. This hides the wait for it.
        cm_prefetch(in + done.taken + BATCH, BLOCK * sizeof *in);
        done.taken += BLOCK;
        cm_cleaner_prepare(&own->cleaner, block);
        if (cm_cleaner_suspects(&own->cleaner, block)) { // it must wait for the next block
            memcpy(own->buffer, block, BLOCK * sizeof *block);
            self->prepared = self->filled = BLOCK;
            break;
        }
        cm_cleaner_complete(&own->cleaner, block);
        done.given += BLOCK;
    }
    if (done.given)
        update_status(self);
    return done;
}

bool cm_front_end_has_output(const cm_front_end *self)
{
    return self->read < CM_MIN(self->completed, self->filled);
}

bool cm_front_end_is_drained(const cm_front_end *self)
{
    return self->finished && !cm_front_end_has_output(self);
}

void cm_front_end_expect(cm_front_end *self, cm_signal_traits traits)
{
    self->traits = traits;
}

bool cm_front_end_start_again(cm_front_end *self)
{
    if (!self->may_start_again || !(self->traits.improper || self->traits.line_share > 0))
        return false;
    for (antenna *own = self->antennas; own < self->antennas + self->antenna_count; own++) {
        const cm_front_end_config config = own->cleaner.config;
        cm_cleaner_init(&own->cleaner, &config, &self->spectrum);
        memcpy(own->buffer, own->start, self->watched * sizeof(cm_complex));
    }
    self->may_start_again = false;
    self->read = self->completed = self->prepared = 0;
    rehearse(self);
    advance(self);
    return true;
}

const cm_front_end_status *cm_front_end_get_status(const cm_front_end *self)
{
    return &self->status;
}
