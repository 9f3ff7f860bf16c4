// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/memory.h"
#include "stepped/codec.h"
#include "stepped/mode.h"
#include "stepped/side_link.h"

#include <stdlib.h>

struct cm_stepped_encoder {
    cm_stepped_codec *codec;
    cm_side_tables tables;
    cm_side_sender sender;
};

cm_status cm_stepped_encoder_create(const cm_stepped_config *config, cm_stepped_encoder **encoder,
                                    cm_error *error)
{
    cm_stepped_encoder *self = cm_alloc(1, sizeof *self);
    const cm_status status =
        self ? cm_stepped_codec_create(config, &self->codec, error) : cm_out_of_memory(error);
    if (status != CM_OK) {
        free(self);
        return status;
    }
    cm_side_tables_init(&self->tables);
    *encoder = self;
    return CM_OK;
}

void cm_stepped_encoder_destroy(cm_stepped_encoder *self)
{
    if (self)
        cm_stepped_codec_destroy(self->codec);
    free(self);
}

cm_status cm_stepped_encoder_set_config(cm_stepped_encoder *self, const cm_stepped_config *config,
                                        cm_error *error)
{
    cm_stepped_codec *codec;
    const cm_status status = cm_stepped_codec_create(config, &codec, error);
    if (status != CM_OK)
        return status;
    cm_stepped_codec_destroy(self->codec);
    self->codec = codec;
    return CM_OK;
}

bool cm_stepped_encoder_has_room(const cm_stepped_encoder *self)
{
    return cm_side_has_room(&self->sender);
}

cm_status cm_stepped_encoder_queue(cm_stepped_encoder *self, const uint8_t *message, size_t bytes,
                                   cm_error *error)
{
    if (!cm_stepped_side_bits(self->codec, 1))
        return CM_REFUSE(error, "side", "there is no side channel with side off or strength 0");
    if (bytes < 1 || bytes > CM_STEPPED_MAX_MESSAGE_BYTES)
        return CM_REFUSE(error, "message", "a side message must have 1 to %d bytes",
                         CM_STEPPED_MAX_MESSAGE_BYTES);
    if (!cm_side_has_room(&self->sender))
        return CM_REFUSE(error, "message", "the side channel's queue is full");
    cm_side_queue(&self->sender, &self->tables, message, bytes);
    return CM_OK;
}

void cm_stepped_describe(const cm_stepped_encoder *self, cm_burst_header *header)
{
    header->system = CM_BURST_STEPPED;
    header->mode = cm_stepped_mode_of(&self->codec->config);
    header->antennas = 1;
    header->symbols = cm_stepped_points(self->codec, header->bytes);
}

void cm_stepped_encode(cm_stepped_encoder *self, const cm_burst_header *header,
                       const uint8_t *payload, cm_complex *symbols)
{
    for (size_t group = 0, done = 0; done < header->bytes; group++) {
        const size_t bytes = CM_MIN(cm_stepped_group_bytes(self->codec), header->bytes - done);
        uint8_t side[STEPPED_GROUP_SIDE_BYTES] = {0};
        cm_side_send(&self->sender, side, cm_stepped_side_bits(self->codec, bytes));
        cm_side_scramble(&self->tables, header->sequence, group, side);
        cm_stepped_codec_encode(self->codec, payload + done, bytes, side, symbols);
        symbols += cm_stepped_points(self->codec, bytes);
        done += bytes;
    }
}
