// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/differential.h>
#include <codedmod/link.h>

#include "core/error.h"
#include "core/memory.h"
#include "core/vector.h"
#include "link/service.h"

#include <stdlib.h>
#include <string.h>

struct cm_link_framer {
    cm_vector_dsp dsp;
    cm_link_patterns patterns;
    cm_link_service_codec *service_codec;
    cm_differential *differential;
    uint32_t turn_state;
};

cm_status cm_link_framer_create(cm_link_framer **framer, cm_error *error)
{
    cm_link_framer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->service_codec = cm_link_service_codec_create();
    if (!self->service_codec ||
        cm_differential_create(CM_LINK_CARRIERS, &self->differential, NULL) != CM_OK) {
        cm_link_framer_destroy(self);
        return cm_out_of_memory(error);
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    cm_link_patterns_init(&self->patterns);
    *framer = self;
    return CM_OK;
}

void cm_link_framer_destroy(cm_link_framer *self)
{
    if (!self)
        return;
    cm_link_service_codec_destroy(self->service_codec);
    cm_differential_destroy(self->differential);
    free(self);
}

void cm_link_framer_head(cm_link_framer *self, const cm_link_service *service, cm_complex *carriers)
{
    cm_link_symbol *head = (cm_link_symbol *)carriers;
    memcpy(head, self->patterns.head, LINK_SERVICE * sizeof *head);
    self->turn_state = cm_link_service_encode(self->service_codec, service, head + LINK_SERVICE);
    for (int s = LINK_SERVICE; s < CM_LINK_HEAD_SYMBOLS; s++)
        self->dsp.multiply(head[s], head[s], self->patterns.head[s], CM_LINK_CARRIERS);
    cm_differential_reset(self->differential, head[CM_LINK_HEAD_SYMBOLS - 1]);
}

void cm_link_framer_symbol(cm_link_framer *self, const cm_complex *points, cm_complex *carriers)
{
    self->dsp.multiply(carriers, points, cm_link_next_turns(&self->patterns, &self->turn_state),
                       CM_LINK_CARRIERS);
    cm_differential_encode(self->differential, carriers, carriers);
}
