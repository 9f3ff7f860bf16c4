// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/extent.h"
#include "burst/head.h"
#include "burst/pulse.h"
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/vector.h"

#include <stdlib.h>
#include <string.h>

enum { HEAD = CM_BURST_HEAD_SYMBOLS, MEMORY = CM_BURST_PULSE_SYMBOLS, RUN = 256 };
static const float RMS = 0.25f;

struct cm_burst_modulator {
    cm_vector_dsp dsp;
    cm_head_codec *codec;
    size_t sps;
    float phases[CM_BURST_MAX_SPS][MEMORY + 1]; // of the pulse, backwards in time
    cm_complex heads[CM_BURST_MAX_ANTENNAS][HEAD];
};

cm_status cm_burst_modulator_create(int sps, cm_burst_modulator **modulator, cm_error *error)
{
    if (sps < 2 || sps > CM_BURST_MAX_SPS)
        return CM_REFUSE(error, "sps", "sps must be 2 to %d", CM_BURST_MAX_SPS);
    cm_burst_modulator *self = cm_alloc(1, sizeof *self);
    if (!self || !(self->codec = cm_head_codec_create())) {
        free(self);
        return cm_out_of_memory(error);
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    self->sps = (size_t)sps;
    float pulse[MEMORY * CM_BURST_MAX_SPS + 1];
    cm_burst_pulse(sps, pulse);
    for (int i = 0; i <= MEMORY * sps; i++)
        self->phases[i % sps][MEMORY - i / sps] = RMS * pulse[i];
    *modulator = self;
    return CM_OK;
}

void cm_burst_modulator_destroy(cm_burst_modulator *self)
{
    if (self)
        cm_head_codec_destroy(self->codec);
    free(self);
}

size_t cm_burst_length(const cm_burst_header *header)
{
    return header->antennas * cm_burst_head_spacing(header) + header->symbols + MEMORY;
}

/** Copies what a part of the burst, of `length` symbols from `start` on, has in the window. */
static void place(cm_complex *window, size_t first, size_t count, const cm_complex *part,
                  size_t start, size_t length)
{
    const size_t from = CM_MAX(first, start), end = CM_MIN(first + count, start + length);
    if (from < end)
        memcpy(window + (from - first), part + (from - start), (end - from) * sizeof *part);
}

static void shape(const cm_burst_modulator *self, const cm_complex *symbols, size_t count,
                  cm_complex *restrict samples)
{
    const size_t sps = self->sps;
    cm_complex shaped[2][RUN];
    for (size_t phase = 0; phase < sps; phase += 2) { // two at a time, which halves the stores
        const size_t at = CM_MIN(phase, sps - 2);
        for (size_t i = 0; i < 2; i++)
            self->dsp.filter(shaped[i], symbols, self->phases[at + i], MEMORY + 1, count);
        for (size_t i = 0; i < count; i++) {
            memcpy(&samples[i * sps + at], &shaped[0][i], sizeof *samples);
            memcpy(&samples[i * sps + at + 1], &shaped[1][i], sizeof *samples);
        }
    }
}

void cm_burst_modulate(cm_burst_modulator *self, const cm_burst_header *header, unsigned antenna,
                       const cm_complex *payload, size_t first, size_t count, cm_complex *samples)
{
    const bool all = antenna >= CM_BURST_ALL_ANTENNAS;
    const unsigned first_head = all ? 0 : antenna;
    const unsigned end_head = all ? CM_MIN(header->antennas, CM_BURST_MAX_ANTENNAS) : antenna + 1;
    const size_t spacing = cm_burst_head_spacing(header);
    for (unsigned head = first_head; head < end_head; head++)
        if (first < MEMORY + (head + 1) * spacing)
            cm_head_encode(self->codec, header, head, self->heads[head]);
    for (size_t done = 0; done < count; done += RUN, samples += RUN * self->sps) {
        const size_t run = CM_MIN((size_t)RUN, count - done);
        cm_complex symbols[MEMORY + RUN] = {0};
        for (unsigned head = first_head; head < end_head; head++)
            place(symbols, first + done, MEMORY + run, self->heads[head], MEMORY + head * spacing,
                  HEAD);
        place(symbols, first + done, MEMORY + run, payload, MEMORY + header->antennas * spacing,
              header->symbols);
        shape(self, symbols, run, samples);
    }
}
