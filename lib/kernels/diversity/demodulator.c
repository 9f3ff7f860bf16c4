// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/bits.h"
#include "core/error.h"
#include "core/memory.h"
#include "diversity/format.h"
#include "diversity/sampler.h"

#include <stdlib.h>

enum {
    ANTENNAS = CM_BURST_MAX_ANTENNAS,
    GROUP = DIVERSITY_GROUP_WORDS,
    RUN_GROUPS = 5,
    REACH_PILOTS = 12, // on each side: the fit adds 6% to the noise, and follows Doppler to 5e-4 of
                       // the symbol rate
};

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
    cm_burst_quality quality;
    uint8_t bits[CM_BURST_MAX_PAYLOAD_BYTES + 16];
};

cm_status cm_diversity_demodulator_create(int receive_antennas, const cm_diversity_code *own,
                                          cm_diversity_demodulator **demodulator, cm_error *error)
{
    cm_diversity_demodulator *self = cm_alloc(1, sizeof *self);
    cm_status status = self ? cm_diversity_detector_create(receive_antennas, &self->detector, error)
                            : cm_out_of_memory(error);
    // calloc() leaves the pages that only the longest bursts need untouched.
    for (int a = 0; status == CM_OK && a < receive_antennas; a++)
        if (!(self->symbols[a] = calloc(CM_BURST_MAX_SYMBOLS, sizeof(cm_complex))))
            status = cm_out_of_memory(error);
    if (status != CM_OK) {
        cm_diversity_demodulator_destroy(self);
        return status;
    }
    cm_retimer_init(&self->retimer, BURST_RETIMER_TAPS);
    self->antennas = receive_antennas;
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

/** Writes one group's symbols from one sender, and their gains from a line through the pilots
 * around them. */
static void fetch_group(cm_diversity_demodulator *self, size_t sender, size_t group,
                        size_t first_word)
{
    const cm_diversity_schedule *schedule = &self->schedule;
    const double middle = (double)cm_diversity_time(
        schedule, sender, CM_MIN(group * DIVERSITY_PILOT_SPACING + GROUP / 2, schedule->slots - 1));
    float w = 0, wx = 0, wxx = 0;
    cm_complex wy[ANTENNAS] = {0}, wxy[ANTENNAS] = {0};
    for (size_t pilot = group + 1 - CM_MIN(group + 1, REACH_PILOTS);
         pilot <= CM_MIN(group + REACH_PILOTS, schedule->groups); pilot++) {
        const size_t time =
            cm_diversity_time(schedule, sender, cm_diversity_pilot_slot(schedule, pilot));
        const float x = (float)((double)time - middle),
                    weight = REACH_PILOTS - fabsf((float)pilot - (float)group - 0.5f);
        w += weight;
        wx += weight * x;
        wxx += weight * (x * x + 1000); // the 1000 steadies the slope in a short burst
        for (int a = 0; a < self->antennas; a++) {
            const cm_complex y = self->symbols[a][time] * (weight * cm_diversity_pilot(pilot));
            wy[a] += y;
            wxy[a] += y * x;
        }
    }
    const float scale = 1 / (w * wxx - wx * wx);
    for (size_t word = group * GROUP; word < CM_MIN((group + 1) * GROUP, schedule->words); word++) {
        const size_t time = cm_diversity_time(schedule, sender, cm_diversity_word_slot(word)),
                     at = (word - first_word) * schedule->antennas + sender;
        const float x = (float)((double)time - middle);
        for (int a = 0; a < self->antennas; a++) {
            self->received[a][at] = self->symbols[a][time];
            self->gains[a][at] = (wy[a] * (wxx - wx * x) + wxy[a] * (w * x - wx)) * scale;
        }
    }
}

/** A word's point in the plot is its first symbol, as all paths together show it. */
static void measure_word(cm_diversity_demodulator *self, const cm_complex *word, size_t number)
{
    cm_complex product = 0;
    float power = 1e-20f;
    for (int a = 0; a < self->antennas; a++) {
        for (size_t i = 0, at = number * self->schedule.antennas; i < self->schedule.antennas;
             i++, at++) {
            const cm_complex expected = self->gains[a][at] * word[i];
            product += self->received[a][at] * conjf(expected);
            power += cm_power(expected);
            self->error += cm_power(self->received[a][at] - expected);
        }
    }
    self->signal += power;
    if (self->quality.point_count < CM_BURST_PLOT_POINTS)
        self->quality.points[self->quality.point_count++] = word[0] * product / power;
}

static void decide(cm_diversity_demodulator *self, const cm_diversity_code *code)
{
    const cm_complex *received[ANTENNAS], *gains[ANTENNAS];
    for (int a = 0; a < ANTENNAS; a++) {
        received[a] = self->received[a];
        gains[a] = self->gains[a];
    }
    for (size_t group = 0; group < self->schedule.groups; group += RUN_GROUPS) {
        const size_t first = group * GROUP,
                     count = CM_MIN(self->schedule.words - first, (size_t)RUN_GROUPS * GROUP);
        for (size_t sender = 0; sender < code->antennas; sender++)
            for (size_t g = group; g * GROUP < first + count; g++)
                fetch_group(self, sender, g, first);
        uint8_t labels[RUN_GROUPS * GROUP];
        cm_diversity_detect(self->detector, code, received, gains, count, labels);
        for (size_t w = 0; w < count; w++) {
            cm_bits_append(self->bits, (first + w) * code->bits, labels[w]);
            measure_word(self, code->words[labels[w]], w);
        }
    }
}

static const cm_diversity_code *code_of(cm_diversity_demodulator *self,
                                        const cm_burst_header *header)
{
    const unsigned number = header->mode % DIVERSITY_MODE_CODES;
    if (number && number <= DIVERSITY_NAMED_CODES &&
        (number != self->named.number || header->antennas != self->named.antennas))
        cm_diversity_code_numbered(number, (int)header->antennas, &self->named, NULL);
    const cm_diversity_code *code = number ? &self->named : &self->own;
    return code->antennas && code->antennas == header->antennas &&
                   (!number || code->number == number)
               ? code
               : NULL;
}

cm_status cm_diversity_demodulate(cm_diversity_demodulator *self, const cm_burst *burst,
                                  const cm_complex *const *samples, uint8_t *payload,
                                  const cm_burst_quality **quality)
{
    const cm_burst_header *header = &burst->header;
    const size_t buffer_symbols = header->mode / DIVERSITY_MODE_CODES;
    const cm_diversity_code *code = code_of(self, header);
    if (!cm_burst_is_of(burst, CM_BURST_DIVERSITY) || !code || buffer_symbols < 1 ||
        buffer_symbols > CM_DIVERSITY_MAX_BUFFER_SYMBOLS)
        return CM_EFORMAT;
    self->schedule = cm_diversity_schedule_of(code, buffer_symbols, header->bytes);
    if (header->symbols != code->antennas * self->schedule.slots)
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
