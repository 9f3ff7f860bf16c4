// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Finds bursts in a stream of samples, and hands on each payload with what its head has shown. This
 * file holds the order of events; the estimators are in the files that it calls.
 *
 * 1. The front end removes tones, pulses and the receiver's I/Q image, and the matched filter
 *    follows.
 * 2. detector.c scores every 16 samples for the preamble. A peak gives a guess of the time and of
 *    the carrier offset.
 * 3. acquisition.c confirms the guess by reading the header, and measures channel, noise, DC and
 *    offset.
 * 4. The payload's samples are written without that DC, offset and any inversion, at a power near
 *    1. Nothing is tracked here: each system's demodulator does that, from its decisions.
 *
 * With several transmit antennas a burst has a head from each. So a payload waits until the last
 * head's time has passed, and takes the clearest. The search never pauses, and a new burst cuts
 * short the one before.
 *
 * Samples are filtered and examined a step at a time, so that nothing depends on how they were
 * handed in. Times count filtered samples from the start of the input.
 */
#include "burst/acquisition.h"
#include "burst/detector.h"
#include "burst/pulse.h"
#include "burst/traits.h"
#include "core/error.h"
#include "core/memory.h"
#include "core/products.h"
#include "front_end/front_end.h"

#include <stdlib.h>
#include <string.h>

enum {
    ANTENNAS = CM_BURST_MAX_ANTENNAS,
    STEP = 256,
    PULSE_TAPS = 2 * CM_BURST_PULSE_SYMBOLS + 1,
    HEAD = 2 * CM_BURST_HEAD_SYMBOLS,
    PREAMBLE = 2 * BURST_PREAMBLE_SYMBOLS,
    SEARCH_LAG = (BURST_REACH_AFTER + DETECTOR_BLOCK - 1) / DETECTOR_BLOCK * DETECTOR_BLOCK,
    HISTORY = 2 * STEP + SEARCH_LAG + BURST_REACH_BEFORE + CM_BURST_LEAD_SAMPLES,
    CAPACITY = HISTORY + 32 * STEP,
    LOCK_SAMPLES = 200000, // the status shows a lock across gaps this long
};

/** The pulses fill 0.675 of the rate. The filter for this is flat for any offset that is allowed.
 */
static const double FRONT_END_BAND = 0.78;

/** A burst whose payload is in hand or still to come. */
typedef struct payload {
    cm_head_reading reading;
    int64_t head_time;
    int64_t time; // of its next sample
    size_t left;
} payload;

struct cm_burst_synchronizer {
    cm_vector_dsp dsp;
    cm_front_end *front_end;
    cm_burst_acquisition *acquisition;
    cm_burst_synchronizer_status status;
    int antennas;
    bool finished;
    int64_t final_time;  // once finished: by then all is examined
    int64_t search_time; // of the next guess
    int64_t buffer_time;
    int64_t end_time;
    payload current;
    payload next; // waits while a clearer head of the same burst may come
    size_t gathered;
    float pulse[PULSE_TAPS];
    cm_complex ramp[STEP]; // the current burst's offset, undone from the start of a step
    cm_preamble_detector detectors[ANTENNAS];
    cm_complex input[ANTENNAS][PULSE_TAPS - 1 + STEP];
    cm_complex buffer[ANTENNAS][CAPACITY];
};

static void start_search(cm_burst_synchronizer *self)
{
    self->buffer_time = -HISTORY;
    self->search_time = -SEARCH_LAG;
    self->end_time = 0;
    self->next.left = 0;
    self->status.headers_unreadable = self->status.headers_unsupported = 0;
    memset(self->detectors, 0, sizeof self->detectors);
    memset(self->input, 0, sizeof self->input);
    for (int a = 0; a < self->antennas; a++)
        memset(self->buffer[a], 0, HISTORY * sizeof(cm_complex));
}

cm_status cm_burst_synchronizer_create(int antennas, cm_burst_synchronizer **synchronizer,
                                       cm_error *error)
{
    if (antennas < 1 || antennas > ANTENNAS)
        return CM_REFUSE(error, "antennas", "antennas must be 1 to %d", ANTENNAS);
    cm_burst_synchronizer *self = cm_alloc(1, sizeof *self);
    const cm_front_end_config front_end = {.antennas = antennas, .band = FRONT_END_BAND};
    if (!self || !(self->acquisition = cm_burst_acquisition_create()) ||
        cm_front_end_create(&front_end, &self->front_end, NULL) != CM_OK) {
        cm_burst_synchronizer_destroy(self);
        return cm_out_of_memory(error);
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    cm_burst_pulse(2, self->pulse);
    for (int i = 0; i < PULSE_TAPS; i++)
        self->pulse[i] /= 2;
    self->antennas = antennas;
    start_search(self);
    self->status.last = &self->current.reading.burst;
    self->status.front_end = *cm_front_end_get_status(self->front_end);
    *synchronizer = self;
    return CM_OK;
}

void cm_burst_synchronizer_destroy(cm_burst_synchronizer *self)
{
    if (!self)
        return;
    cm_front_end_destroy(self->front_end);
    cm_burst_acquisition_destroy(self->acquisition);
    free(self);
}

static cm_complex *sample_at(cm_burst_synchronizer *self, int antenna, int64_t time)
{
    return self->buffer[antenna] + (time - self->buffer_time);
}

static void try_head(cm_burst_synchronizer *self, int64_t guess, int best, double turn)
{
    const cm_complex *guesses[ANTENNAS];
    for (int a = 0; a < self->antennas; a++)
        guesses[a] = sample_at(self, a, guess);
    payload found;
    const cm_head_result result =
        cm_burst_acquire(self->acquisition, guesses, self->antennas, best, turn, &found.reading);
    self->status.headers_unreadable += result == HEAD_DAMAGED;
    self->status.headers_unsupported += result == HEAD_UNSUPPORTED;
    if (result != HEAD_READ)
        return;
    const cm_burst *burst = &found.reading.burst, *rival = &self->next.reading.burst;
    cm_front_end_expect(self->front_end, cm_burst_traits(burst));
    if (self->next.left && rival->header.sequence == burst->header.sequence &&
        rival->cn_db > burst->cn_db)
        return;
    found.head_time = guess + found.reading.start;
    const size_t heads_left = burst->header.antennas - found.reading.antenna;
    found.time = found.head_time +
                 (int64_t)(2 * heads_left * cm_burst_head_spacing(&burst->header)) -
                 CM_BURST_LEAD_SAMPLES;
    found.left = burst->samples;
    self->next = found;
}

static void examine_step(cm_burst_synchronizer *self)
{
    if (self->end_time + STEP > self->buffer_time + CAPACITY) {
        for (int a = 0; a < self->antennas; a++)
            memmove(self->buffer[a], sample_at(self, a, self->end_time - HISTORY),
                    HISTORY * sizeof(cm_complex));
        self->buffer_time = self->end_time - HISTORY;
    }
    for (int a = 0; a < self->antennas; a++) {
        self->dsp.filter(sample_at(self, a, self->end_time), self->input[a], self->pulse,
                         PULSE_TAPS, STEP);
        memcpy(self->input[a], self->input[a] + STEP, (PULSE_TAPS - 1) * sizeof(cm_complex));
        for (int64_t time = self->end_time; time < self->end_time + STEP; time += DETECTOR_BLOCK)
            cm_detector_add(&self->detectors[a], time / DETECTOR_BLOCK, sample_at(self, a, time));
    }
    self->gathered = 0;
    self->end_time += STEP;
    for (; self->search_time < self->end_time - SEARCH_LAG; self->search_time += DETECTOR_BLOCK) {
        const int64_t block = (self->search_time + PREAMBLE) / DETECTOR_BLOCK - 1;
        int best = 0;
        if (cm_detector_test(self->detectors, self->antennas, block, &best))
            try_head(self, self->search_time, best,
                     cm_detector_offset(&self->detectors[best], block));
    }
    self->status.lock =
        self->status.bursts_found && self->end_time < self->current.time + LOCK_SAMPLES;
}

static size_t readable(const cm_burst_synchronizer *self)
{
    return (size_t)CM_MIN((int64_t)self->current.left, self->end_time - self->current.time);
}

/** The last head of the burst has had its turn. */
static bool next_is_due(const cm_burst_synchronizer *self)
{
    return self->next.left && self->search_time > self->next.time - HEAD / 2;
}

bool cm_burst_synchronizer_has_output(const cm_burst_synchronizer *self)
{
    return readable(self) || next_is_due(self);
}

static void gather(cm_burst_synchronizer *self)
{
    cm_complex *ends[ANTENNAS];
    for (int a = 0; a < self->antennas; a++)
        ends[a] = self->input[a] + PULSE_TAPS - 1 + self->gathered;
    self->gathered += cm_front_end_read(self->front_end, ends, STEP - self->gathered);
    if (self->gathered < STEP)
        return;
    examine_step(self);
    // The first head may show that the front end has mistaken the payload behind it.
    if (!self->status.bursts_found && cm_front_end_start_again(self->front_end))
        start_search(self);
}

/** Silence after the end brings out what is in the filter and in the search. */
static void flush(cm_burst_synchronizer *self)
{
    if (!self->finished)
        self->final_time = self->end_time + STEP + SEARCH_LAG + BURST_TAIL_SAMPLES +
                           2 * (int64_t)cm_burst_drift_limit(CM_BURST_MAX_SYMBOLS);
    self->finished = true;
    while (self->end_time < self->final_time && !cm_burst_synchronizer_has_output(self)) {
        for (int a = 0; a < self->antennas; a++)
            memset(self->input[a] + PULSE_TAPS - 1 + self->gathered, 0,
                   (STEP - self->gathered) * sizeof(cm_complex));
        examine_step(self);
    }
}

static void run_until_output(cm_burst_synchronizer *self)
{
    while (cm_front_end_has_output(self->front_end) && !cm_burst_synchronizer_has_output(self))
        gather(self);
    if (cm_front_end_is_drained(self->front_end))
        flush(self);
    self->status.front_end = *cm_front_end_get_status(self->front_end);
    self->status.bad_samples = self->status.front_end.bad_samples;
}

size_t cm_burst_synchronizer_write(cm_burst_synchronizer *self, const cm_complex *const *samples,
                                   size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->finished && !cm_burst_synchronizer_has_output(self)) {
        taken += cm_front_end_write_from(self->front_end, samples, taken, count);
        run_until_output(self);
    }
    self->status.samples += taken;
    return taken;
}

void cm_burst_synchronizer_finish(cm_burst_synchronizer *self)
{
    cm_front_end_finish(self->front_end);
    run_until_output(self);
}

static double undoing_turn(const cm_head_reading *reading)
{
    return reading->burst.inverted ? reading->turn : -reading->turn;
}

const cm_burst *cm_burst_synchronizer_start(cm_burst_synchronizer *self)
{
    if (readable(self) || !next_is_due(self))
        return NULL;
    self->current = self->next;
    self->next.left = 0;
    cm_phase_ramp(self->ramp, STEP, 1, 0, undoing_turn(&self->current.reading));
    self->status.bursts_found++;
    self->status.lock = true;
    return self->status.last;
}

size_t cm_burst_synchronizer_read(cm_burst_synchronizer *self, cm_complex *const *samples,
                                  size_t capacity)
{
    payload *current = &self->current;
    const cm_head_reading *reading = &current->reading;
    // The phasors are made from fixed times, so that their rounding does not depend on the caller.
    const size_t skipped = (uint64_t)current->time % STEP,
                 count = CM_MIN(CM_MIN(readable(self), capacity), STEP - skipped);
    if (!count)
        return 0;
    const cm_complex first =
        (cm_complex)cexp(I * undoing_turn(reading) *
                         (double)(current->time - (int64_t)skipped - current->head_time));
    for (int a = 0; a < self->antennas; a++) {
        cm_complex phasors[STEP];
        cm_scale(phasors, self->ramp, first * reading->gain[a], STEP);
        self->dsp.mix(samples[a], sample_at(self, a, current->time), &reading->dc[a],
                      reading->burst.inverted, phasors + skipped, count);
    }
    current->time += (int64_t)count;
    current->left -= count;
    run_until_output(self);
    return count;
}

const cm_burst_synchronizer_status *
cm_burst_synchronizer_get_status(const cm_burst_synchronizer *self)
{
    return &self->status;
}
