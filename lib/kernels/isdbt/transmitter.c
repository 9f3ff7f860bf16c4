// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/isdbt_transmitter.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>

static const float DATA_RMS = 0.24f; // the stronger pilots bring it to 0.25

struct cm_isdbt_transmitter {
    cm_isdbt_encoder *encoder;
    cm_isdbt_framer *framer;
    cm_ofdm_modulator *modulator;
    _Alignas(64) cm_complex cells[CM_ISDBT_MAX_CELLS];
    cm_complex carriers[CM_ISDBT_MAX_CARRIERS];
};

cm_status cm_isdbt_transmitter_create(const cm_isdbt_settings *settings,
                                      cm_isdbt_transmitter **transmitter, cm_error *error)
{
    cm_isdbt_transmitter *self = cm_alloc(1, sizeof *self);
    cm_status status =
        self ? cm_isdbt_encoder_create(settings, &self->encoder, error) : cm_out_of_memory(error);
    if (status == CM_OK)
        status = cm_isdbt_framer_create(settings, &self->framer, error);
    if (status == CM_OK) {
        const cm_ofdm_layout layout = cm_isdbt_shape_of(settings, false).layout;
        const cm_ofdm_modulator_config config = {layout, CM_MIN(layout.prefix_samples / 8, 32),
                                                 DATA_RMS};
        status = cm_ofdm_modulator_create(&config, &self->modulator, error);
    }
    if (status == CM_OK)
        *transmitter = self;
    else
        cm_isdbt_transmitter_destroy(self);
    return status;
}

void cm_isdbt_transmitter_destroy(cm_isdbt_transmitter *self)
{
    if (!self)
        return;
    cm_isdbt_encoder_destroy(self->encoder);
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

bool cm_isdbt_transmitter_has_output(const cm_isdbt_transmitter *self)
{
    return cm_isdbt_encoder_has_output(self->encoder);
}

bool cm_isdbt_transmitter_read(cm_isdbt_transmitter *self, cm_complex *samples)
{
    if (!cm_isdbt_encoder_read(self->encoder, self->cells))
        return false;
    cm_isdbt_framer_run(self->framer, self->cells, self->carriers);
    cm_ofdm_modulator_run(self->modulator, self->carriers, samples);
    return true;
}
