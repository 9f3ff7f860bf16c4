// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "link/patterns.h"
#include "link/profiles.h"
#include "ofdm/layout.h"

#include <stdlib.h>

enum { ANTENNAS = CM_LINK_MAX_ANTENNAS, DEPTH = CM_LINK_MAX_INTERLEAVE_FRAMES + 1 };

struct cm_link_transmitter {
    cm_link_packer *packer;
    cm_link_encoder *encoder;
    cm_link_framer *framer;
    cm_ofdm_modulator *modulators[ANTENNAS];
    unsigned antennas;
    bool boost;
    uint64_t frames;
    float clip_ratios[DEPTH]; // that the latest frames bear, by their numbers
    size_t place;             // of the next symbol in its frame
    _Alignas(64) cm_link_symbol points;
    cm_link_symbol carriers[ANTENNAS][CM_LINK_HEAD_SYMBOLS];
};

cm_status cm_link_transmitter_create(const cm_link_config *config,
                                     cm_link_transmitter **transmitter, cm_error *error)
{
    cm_link_transmitter *self = cm_alloc(1, sizeof *self);
    cm_status status =
        self ? cm_link_packer_create(config, &self->packer, error) : cm_out_of_memory(error);
    if (status == CM_OK)
        status = cm_link_encoder_create(&self->encoder, error);
    if (status == CM_OK)
        status = cm_link_framer_create(&self->framer, error);
    const cm_ofdm_modulator_config modulator = {
        .layout = LINK_LAYOUT,
        .taper_samples = CM_LINK_TAPER_SAMPLES,
        .rms = 0.25f,
        .clip_ratio = config->boost ? 1 : 0}; // each frame sets its own
    for (unsigned a = 0; status == CM_OK && a < config->layout.antennas; a++)
        status = cm_ofdm_modulator_create(&modulator, &self->modulators[a], error);
    if (status != CM_OK) {
        cm_link_transmitter_destroy(self);
        return status;
    }
    self->antennas = config->layout.antennas;
    self->boost = config->boost;
    *transmitter = self;
    return CM_OK;
}

void cm_link_transmitter_destroy(cm_link_transmitter *self)
{
    if (!self)
        return;
    cm_link_packer_destroy(self->packer);
    cm_link_encoder_destroy(self->encoder);
    cm_link_framer_destroy(self->framer);
    for (int a = 0; a < ANTENNAS; a++)
        cm_ofdm_modulator_destroy(self->modulators[a]);
    free(self);
}

cm_link_packer *cm_link_transmitter_input(cm_link_transmitter *self)
{
    return self->packer;
}

bool cm_link_transmitter_has_output(const cm_link_transmitter *self)
{
    return self->place || cm_link_packer_has_output(self->packer);
}

/** A frame also has points of those before it in the time interleaver, and must spare them. */
static void choose_clip_ratio(cm_link_transmitter *self, const cm_link_layout *layout)
{
    self->clip_ratios[++self->frames % DEPTH] = cm_link_clip_ratio(layout);
    float ratio = 0;
    for (unsigned age = 0; age <= layout->interleave_frames; age++)
        ratio = fmaxf(ratio, self->clip_ratios[(self->frames + DEPTH - age) % DEPTH]);
    for (unsigned a = 0; a < self->antennas; a++)
        cm_ofdm_modulator_set_clip_ratio(self->modulators[a], ratio);
}

bool cm_link_transmitter_read(cm_link_transmitter *self, cm_complex *const *samples)
{
    cm_complex *const carriers[ANTENNAS] = {self->carriers[0][0], self->carriers[1][0]};
    if (!self->place) {
        cm_link_service service;
        const uint8_t *payload = cm_link_packer_read(self->packer, &service);
        if (!payload)
            return false;
        if (self->boost)
            choose_clip_ratio(self, &service.layout);
        cm_link_encoder_start(self->encoder, &service.layout, payload);
        cm_link_framer_head(self->framer, &service, carriers);
    }
    const bool in_head = self->place < CM_LINK_HEAD_SYMBOLS;
    if (!in_head) {
        cm_link_encoder_symbol(self->encoder, self->points);
        cm_link_framer_symbol(self->framer, self->points, carriers);
    }
    for (unsigned a = 0; a < self->antennas; a++)
        cm_ofdm_modulator_run(self->modulators[a], self->carriers[a][in_head ? self->place : 0],
                              samples[a]);
    self->place = (self->place + 1) % CM_LINK_FRAME_SYMBOLS;
    return true;
}
