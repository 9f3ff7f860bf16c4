// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Finds the link's frames, and transforms each of their symbols to carriers. A frame begins with a
 * silent symbol. That and the known and service symbols after it are its "head".
 *
 * 1. edge_detector.c watches the power at each antenna. Where it rises, a silence may have ended.
 * 2. acquisition.c tests that guess against the head's known symbols. It gives the exact timing,
 *    the carrier offset, any inversion, and how well they match. The antenna that matches best
 *    decides for all.
 * 3. From there the FFT windows follow at fixed distances, to the end of the frame. No loop runs
 *    within a frame: what is left of the offsets is removed later, from the carriers.
 *
 * If no edge comes when the next frame is due, step 2 is tried at that time all the same. The
 * search never pauses, since dropped samples make the next frame start inside this one. The frame
 * that is cut short is then filled up with zeros.
 *
 * Samples are examined a step at a time, so that nothing depends on how they were handed in. Times
 * count samples from the start of the input.
 */
#include <codedmod/link_stages.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "front_end/front_end.h"
#include "link/acquisition.h"
#include "link/edge_detector.h"
#include "link/patterns.h"

#include <stdlib.h>
#include <string.h>

enum {
    ANTENNAS = CM_LINK_MAX_ANTENNAS,
    BLOCK = CM_VARIANCE_BLOCK,
    SYMBOL = CM_LINK_SYMBOL_SAMPLES,
    STEP = SYMBOL,
    EDGE_TO_WINDOW = LINK_WINDOW_START - SYMBOL, // from the end of the silence to its FFT window
    SEARCH_LAG = (CM_LINK_HEAD_SYMBOLS - 1) * SYMBOL + LINK_TIMING_REACH, // the head is in by then
    OVERDUE = (EDGE_RIVAL_BLOCKS + 1) * BLOCK,
    HISTORY = STEP + SEARCH_LAG + OVERDUE + SYMBOL + LINK_TIMING_REACH,
    CAPACITY = HISTORY + 32 * STEP,
};

/** The carriers fill 0.88 of the rate. The filter for this is flat to 100 kHz beyond them. */
static const double FRONT_END_BAND = 0.95;

/*
 * Where a payload is mostly filler, as while the interleaver fills, two of its symbols can match a
 * quarter as well as a head does, and the end of a fade looks like the end of the silence. So a
 * frame cuts another short only with this share of that one's match.
 */
static const float RIVAL_SHARE = 0.4f;

/** The demodulator divides by the level, and a second antenna may be dead. */
static const double LEAST_RMS = 1e-15;

typedef struct antenna {
    cm_edge_detector edges;
    cm_ofdm_demodulator *demodulator;
    _Alignas(64) cm_complex buffer[CAPACITY + CM_LINK_FFT_SIZE]; // with room to pad the last window
} antenna;

struct cm_link_synchronizer {
    cm_vector_dsp dsp;
    cm_front_end *front_end;
    cm_link_acquisition *acquisition;
    cm_link_synchronizer_status status;
    int64_t frame_time; // of the FFT window of the frame's silence
    float match;        // of that frame's head
    int next_symbol;    // of that frame
    int zero_symbols;   // owed to the frame before it
    bool finished;
    int64_t buffer_time;
    int64_t examined_time;
    int64_t end_time;
    int antenna_count;
    antenna antennas[];
};

cm_status cm_link_synchronizer_create(int antennas, cm_link_synchronizer **synchronizer,
                                      cm_error *error)
{
    if (antennas < 1 || antennas > ANTENNAS)
        return CM_REFUSE(error, "antennas", "antennas must be 1 or 2");
    cm_link_synchronizer *self = cm_alloc(1, sizeof *self + (size_t)antennas * sizeof(antenna));
    const cm_front_end_config front_end = {.antennas = antennas, .band = FRONT_END_BAND};
    bool complete = self && (self->acquisition = cm_link_acquisition_create()) &&
                    cm_front_end_create(&front_end, &self->front_end, NULL) == CM_OK;
    while (complete && self->antenna_count < antennas)
        complete = cm_ofdm_demodulator_create(&LINK_LAYOUT,
                                              &self->antennas[self->antenna_count++].demodulator,
                                              NULL) == CM_OK;
    if (!complete) {
        cm_link_synchronizer_destroy(self);
        return cm_out_of_memory(error);
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    self->status.front_end = *cm_front_end_get_status(self->front_end);
    self->frame_time = -CM_LINK_FRAME_SAMPLES;
    self->next_symbol = CM_LINK_FRAME_SYMBOLS;
    self->buffer_time = -HISTORY;
    *synchronizer = self;
    return CM_OK;
}

void cm_link_synchronizer_destroy(cm_link_synchronizer *self)
{
    if (!self)
        return;
    cm_front_end_destroy(self->front_end);
    cm_link_acquisition_destroy(self->acquisition);
    for (int a = 0; a < self->antenna_count; a++)
        cm_ofdm_demodulator_destroy(self->antennas[a].demodulator);
    free(self);
}

static cm_complex *sample_at(cm_link_synchronizer *self, int a, int64_t time)
{
    return self->antennas[a].buffer + (time - self->buffer_time);
}

static bool try_frame(cm_link_synchronizer *self, int64_t guess)
{
    cm_ofdm_tuning tuning = {0};
    int shift = 0, best = -1;
    float best_match = 0;
    const int padding = (int)CM_MAX(-guess, -LINK_TIMING_REACH);
    for (int a = 0; a < self->antenna_count; a++) {
        cm_ofdm_tuning own;
        int own_shift = 0;
        const float match = cm_link_acquire(self->acquisition, sample_at(self, a, guess), padding,
                                            &own, &own_shift);
        if (match > best_match) {
            best_match = match;
            best = a;
            tuning = own;
            shift = own_shift;
        }
    }
    const bool cuts_in = guess + SYMBOL < self->frame_time + CM_LINK_FRAME_SAMPLES;
    if (best < 0 || (cuts_in && best_match < RIVAL_SHARE * self->match))
        return false;
    for (int a = 0; a < self->antenna_count; a++) {
        const cm_ofdm_tuning own =
            a == best ? tuning
                      : cm_link_measure_level(sample_at(self, a, guess + shift), padding - shift);
        cm_ofdm_demodulator_tune(self->antennas[a].demodulator,
                                 &(cm_ofdm_tuning){.dc = own.dc,
                                                   .inverted = tuning.inverted,
                                                   .offset_carriers = tuning.offset_carriers,
                                                   .rms = fmax(own.rms, LEAST_RMS)});
    }
    self->frame_time = guess + shift;
    self->match = best_match;
    self->zero_symbols = CM_LINK_FRAME_SYMBOLS - self->next_symbol;
    self->next_symbol = 0;
    self->status.lock = true;
    self->status.inverted = tuning.inverted;
    self->status.offset_carriers = (tuning.inverted ? -1 : 1) * tuning.offset_carriers;
    self->status.frames_found++;
    return true;
}

static void examine_step(cm_link_synchronizer *self)
{
    for (int a = 0; a < self->antenna_count; a++) {
        float variances[STEP / BLOCK];
        self->dsp.variances(variances, sample_at(self, a, self->examined_time), STEP / BLOCK);
        cm_edge_detector_add(&self->antennas[a].edges, variances, STEP / BLOCK);
    }
    self->examined_time += STEP;

    const int64_t last_edge = self->examined_time - SEARCH_LAG;
    for (int64_t edge = last_edge - STEP + BLOCK; edge <= last_edge; edge += BLOCK) {
        const int64_t guess = edge + EDGE_TO_WINDOW, due = self->frame_time + CM_LINK_FRAME_SAMPLES;
        if (guess < self->frame_time + CM_LINK_HEAD_SYMBOLS * SYMBOL)
            continue;
        bool rises = false;
        for (int a = 0; a < self->antenna_count; a++)
            rises |= cm_edge_detector_test(&self->antennas[a].edges, edge / BLOCK);
        if (rises && try_frame(self, guess))
            continue;
        // A burst or a gain step can hide the edge of a frame that is there all the same.
        if (self->status.lock && guess > due + OVERDUE - BLOCK)
            self->status.lock = try_frame(self, due);
    }

    if (self->examined_time + STEP > self->buffer_time + CAPACITY) {
        for (int a = 0; a < self->antenna_count; a++)
            memmove(self->antennas[a].buffer, sample_at(self, a, self->examined_time - HISTORY),
                    HISTORY * sizeof(cm_complex));
        self->buffer_time = self->examined_time - HISTORY;
    }
}

static int64_t next_window(const cm_link_synchronizer *self)
{
    return self->frame_time + self->next_symbol * SYMBOL;
}

bool cm_link_synchronizer_has_output(const cm_link_synchronizer *self)
{
    return self->next_symbol < CM_LINK_FRAME_SYMBOLS &&
           (self->zero_symbols || self->finished ||
            next_window(self) + CM_LINK_FFT_SIZE <= self->examined_time);
}

static size_t room_in_step(const cm_link_synchronizer *self)
{
    return (size_t)(self->examined_time + STEP - self->end_time);
}

static void note_samples(cm_link_synchronizer *self, size_t count)
{
    self->end_time += (int64_t)count;
    if (!room_in_step(self))
        examine_step(self);
}

/** Takes samples from the front end, until it has no more or a symbol is ready. */
static void run_until_output(cm_link_synchronizer *self)
{
    while (cm_front_end_has_output(self->front_end) && !cm_link_synchronizer_has_output(self)) {
        cm_complex *ends[ANTENNAS];
        for (int a = 0; a < self->antenna_count; a++)
            ends[a] = sample_at(self, a, self->end_time);
        note_samples(self, cm_front_end_read(self->front_end, ends, room_in_step(self)));
    }
    self->finished = cm_front_end_is_drained(self->front_end);
    self->status.front_end = *cm_front_end_get_status(self->front_end);
    self->status.bad_samples = self->status.front_end.bad_samples;
}

size_t cm_link_synchronizer_write(cm_link_synchronizer *self, const cm_complex *const *samples,
                                  size_t count)
{
    size_t taken = 0;
    while (taken < count && !self->finished && !cm_link_synchronizer_has_output(self)) {
        const cm_passage passed = cm_front_end_pass(self->front_end, samples[0] + taken,
                                                    sample_at(self, 0, self->end_time),
                                                    CM_MIN(count - taken, room_in_step(self)));
        note_samples(self, passed.given);
        taken += passed.taken ? passed.taken
                              : cm_front_end_write_from(self->front_end, samples, taken, count);
        run_until_output(self);
    }
    self->status.samples += taken;
    return taken;
}

void cm_link_synchronizer_finish(cm_link_synchronizer *self)
{
    cm_front_end_finish(self->front_end);
    run_until_output(self);
}

int cm_link_synchronizer_read(cm_link_synchronizer *self, cm_complex *const *carriers)
{
    if (!cm_link_synchronizer_has_output(self))
        return -1;
    const int64_t window = next_window(self), missing = window + CM_LINK_FFT_SIZE - self->end_time;
    for (int a = 0; a < self->antenna_count; a++) {
        if (self->zero_symbols || missing > CM_LINK_FFT_SIZE / 2) {
            memset(carriers[a], 0, sizeof(cm_link_symbol));
            continue;
        }
        if (missing > 0)
            memset(sample_at(self, a, self->end_time), 0, (size_t)missing * sizeof(cm_complex));
        cm_ofdm_demodulator_run(self->antennas[a].demodulator, sample_at(self, a, window),
                                self->next_symbol * SYMBOL, carriers[a]);
    }
    const int place =
        self->zero_symbols ? CM_LINK_FRAME_SYMBOLS - self->zero_symbols : self->next_symbol;
    if (self->zero_symbols)
        self->zero_symbols--;
    else
        self->next_symbol++;
    run_until_output(self);
    return place;
}

const cm_link_synchronizer_status *cm_link_synchronizer_get_status(const cm_link_synchronizer *self)
{
    return &self->status;
}
