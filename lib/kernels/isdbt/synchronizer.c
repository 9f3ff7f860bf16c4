// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Turns samples into the carriers of numbered symbols. This file holds the states; the estimators
 * are in the files that it calls.
 *
 * - Searching: acquisition.c looks at 23 ms of samples, and moves on by half of that until it finds
 *   a signal. Its result is a track: mode, guard, window, carrier offset and clock.
 * - Tracking: tracker.c transforms one symbol at a time, keeps the track up to date, and says
 *   whether the symbol looks good. frame_finder.c takes its TMCC bit. Symbols wait in a queue until
 *   the frame is known, and are then numbered backwards, so none is lost to the search for the
 *   frame.
 * - In doubt: one bad symbol may be a fade, dropped samples or the end of the signal. Tracking goes
 *   on, the symbols wait in the queue, and searches run beside it. If one finds the same signal,
 *   the queue is released. If it finds another, or none for a frame, everything starts again.
 *
 * Each step takes a fixed number of samples, so nothing depends on how they were handed in.
 */
#include <codedmod/isdbt_receiver.h>

#include "core/error.h"
#include "core/memory.h"
#include "front_end/front_end.h"
#include "front_end/loops.h"
#include "isdbt/acquisition.h"
#include "isdbt/earthquake.h"
#include "isdbt/frame_finder.h"
#include "isdbt/symbol_queue.h"

#include <stdlib.h>
#include <string.h>

enum {
    FRAME = CM_ISDBT_FRAME_SYMBOLS,
    HISTORY = 2 * ISDBT_TRACKER_REACH + CM_ISDBT_MAX_FFT_SIZE,
    SLACK = 65536, // samples that may pass before the buffer is moved up
    PAGE_SAMPLES = 4096 / sizeof(cm_complex),
    PADDING = CM_ISDBT_MAX_FFT_SIZE, // for the zeros that finish_step() puts behind a full buffer
    CAPACITY = HISTORY + SLACK + ISDBT_SEARCH_SAMPLES + FRONT_BLOCK + PADDING,
    LOCK_HOLD_SYMBOLS = FRAME / 4, // of doubt, so that a short fade does not make the lock flicker
    MOST_ABSENT_SYMBOLS = FRAME,   // of doubt, before the track is given up
    MOST_FRAMELESS_SYMBOLS = 3 * FRAME, // a track that yields no TMCC in three tries is a false one
};

/** The band is the channel's. One segment has the others right beside it, and needs no filter. */
static const cm_front_end_config WHOLE_FRONT_END = {.band = 6e6 / CM_ISDBT_SAMPLE_RATE};
static const cm_front_end_config ONESEG_FRONT_END = {.carrier_cycles_per_sample = 1.0 / 256};

/*
 * The old track is kept only if its loops can take up the difference from a new search. An offset
 * of 0.1 carriers turns a carrier by up to an eighth of a circle in a symbol, half of what DBPSK
 * bears; the clock adds its share at the band's edge. A gain step may be 60 dB.
 */
static const double SAME_OFFSET_CARRIERS = 0.1, SAME_CLOCK_CARRIERS = 0.04, SAME_LEVEL_DECADES = 3;

struct cm_isdbt_synchronizer {
    cm_front_end *front_end;
    cm_isdbt_acquisition *acquisition;
    cm_isdbt_tracker *tracker;
    cm_isdbt_synchronizer_status status;
    bool oneseg;
    bool finished;
    bool tracking;
    bool present;          // no bad symbol has come since a search found the signal
    size_t absent_symbols; // since then
    double next_search;    // the earliest, in the buffer
    size_t filled;         // of the buffer
    cm_isdbt_track track;  // its window counts in the buffer too
    cm_isdbt_frame_finder frames;
    uint8_t ac_bits[FRAME];     // of the last symbols, the newest last
    cm_isdbt_settings settings; // of the next symbol
    cm_isdbt_symbol_queue queue;
    _Alignas(64) cm_complex buffer[CAPACITY];
};

cm_status cm_isdbt_synchronizer_create(bool oneseg, cm_isdbt_synchronizer **synchronizer,
                                       cm_error *error)
{
    cm_isdbt_synchronizer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->acquisition = cm_isdbt_acquisition_create(oneseg);
    self->tracker = cm_isdbt_tracker_create(oneseg);
    if (!self->acquisition || !self->tracker ||
        cm_front_end_create(oneseg ? &ONESEG_FRONT_END : &WHOLE_FRONT_END, &self->front_end,
                            NULL) != CM_OK) {
        cm_isdbt_synchronizer_destroy(self);
        return cm_out_of_memory(error);
    }
    self->status.front_end = *cm_front_end_get_status(self->front_end);
    self->oneseg = oneseg;
    self->filled = HISTORY;
    self->next_search = HISTORY;
    *synchronizer = self;
    return CM_OK;
}

void cm_isdbt_synchronizer_destroy(cm_isdbt_synchronizer *self)
{
    if (!self)
        return;
    cm_front_end_destroy(self->front_end);
    cm_isdbt_acquisition_destroy(self->acquisition);
    cm_isdbt_tracker_destroy(self->tracker);
    free(self);
}

static size_t search_samples(const cm_isdbt_synchronizer *self)
{
    return ISDBT_SEARCH_SAMPLES / (self->oneseg ? 8 : 1);
}

/** Where the next step starts to read, apart from its reach. */
static size_t position(const cm_isdbt_synchronizer *self)
{
    if (!self->tracking)
        return (size_t)self->next_search;
    return (size_t)self->track.window - self->track.layout.fft_size / 2;
}

static bool search_due(const cm_isdbt_synchronizer *self)
{
    return !self->tracking || (!self->present && self->track.window >= self->next_search);
}

static size_t samples_needed(const cm_isdbt_synchronizer *self)
{
    if (search_due(self))
        return position(self) + search_samples(self);
    return (size_t)(self->track.window + cm_isdbt_track_symbol(&self->track)) + CM_RETIMER_MAX_TAPS;
}

/** Whether a new track is the old one, but for the place of its window. */
static bool same_signal(const cm_isdbt_track *old, const cm_isdbt_track *found)
{
    const double edge_carriers = (double)old->layout.carriers / 2 * fabs(found->step - old->step);
    return found->mode == old->mode && found->guard_divisor == old->guard_divisor &&
           found->tuning.inverted == old->tuning.inverted && edge_carriers < SAME_CLOCK_CARRIERS &&
           fabs(found->tuning.offset_carriers - old->tuning.offset_carriers) <
               SAME_OFFSET_CARRIERS &&
           fabs(log10(found->tuning.rms / old->tuning.rms)) < SAME_LEVEL_DECADES &&
           fabs(found->window - old->window) <= (double)old->layout.prefix_samples;
}

static void forget_frame(cm_isdbt_synchronizer *self)
{
    self->frames = (cm_isdbt_frame_finder){0};
    self->queue.count = 0;
    self->status.lock = false;
}

static void search(cm_isdbt_synchronizer *self)
{
    const size_t start = position(self);
    cm_isdbt_track found, *track = &self->track;
    self->next_search = (double)start + (double)search_samples(self) / 2;
    self->present = cm_isdbt_acquire(self->acquisition, self->buffer + start, &found);
    if (!self->present)
        return;
    found.window += (double)start;
    self->absent_symbols = 0;
    if (self->tracking && same_signal(track, &found)) {
        cm_isdbt_track_move(track, (int)lround(found.window - track->window));
        track->placer = found.placer;
        track->usual_coherence = found.usual_coherence;
        track->tuning.dc = found.tuning.dc;
        track->mean_sample = found.mean_sample;
        return;
    }
    *track = found;
    self->tracking = true;
    forget_frame(self);
    if (self->status.settings.mode != found.mode ||
        self->status.settings.guard_divisor != found.guard_divisor)
        self->status.settings =
            (cm_isdbt_settings){.mode = found.mode, .guard_divisor = found.guard_divisor};
}

/** Describes the `count` newest symbols. */
static void label(cm_isdbt_synchronizer *self, size_t count)
{
    for (size_t age = 0; age < count; age++) {
        cm_isdbt_symbol *symbol = cm_isdbt_queue_symbol(&self->queue, age);
        symbol->settings = self->settings;
        symbol->oneseg = self->oneseg;
        symbol->index = (unsigned)((self->frames.index + FRAME - age) % FRAME);
    }
}

static void follow_frame(cm_isdbt_synchronizer *self, uint8_t tmcc_bit)
{
    cm_isdbt_synchronizer_status *status = &self->status;
    cm_isdbt_frame_finder *frames = &self->frames;
    const bool was_found = frames->found;
    cm_isdbt_tmcc_event event =
        cm_isdbt_frame_finder_add(frames, tmcc_bit, self->track.mode, self->track.guard_divisor);
    if (frames->found && !was_found)
        self->settings = frames->tmcc.current;
    if (frames->found && self->oneseg && !self->settings.partial) {
        status->settings = self->settings;
        frames->found = false;
        event = TMCC_UNSUPPORTED;
    }
    status->tmcc_good += event == TMCC_READ;
    status->tmcc_failed += event == TMCC_DAMAGED && self->present;
    status->tmcc_unsupported += event == TMCC_UNSUPPORTED;
    if (!frames->found)
        return;
    label(self, was_found ? 1 : self->queue.count);
    status->settings = self->settings;
    status->alarm = frames->tmcc.alarm;
    if (frames->index == FRAME - 1)
        self->settings = frames->tmcc.countdown ? frames->tmcc.current : frames->tmcc.next;
}

static void follow_ac(cm_isdbt_synchronizer *self, uint8_t bit)
{
    memmove(self->ac_bits, self->ac_bits + 1, FRAME - 1);
    self->ac_bits[FRAME - 1] = bit;
    if (self->frames.found && self->frames.index == FRAME - 1)
        cm_isdbt_earthquake_follow(&self->status.earthquake, self->ac_bits);
}

static void demodulate(cm_isdbt_synchronizer *self)
{
    cm_isdbt_track *track = &self->track;
    cm_complex *carriers = cm_isdbt_queue_add(&self->queue);
    cm_isdbt_queue_symbol(&self->queue, 0)->echo_centre_samples =
        track->moved + (int)track->layout.prefix_samples / 2;
    const cm_isdbt_reading reading =
        cm_isdbt_tracker_run(self->tracker, track, self->buffer, carriers);
    self->present &= reading.good;
    follow_frame(self, reading.tmcc_bit);
    follow_ac(self, reading.ac_bit);
    if (self->present && self->frames.found)
        self->queue.released = self->queue.count;

    cm_isdbt_synchronizer_status *status = &self->status;
    status->lock = self->frames.found && self->absent_symbols < LOCK_HOLD_SYMBOLS;
    if (self->present) {
        status->inverted = track->tuning.inverted;
        status->offset_cycles_per_sample = (status->inverted ? -1 : 1) *
                                           track->tuning.offset_carriers /
                                           (track->step * (double)track->layout.fft_size);
        status->clock_offset_ppm = 1e6 * (1 / track->step - 1);
    }
    self->absent_symbols += !self->present;
    if (self->absent_symbols >= MOST_ABSENT_SYMBOLS ||
        self->frames.searched >= MOST_FRAMELESS_SYMBOLS) {
        self->next_search = track->window;
        self->tracking = self->queue.flowing = false;
        forget_frame(self);
    }
}

/** At the end there is no room for a search, and the last window may lack its reach. */
static bool finish_step(cm_isdbt_synchronizer *self)
{
    const cm_isdbt_track *track = &self->track;
    if (!self->tracking || track->window + (double)track->layout.fft_size > (double)self->filled)
        return false;
    self->present = true;
    if (samples_needed(self) > self->filled)
        memset(self->buffer + self->filled, 0,
               (samples_needed(self) - self->filled) * sizeof(cm_complex));
    demodulate(self);
    return true;
}

static void make_room(cm_isdbt_synchronizer *self)
{
    if (position(self) < HISTORY + SLACK)
        return;
    // A move by nearly whole pages, as a symbol's length invites, is far slower on AMD's Zen.
    const size_t passed =
        ((position(self) - HISTORY) / PAGE_SAMPLES - 1) * PAGE_SAMPLES + PAGE_SAMPLES / 2;
    self->filled -= passed;
    memmove(self->buffer, self->buffer + passed, self->filled * sizeof(cm_complex));
    self->track.window -= (double)passed;
    self->next_search -= (double)passed;
}

/** Takes from the front end what the next step lacks. False if there is nothing to take. */
static bool take_samples(cm_isdbt_synchronizer *self)
{
    if (!cm_front_end_has_output(self->front_end))
        return false;
    make_room(self);
    cm_complex *const end = self->buffer + self->filled;
    self->filled += cm_front_end_read(self->front_end, &end, samples_needed(self) - self->filled);
    return true;
}

/** False if it must wait for samples. */
static bool step(cm_isdbt_synchronizer *self)
{
    if (samples_needed(self) > self->filled)
        return take_samples(self) || (self->finished && finish_step(self));
    if (search_due(self))
        search(self);
    else
        demodulate(self);
    return true;
}

static void run_until_output(cm_isdbt_synchronizer *self)
{
    while (!self->queue.released && step(self))
        continue;
    self->status.front_end = *cm_front_end_get_status(self->front_end);
    self->status.bad_samples = self->status.front_end.bad_samples;
}

size_t cm_isdbt_synchronizer_write(cm_isdbt_synchronizer *self, const cm_complex *samples,
                                   size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->finished && !self->queue.released) {
        make_room(self);
        const size_t lacking = samples_needed(self) - self->filled;
        const cm_passage passed =
            cm_front_end_pass(self->front_end, samples + taken, self->buffer + self->filled,
                              CM_MIN(count - taken, lacking + FRONT_BLOCK - 1));
        self->filled += passed.given;
        taken += passed.taken ? passed.taken
                              : cm_front_end_write_from(self->front_end, &samples, taken, count);
        run_until_output(self);
    }
    self->status.samples += taken;
    return taken;
}

void cm_isdbt_synchronizer_finish(cm_isdbt_synchronizer *self)
{
    self->finished = true;
    cm_front_end_finish(self->front_end);
    run_until_output(self);
}

size_t cm_isdbt_synchronizer_read(cm_isdbt_synchronizer *self, cm_complex *carriers,
                                  cm_isdbt_symbol *symbol)
{
    const bool had_signal = self->queue.last.settings.mode, flowing = self->queue.flowing;
    const size_t count = cm_isdbt_queue_read(&self->queue, carriers, symbol);
    if (count && symbol->restart && had_signal) {
        self->status.settings_changes += flowing;
        self->status.interruptions += !flowing;
    }
    run_until_output(self);
    return count;
}

bool cm_isdbt_synchronizer_has_output(const cm_isdbt_synchronizer *self)
{
    return self->queue.released;
}

const cm_isdbt_synchronizer_status *
cm_isdbt_synchronizer_get_status(const cm_isdbt_synchronizer *self)
{
    return &self->status;
}
