// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/isdbt_transmitter.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "isdbt/broadcast_stream.h"
#include "isdbt/framer.h"

#include <stdlib.h>

static const float DATA_RMS = 0.24f; // the stronger pilots bring it to 0.25

/** Over the data's level. It leaves a MER above 35 dB. */
static const float BOOST_CLIP_RATIO = 2.66f;

/** The encoder makes a frame's last two symbols from the slots of the next. */
enum { SYMBOLS_FROM_OWN_SLOTS = CM_ISDBT_FRAME_SYMBOLS - 2 };

struct cm_isdbt_transmitter {
    cm_isdbt_encoder *encoder;
    cm_isdbt_encoder *successor; // with new settings, for the next frame
    cm_isdbt_framer *framer;
    cm_ofdm_modulator *modulator;
    bool finished;
    size_t slot;    // the next to be written, in its frame
    unsigned index; // of the next symbol
    cm_isdbt_frame_plan plan;
    _Alignas(64) cm_complex cells[CM_ISDBT_MAX_CELLS];
    cm_complex carriers[CM_ISDBT_MAX_CARRIERS];
};

static cm_status create(const cm_isdbt_settings *settings, float clip_ratio,
                        cm_isdbt_transmitter **transmitter, cm_error *error)
{
    cm_isdbt_transmitter *self = cm_alloc(1, sizeof *self);
    cm_status status =
        self ? cm_isdbt_encoder_create(settings, &self->encoder, error) : cm_out_of_memory(error);
    if (status == CM_OK)
        status = cm_isdbt_framer_create(settings, &self->framer, error);
    if (status == CM_OK) {
        cm_isdbt_plan_init(&self->plan, settings);
        const cm_ofdm_layout layout = self->plan.shape.layout;
        const cm_ofdm_modulator_config config = {.layout = layout,
                                                 .taper_samples =
                                                     CM_MIN(layout.prefix_samples / 8, 32),
                                                 .rms = DATA_RMS,
                                                 .clip_ratio = clip_ratio};
        status = cm_ofdm_modulator_create(&config, &self->modulator, error);
    }
    if (status == CM_OK)
        *transmitter = self;
    else
        cm_isdbt_transmitter_destroy(self);
    return status;
}

cm_status cm_isdbt_transmitter_create(const cm_isdbt_settings *settings,
                                      cm_isdbt_transmitter **transmitter, cm_error *error)
{
    return create(settings, 0, transmitter, error);
}

cm_status cm_isdbt_transmitter_create_boosted(const cm_isdbt_settings *settings,
                                              cm_isdbt_transmitter **transmitter, cm_error *error)
{
    return create(settings, BOOST_CLIP_RATIO, transmitter, error);
}

void cm_isdbt_transmitter_destroy(cm_isdbt_transmitter *self)
{
    if (!self)
        return;
    cm_isdbt_encoder_destroy(self->encoder);
    cm_isdbt_encoder_destroy(self->successor);
    cm_isdbt_framer_destroy(self->framer);
    cm_ofdm_modulator_destroy(self->modulator);
    free(self);
}

cm_isdbt_encoder *cm_isdbt_transmitter_input(cm_isdbt_transmitter *self)
{
    return self->encoder;
}

cm_isdbt_framer *cm_isdbt_transmitter_framer(cm_isdbt_transmitter *self)
{
    return self->framer;
}

size_t cm_isdbt_transmitter_write(cm_isdbt_transmitter *self, const uint8_t *slots, size_t count)
{
    const size_t taken = cm_isdbt_encoder_write(self->encoder, slots, count);
    for (size_t i = 0; i < taken; i++) {
        if (self->plan.order[self->slot] == CM_ISDBT_NO_LAYER)
            cm_isdbt_plan_see(&self->plan, slots + i * CM_ISDBT_PACKET_BYTES);
        self->slot = (self->slot + 1) % self->plan.shape.slots;
    }
    return taken;
}

void cm_isdbt_transmitter_finish(cm_isdbt_transmitter *self)
{
    self->finished = true;
    cm_isdbt_encoder_finish(self->encoder);
    if (self->successor)
        cm_isdbt_encoder_finish(self->successor);
}

bool cm_isdbt_transmitter_has_output(const cm_isdbt_transmitter *self)
{
    return cm_isdbt_encoder_has_output(self->encoder);
}

/** A change that would fall into the last flush is called off, so that no packet is lost. */
static void plan_next_frame(cm_isdbt_transmitter *self)
{
    cm_isdbt_frame_plan *plan = &self->plan;
    const cm_isdbt_settings before = plan->tmcc.current;
    const bool changes = cm_isdbt_plan_next_frame(plan);
    if (changes && !self->finished &&
        cm_isdbt_encoder_create(&plan->tmcc.current, &self->successor, NULL) == CM_OK) {
        cm_isdbt_encoder_finish(self->encoder);
    } else if (changes) {
        plan->tmcc.current = plan->tmcc.next = before;
        plan->tmcc.countdown = TMCC_NO_COUNTDOWN;
    }
    if (plan->informed)
        cm_isdbt_framer_follow(self->framer, &plan->tmcc);
}

static void count_symbol(cm_isdbt_transmitter *self)
{
    self->index = (self->index + 1) % CM_ISDBT_FRAME_SYMBOLS;
    if (self->index == SYMBOLS_FROM_OWN_SLOTS)
        plan_next_frame(self);
    if (self->index == 0 && self->successor) {
        cm_isdbt_encoder_destroy(self->encoder);
        self->encoder = self->successor;
        self->successor = NULL;
    }
}

bool cm_isdbt_transmitter_read(cm_isdbt_transmitter *self, cm_complex *samples)
{
    if (!cm_isdbt_encoder_read(self->encoder, self->cells))
        return false;
    cm_isdbt_framer_run(self->framer, self->cells, self->carriers);
    cm_ofdm_modulator_run(self->modulator, self->carriers, samples);
    count_symbol(self);
    return true;
}
