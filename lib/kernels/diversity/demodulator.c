// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Demodulates a burst of `diversity`. The transmit antennas ("senders") take turns, so at each
 * symbol time t a receive antenna has, from the one sender that is on,
 *
 *     r(t) = g(t) x(t) + noise,
 *
 * where the gain g fades flatly, and on its own for each pair of antennas.
 *
 * 1. sampler.c takes one sample for each symbol.
 * 2. Every twelfth symbol of a sender is a pilot of +1 or -1, and so a noisy sample of g. For each
 *    group of 11 words, a line g(t) = gain + slope (t - middle) is fitted by least squares to the
 *    24 pilots around it, with weights that fall evenly to 0 at the ends. The whole burst is at
 *    hand, so the fit has no lag.
 * 3. detector.c picks the most likely word, given those gains.
 * 4. The first decisions show whether a sender has an I/Q image. If so, the code book is distorted
 *    in the same way, and they are made again.
 */
#include "core/bits.h"
#include "core/error.h"
#include "core/memory.h"
#include "diversity/format.h"
#include "diversity/sampler.h"

#include <stdlib.h>

enum {
    ANTENNAS = CM_BURST_MAX_ANTENNAS,
    GROUP = DIVERSITY_GROUP_WORDS,
    RUN_GROUPS = 24,
    REACH_PILOTS = 12, // on each side: the fit adds 6% to the noise, and follows Doppler to 5e-4 of
                       // the symbol rate
    RUN_PILOTS = RUN_GROUPS + 2 * REACH_PILOTS,
};

/** An image's power over its variance, above which it is undone. Below -40 dB it harms no code. */
static const float IMAGE_STANDS_OUT = 12, LEAST_IMAGE = 1e-4f;

/**
 * Added to each pilot's squared distance, in symbols. It pulls the slope towards 0 where the pilots
 * span no more than its root, 32 symbols, as in a short burst. A whole fit spans 500 or more.
 */
static const float STEADYING = 1000;

struct cm_diversity_demodulator {
    int antennas;
    cm_diversity_detector *detector;
    cm_retimer retimer;
    cm_diversity_code own; // no antennas if there is none
    cm_diversity_code named;
    cm_diversity_schedule schedule;
    cm_complex *symbols[ANTENNAS];
    cm_complex received[ANTENNAS][RUN_GROUPS * GROUP * ANTENNAS];
    cm_complex gains[ANTENNAS][RUN_GROUPS * GROUP * ANTENNAS];
    double signal, error;
    cm_diversity_code as_sent;
    cm_burst_quality quality;
    uint8_t bits[CM_BURST_MAX_PAYLOAD_BYTES + 16];
};

cm_status cm_diversity_demodulator_create(int antennas, const cm_diversity_code *own,
                                          cm_diversity_demodulator **demodulator, cm_error *error)
{
    cm_diversity_demodulator *self = cm_alloc(1, sizeof *self);
    cm_status status = self ? cm_diversity_detector_create(antennas, &self->detector, error)
                            : cm_out_of_memory(error);
    // calloc() leaves the pages that only the longest bursts need untouched.
    for (int a = 0; status == CM_OK && a < antennas; a++)
        if (!(self->symbols[a] = calloc(CM_BURST_MAX_SYMBOLS, sizeof(cm_complex))))
            status = cm_out_of_memory(error);
    if (status != CM_OK) {
        cm_diversity_demodulator_destroy(self);
        return status;
    }
    cm_retimer_init(&self->retimer, BURST_RETIMER_TAPS);
    self->antennas = antennas;
    if (own)
        self->own = *own;
    *demodulator = self;
    return CM_OK;
}

void cm_diversity_demodulator_destroy(cm_diversity_demodulator *self)
{
    if (!self)
        return;
    cm_diversity_detector_destroy(self->detector);
    for (int a = 0; a < ANTENNAS; a++)
        free(self->symbols[a]);
    free(self);
}

/** One sender's pilots around a run of groups, at one antenna. Those beyond the burst are zeros. */
typedef struct run_pilots {
    float present[RUN_PILOTS], time[RUN_PILOTS], real[RUN_PILOTS], imaginary[RUN_PILOTS];
} run_pilots;

static void fetch_pilots(const cm_diversity_demodulator *self, int antenna, size_t sender,
                         size_t first_group, run_pilots *pilots)
{
    const cm_diversity_schedule *schedule = &self->schedule;
    *pilots = (run_pilots){0};
    for (size_t i = 0; i < RUN_PILOTS; i++) {
        const size_t pilot = first_group + 1 + i - REACH_PILOTS; // wraps around before the first
        if (pilot > schedule->groups)
            continue;
        const size_t time =
            cm_diversity_time(schedule, sender, cm_diversity_pilot_slot(schedule, pilot));
        const cm_complex gain = self->symbols[antenna][time] * cm_diversity_pilot(pilot);
        pilots->present[i] = 1;
        pilots->time[i] = (float)time;
        pilots->real[i] = crealf(gain);
        pilots->imaginary[i] = cimagf(gain);
    }
}

static inline float total(const float lanes[4])
{
    return lanes[0] + lanes[2] + (lanes[1] + lanes[3]);
}

/** The gain at the time `middle`, and its slope, from a line through the pilots from `first` on. */
static void fit_line(const run_pilots *pilots, size_t first, float middle, cm_complex *gain,
                     cm_complex *slope)
{
    // The sums of the normal equations, for weights w, times x and pilots y, in four lanes.
    float w[4] = {0}, wx[4] = {0}, wxx[4] = {0}, wy[2][4] = {0}, wxy[2][4] = {0};
    for (int group = 0; group < 2 * REACH_PILOTS; group += 4) {
#pragma GCC unroll 1 // so that it is vectorised
        for (int lane = 0; lane < 4; lane++) {
            const size_t at = first + (size_t)group + (size_t)lane;
            const float x = pilots->time[at] - middle;
            const float weight =
                pilots->present[at] *
                (REACH_PILOTS - fabsf((float)(group + lane) + 0.5f - REACH_PILOTS));
            w[lane] += weight;
            wx[lane] += weight * x;
            wxx[lane] += weight * (x * x + STEADYING);
            wy[0][lane] += weight * pilots->real[at];
            wy[1][lane] += weight * pilots->imaginary[at];
            wxy[0][lane] += weight * x * pilots->real[at];
            wxy[1][lane] += weight * x * pilots->imaginary[at];
        }
    }
    const cm_complex y = CMPLXF(total(wy[0]), total(wy[1])),
                     xy = CMPLXF(total(wxy[0]), total(wxy[1]));
    const float scale = 1 / (total(w) * total(wxx) - total(wx) * total(wx));
    *gain = (y * total(wxx) - xy * total(wx)) * scale;
    *slope = (xy * total(w) - y * total(wx)) * scale;
}

/** Writes one sender's symbols of a run of groups at one antenna, and their gains. */
static void fetch_run(cm_diversity_demodulator *self, int antenna, size_t sender,
                      size_t first_group)
{
    const cm_diversity_schedule schedule = self->schedule;
    run_pilots pilots;
    fetch_pilots(self, antenna, sender, first_group, &pilots);
    size_t at = sender;
    for (size_t group = first_group; group < CM_MIN(first_group + RUN_GROUPS, schedule.groups);
         group++) {
        const size_t pilot = group * DIVERSITY_PILOT_SPACING,
                     last = CM_MIN(pilot + GROUP, schedule.slots - 2);
        const int middle = (int)cm_diversity_time(&schedule, sender,
                                                  CM_MIN(pilot + GROUP / 2, schedule.slots - 1));
        cm_complex gain, slope;
        fit_line(&pilots, group - first_group, (float)middle, &gain, &slope);
        for (size_t slot = pilot + 1; slot <= last; slot++, at += schedule.antennas) {
            const size_t time = cm_diversity_time(&schedule, sender, slot);
            self->received[antenna][at] = self->symbols[antenna][time];
            self->gains[antenna][at] = gain + slope * (float)((int)time - middle);
        }
    }
}

/** A word's point in the plot is its first symbol, as all paths together show it. */
static void measure_word(cm_diversity_demodulator *self, const cm_complex *word, size_t number)
{
    cm_complex product = 0;
    float power = 1e-20f, error = 0;
    for (int a = 0; a < self->antennas; a++) {
        for (size_t i = 0, at = number * self->schedule.antennas; i < self->schedule.antennas;
             i++, at++) {
            const cm_complex expected = self->gains[a][at] * word[i];
            product += self->received[a][at] * conjf(expected);
            power += cm_power(expected);
            error += cm_power(self->received[a][at] - expected);
        }
    }
    self->signal += power;
    self->error += error;
    if (self->quality.point_count < CM_BURST_PLOT_POINTS)
        self->quality.points[self->quality.point_count++] = word[0] * product / power;
}

/**
 * A sender with the image a sends (w + a conj(w)) / (1 + a) for w, as measured against its real
 * pilots. That is w + b (conj(w) - w), with b = a / (1 + a), and b is fitted by least squares.
 */
static cm_complex fit_image(const cm_diversity_demodulator *self, const cm_diversity_code *code,
                            size_t sender, const uint8_t *labels, size_t count)
{
    cm_complex sum = 0;
    float energy = 1e-20f, squared = 0;
    for (int a = 0; a < self->antennas; a++) {
        for (size_t w = 0, at = sender; w < count; w++, at += code->antennas) {
            const cm_complex symbol = code->words[labels[w]][sender], gain = self->gains[a][at];
            const cm_complex error = self->received[a][at] - gain * symbol;
            const cm_complex mirrored = gain * (conjf(symbol) - symbol);
            sum += error * conjf(mirrored);
            energy += cm_power(mirrored);
            squared += cm_power(error);
        }
    }
    const float variance = squared / ((float)(count * (size_t)self->antennas) * energy);
    const cm_complex share = sum / energy;
    return cm_power(share) > IMAGE_STANDS_OUT * variance + LEAST_IMAGE ? share : 0;
}

/** The code as the senders' images leave it, by the decisions on a burst's first run. */
static const cm_diversity_code *code_as_sent(cm_diversity_demodulator *self,
                                             const cm_diversity_code *code, const uint8_t *labels,
                                             size_t count)
{
    const cm_diversity_code *result = code;
    for (size_t sender = 0; sender < code->antennas; sender++) {
        const cm_complex share = fit_image(self, code, sender, labels, count);
        if (!share)
            continue;
        if (result == code) {
            self->as_sent = *code;
            result = &self->as_sent;
        }
        for (size_t label = 0; label < (size_t)1 << code->bits; label++) {
            cm_complex *symbol = &self->as_sent.words[label][sender];
            *symbol += share * (conjf(*symbol) - *symbol);
        }
    }
    return result;
}

static void decide(cm_diversity_demodulator *self, const cm_diversity_code *code)
{
    const cm_diversity_code *as_sent = code;
    const cm_complex *received[ANTENNAS], *gains[ANTENNAS];
    for (int a = 0; a < ANTENNAS; a++) {
        received[a] = self->received[a];
        gains[a] = self->gains[a];
    }
    for (size_t group = 0; group < self->schedule.groups; group += RUN_GROUPS) {
        const size_t first = group * GROUP,
                     count = CM_MIN(self->schedule.words - first, (size_t)RUN_GROUPS * GROUP);
        for (size_t sender = 0; sender < code->antennas; sender++)
            for (int a = 0; a < self->antennas; a++)
                fetch_run(self, a, sender, group);
        uint8_t labels[RUN_GROUPS * GROUP];
        cm_diversity_detect(self->detector, as_sent, received, gains, count, labels);
        if (!group) {
            as_sent = code_as_sent(self, code, labels, count);
            if (as_sent != code)
                cm_diversity_detect(self->detector, as_sent, received, gains, count, labels);
        }
        for (size_t w = 0; w < count; w++) {
            cm_bits_append(self->bits, (first + w) * code->bits, labels[w]);
            measure_word(self, as_sent->words[labels[w]], w);
        }
    }
}

static const cm_diversity_code *code_of(cm_diversity_demodulator *self,
                                        const cm_burst_header *header)
{
    const unsigned number = cm_diversity_unpack_mode(header->mode).code;
    if (number && number <= DIVERSITY_NAMED_CODES &&
        (number != self->named.number || header->antennas != self->named.antennas))
        cm_diversity_code_numbered(number, (int)header->antennas, &self->named, NULL);
    const cm_diversity_code *code = number ? &self->named : &self->own;
    if (!code->antennas || code->antennas != header->antennas)
        return NULL;
    return !number || code->number == number ? code : NULL;
}

cm_status cm_diversity_demodulate(cm_diversity_demodulator *self, const cm_burst *burst,
                                  const cm_complex *const *samples, uint8_t *payload,
                                  const cm_burst_quality **quality)
{
    const cm_burst_header *header = &burst->header;
    const cm_diversity_mode mode = cm_diversity_unpack_mode(header->mode);
    const cm_diversity_code *code = code_of(self, header);
    if (!cm_burst_is_of(burst, CM_BURST_DIVERSITY) || !code || !mode.buffer_symbols)
        return CM_EFORMAT;
    self->schedule = cm_diversity_schedule_of(code, mode, header->bytes);
    if (header->symbols != cm_diversity_symbols(&self->schedule))
        return CM_EFORMAT;

    self->signal = self->error = 0;
    self->quality.point_count = 0;
    self->quality.clock_offset_ppm =
        cm_sample_symbols(&self->retimer, burst, samples, self->antennas, self->symbols);
    decide(self, code);
    memcpy(payload, self->bits, header->bytes);
    self->quality.mer_db = cm_clamp((float)(10 * log10(self->signal / self->error)), -30, 100);
    *quality = &self->quality;
    return CM_OK;
}
