// SPDX-License-Identifier: GPL-3.0-or-later
#include "stepped/codec.h"

#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

cm_status cm_stepped_side_named(const char *name, cm_stepped_side *side, cm_error *error)
{
    static const char *const names[] = {"off", "alternating", "i", "q"};
    for (int i = CM_STEPPED_SIDE_OFF; i <= CM_STEPPED_SIDE_Q; i++) {
        if (strcmp(name, names[i]) == 0) {
            *side = (cm_stepped_side)i;
            return CM_OK;
        }
    }
    return CM_REFUSE(error, "side", "side must be alternating, i, q or off");
}

static cm_status init(cm_stepped_codec *self, cm_stepped_config config, cm_error *error)
{
    if (!config.code.modulus)
        config.code.modulus = config.points == 64 ? 4 : 8;
    if (config.points == 64 && config.code.modulus != 4)
        return CM_REFUSE(error, "modulus", "modulus must be 4 for 64 points");
    if (config.points == 256 && config.code.modulus == 16)
        return CM_REFUSE(error, "modulus", "modulus must be 4 or 8 for 256 points");
    if ((unsigned)config.side > CM_STEPPED_SIDE_Q)
        return CM_REFUSE(error, "side", "side must be alternating, i, q or off");
    cm_status status = cm_lee_create(&config.code, &self->lee, error);
    if (status == CM_OK)
        status = cm_stepped_constellation_init(&self->constellation, config.points, config.square,
                                               (STEPPED_CELLS + config.code.modulus) / 2, error);
    if (status != CM_OK)
        return status;
    self->config = config;
    self->checks = cm_lee_checks(&config.code);
    self->data_points = (size_t)config.code.length - self->checks;
    self->label_bits = 2 * self->constellation.axis_bits;
    self->code_bits = __builtin_ctz((unsigned)config.code.modulus);
    self->side_bits =
        config.side == CM_STEPPED_SIDE_OFF ? 0 : self->constellation.axis_bits - self->code_bits;
    return CM_OK;
}

cm_status cm_stepped_codec_create(const cm_stepped_config *config, cm_stepped_codec **codec,
                                  cm_error *error)
{
    cm_stepped_codec *self = cm_alloc(1, sizeof *self);
    const cm_status status = self ? init(self, *config, error) : cm_out_of_memory(error);
    if (status == CM_OK)
        *codec = self;
    else
        cm_stepped_codec_destroy(self);
    return status;
}

void cm_stepped_codec_destroy(cm_stepped_codec *self)
{
    if (self)
        cm_lee_destroy(self->lee);
    free(self);
}

static size_t labels_of(const cm_stepped_codec *self, size_t bytes)
{
    return (8 * bytes + (size_t)self->label_bits - 1) / (size_t)self->label_bits;
}

static size_t check_slots(const cm_stepped_codec *self, size_t bytes)
{
    return (labels_of(self, bytes) + self->data_points - 1) / self->data_points * self->checks;
}

size_t cm_stepped_group_bytes(const cm_stepped_codec *self)
{
    return CM_STEPPED_GROUP_WORDS * self->data_points * (size_t)self->label_bits / 8;
}

size_t cm_stepped_points(const cm_stepped_codec *self, size_t bytes)
{
    return labels_of(self, bytes) + check_slots(self, bytes);
}

size_t cm_stepped_side_bits(const cm_stepped_codec *self, size_t bytes)
{
    return check_slots(self, bytes) * (size_t)self->side_bits;
}

size_t cm_stepped_bytes(const cm_stepped_codec *self, size_t points)
{
    const size_t length = (size_t)self->config.code.length, rest = points % length;
    const size_t labels = points / length * self->data_points + rest - CM_MIN(rest, self->checks);
    return labels * (size_t)self->label_bits / 8;
}
