// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/differential.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/products.h"
#include "link/alamouti.h"
#include "link/pilots.h"
#include "link/service.h"

#include <stdlib.h>
#include <string.h>

enum { CARRIERS = CM_LINK_CARRIERS };

struct cm_link_framer {
    cm_link_patterns patterns;
    cm_link_pilots pilots;
    cm_link_service_codec *service_codec;
    cm_differential *differential;
    bool is_differential;
    bool two_antennas;
    size_t symbol;
    uint32_t turn_state;
    cm_link_symbol delay; // the second antenna's cyclic one
};

cm_status cm_link_framer_create(cm_link_framer **framer, cm_error *error)
{
    cm_link_framer *self = cm_alloc(1, sizeof *self);
    if (!self || !(self->service_codec = cm_link_service_codec_create()) ||
        cm_differential_create(CARRIERS, &self->differential, NULL) != CM_OK) {
        cm_link_framer_destroy(self);
        return cm_out_of_memory(error);
    }
    cm_link_patterns_init(&self->patterns);
    cm_link_pilots_init(&self->pilots);
    for (int c = 0; c < CARRIERS; c++)
        self->delay[c] = (cm_complex)cexp(-2 * M_PI * I * LINK_CYCLIC_DELAY_SAMPLES *
                                          cm_link_bin(c) / CM_LINK_FFT_SIZE);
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

void cm_link_framer_head(cm_link_framer *self, const cm_link_service *service,
                         cm_complex *const *carriers)
{
    cm_link_symbol *head = (cm_link_symbol *)carriers[0];
    self->is_differential = cm_link_shape_of(&service->layout).differential;
    self->two_antennas = service->layout.antennas == 2;
    self->symbol = 0;
    memcpy(head, self->patterns.head, LINK_SERVICE * sizeof *head);
    self->turn_state = cm_link_service_encode(self->service_codec, service, head + LINK_SERVICE);
    for (int s = LINK_SERVICE; s < CM_LINK_HEAD_SYMBOLS; s++)
        cm_multiply(head[s], head[s], self->patterns.head[s], CARRIERS);
    cm_differential_reset(self->differential, head[CM_LINK_HEAD_SYMBOLS - 1]);
    for (size_t s = 0; self->two_antennas && s < CM_LINK_HEAD_SYMBOLS; s++)
        cm_multiply(carriers[1] + s * CARRIERS, head[s], self->delay, CARRIERS);
}

/** Two antennas send the pilots in turn, each at twice the power. */
static void place_points(const cm_link_framer *self, size_t symbol, int sender,
                         const cm_complex *points, const cm_complex *turns, cm_complex *carriers)
{
    const float pilot = sender == LINK_ONLY_SENDER ? 1 : (float)M_SQRT2;
    for (int i = 0; i < LINK_PILOTS; i++)
        carriers[cm_link_pilot_carrier(cm_link_pilot_column(&self->pilots, symbol, i))] =
            cm_link_pilot_is_from(&self->pilots, symbol, i, sender) ? pilot : 0;
    cm_link_copy_data(&self->pilots, symbol, true, sizeof *points, points, carriers);
    cm_multiply(carriers, carriers, turns, CARRIERS);
}

void cm_link_framer_symbol(cm_link_framer *self, const cm_complex *points,
                           cm_complex *const *carriers)
{
    const cm_complex *turns = cm_link_next_turns(&self->patterns, &self->turn_state);
    const size_t symbol = self->symbol++ % CM_LINK_PAYLOAD_SYMBOLS;
    cm_complex *first = carriers[0];
    if (self->is_differential) {
        cm_multiply(first, points, turns, CARRIERS);
        cm_differential_encode(self->differential, first, first);
        if (self->two_antennas)
            cm_multiply(carriers[1], first, self->delay, CARRIERS);
    } else if (self->two_antennas) {
        cm_complex second[LINK_COHERENT_POINTS];
        cm_alamouti_encode(points, second);
        place_points(self, symbol, 0, points, turns, first);
        place_points(self, symbol, 1, second, turns, carriers[1]);
    } else {
        place_points(self, symbol, LINK_ONLY_SENDER, points, turns, first);
    }
}
