// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/head.h"
#include "burst/pulse.h"
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/vector.h"

#include <stdlib.h>

enum { HEAD = CM_BURST_HEAD_SYMBOLS, MEMORY = CM_BURST_PULSE_SYMBOLS, RUN = 256 };
static const float RMS = 0.25f;

struct cm_burst_modulator {
    cm_vector_dsp dsp;
    cm_head_codec *codec;
    size_t sps;
    float phases[CM_BURST_MAX_SPS][MEMORY + 1]; // of the pulse, backwards in time
    cm_complex head[HEAD];
};

cm_status cm_burst_modulator_create(int sps, cm_burst_modulator **modulator, cm_error *error)
{
    if (sps < 2 || sps > CM_BURST_MAX_SPS)
        return CM_INVALID(error, "sps must be 2 to %d", CM_BURST_MAX_SPS);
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
    return header->antennas * HEAD + header->symbols + MEMORY;
}

void cm_burst_modulate(cm_burst_modulator *self, const cm_burst_header *header, unsigned antenna,
                       const cm_complex *payload, size_t first, size_t count, cm_complex *samples)
{
    if (first < (antenna + 1) * HEAD + MEMORY)
        cm_head_encode(self->codec, header, antenna, self->head);
    for (size_t done = 0; done < count; done += RUN, samples += RUN * self->sps) {
        const size_t run = CM_MIN((size_t)RUN, count - done);
        cm_complex symbols[MEMORY + RUN], shaped[RUN];
        for (size_t i = 0; i < MEMORY + run; i++) {
            // Before either part, these wrap around to beyond its end.
            const size_t in_head = first + done + i - MEMORY - antenna * HEAD;
            const size_t in_payload = first + done + i - MEMORY - header->antennas * HEAD;
            symbols[i] = in_payload < header->symbols ? payload[in_payload]
                         : in_head < HEAD             ? self->head[in_head]
                                                      : 0;
        }
        for (size_t phase = 0; phase < self->sps; phase++) {
            self->dsp.filter(shaped, symbols, self->phases[phase], MEMORY + 1, run);
            for (size_t i = 0; i < run; i++)
                samples[i * self->sps + phase] = shaped[i];
        }
    }
}
