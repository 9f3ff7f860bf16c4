// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/crc32.h"
#include "core/error.h"
#include "core/memory.h"
#include "link/profiles.h"
#include "stream/splitter.h"

#include <stdlib.h>
#include <string.h>

enum { STREAMS = CM_LINK_STREAMS };

struct cm_link_packer {
    cm_crc32_tables crc;
    cm_splitter *splitters[STREAMS];
    cm_link_layout layout; // of the frame being filled
    cm_link_layout wanted;
    double frames_per_second;
    bool live;
    bool prompt;            // a frame takes what is there, and does not wait to be full
    unsigned trailing;      // frames to send after the last data, before a prompt signal pauses
    bool finished[STREAMS]; // the input
    bool ended[STREAMS];    // the last piece has gone
    unsigned unflushed;     // frames until the last data has left the time interleaver
    cm_link_service last;
    uint8_t payload[CM_LINK_MAX_FRAME_BYTES];
};

static void apply_layout(cm_link_packer *self)
{
    self->layout = self->wanted;
    const cm_link_shape shape = cm_link_shape_of(&self->layout);
    for (int stream = 0; stream < STREAMS; stream++) {
        if (self->ended[stream])
            continue;
        cm_splitter_resize(self->splitters[stream], shape.bytes[stream]);
        cm_splitter_set_bit_rate(self->splitters[stream],
                                 8 * (double)shape.bytes[stream] * self->frames_per_second);
    }
}

static cm_status check(const cm_link_config *config, cm_error *error)
{
    const bool needs_rate =
        config->live || config->datagrams[0] || config->datagrams[1] || config->sample_rate != 0;
    if (needs_rate && !(config->sample_rate >= 1 && config->sample_rate <= 1e12))
        return CM_REFUSE(error, "sample_rate", "sample_rate must be 1 to 1e12");
    return cm_link_layout_check(&config->layout, error);
}

static cm_status create_splitter(cm_link_packer *self, const cm_link_config *config, int stream,
                                 cm_error *error)
{
    const bool used = stream == 0 || config->layout.second_sixths;
    const cm_splitter_config splitter = {
        .piece_bytes = CM_LINK_MAX_FRAME_BYTES,
        .transport_stream = used && config->transport_stream[stream],
        .datagrams = used && config->datagrams[stream],
        .live = self->prompt,
        .stream_seed = config->stream_seed,
        .bit_rate = used ? 8 * CM_LINK_MAX_FRAME_BYTES * self->frames_per_second : 0};
    const cm_status status = cm_splitter_create_with(&splitter, &self->splitters[stream], error);
    if (status == CM_OK)
        cm_splitter_pad_pieces(self->splitters[stream]);
    return status;
}

cm_status cm_link_packer_create(const cm_link_config *config, cm_link_packer **packer,
                                cm_error *error)
{
    cm_status status = check(config, error);
    if (status != CM_OK)
        return status;
    cm_link_packer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->frames_per_second = config->sample_rate / CM_LINK_FRAME_SAMPLES;
    self->live = config->live;
    self->prompt = config->live || config->datagrams[0] ||
                   (config->layout.second_sixths && config->datagrams[1]);
    for (int stream = 0; stream < STREAMS && status == CM_OK; stream++)
        status = create_splitter(self, config, stream, error);
    if (status != CM_OK) {
        cm_link_packer_destroy(self);
        return status;
    }
    cm_crc32_init(&self->crc);
    self->wanted = config->layout;
    self->ended[1] = self->last.parts[1].idle = !config->layout.second_sixths;
    self->last.counter = LINK_COUNTER_MASK;
    cm_link_packer_set_user_bytes(self, config->user_bytes);
    apply_layout(self);
    *packer = self;
    return CM_OK;
}

void cm_link_packer_destroy(cm_link_packer *self)
{
    for (int stream = 0; self && stream < STREAMS; stream++)
        cm_splitter_destroy(self->splitters[stream]);
    free(self);
}

static bool takes_input(const cm_link_packer *self, unsigned stream)
{
    return self->prompt ? stream < STREAMS && !self->ended[stream]
                        : cm_link_packer_is_hungry(self, stream);
}

size_t cm_link_packer_write(cm_link_packer *self, unsigned stream, const uint8_t *bytes,
                            size_t count)
{
    return takes_input(self, stream) ? cm_splitter_write(self->splitters[stream], bytes, count) : 0;
}

void cm_link_packer_finish(cm_link_packer *self, unsigned stream)
{
    if (!takes_input(self, stream))
        return;
    cm_splitter_finish(self->splitters[stream]);
    self->finished[stream] = true;
}

bool cm_link_packer_is_hungry(const cm_link_packer *self, unsigned stream)
{
    return !self->prompt && stream < STREAMS && !self->ended[stream] &&
           !cm_splitter_has_output(self->splitters[stream]);
}

cm_status cm_link_packer_set_profile(cm_link_packer *self, unsigned stream, const char *name,
                                     cm_error *error)
{
    if (stream > (self->layout.second_sixths > 0))
        return CM_REFUSE(error, "stream", "there is no stream %u", stream + 1);
    const cm_status status = cm_link_layout_set_profile(&self->wanted, stream, name, error);
    if (!cm_splitter_filled_bytes(self->splitters[0]) &&
        !cm_splitter_filled_bytes(self->splitters[1]))
        apply_layout(self);
    return status;
}

void cm_link_packer_set_user_bytes(cm_link_packer *self, const uint8_t *user_bytes)
{
    memcpy(self->last.user_bytes, user_bytes, CM_LINK_USER_BYTES);
}

static bool must_flush(const cm_link_packer *self)
{
    return self->unflushed && ((self->ended[0] && self->ended[1]) ||
                               !cm_link_interleaves_alike(&self->layout, &self->last.layout));
}

/** Whether the stream has data, or its end, to send. */
static bool has_news(const cm_link_packer *self, int stream)
{
    return !self->ended[stream] &&
           (self->finished[stream] || cm_splitter_holds_data(self->splitters[stream]));
}

bool cm_link_packer_has_ended(const cm_link_packer *self)
{
    return self->ended[0] && self->ended[1] && !self->unflushed;
}

bool cm_link_packer_has_output(const cm_link_packer *self)
{
    if (must_flush(self))
        return true;
    if (cm_link_packer_has_ended(self))
        return false;
    if (self->prompt)
        return self->live || self->trailing || has_news(self, 0) || has_news(self, 1);
    return !cm_link_packer_is_hungry(self, 0) && !cm_link_packer_is_hungry(self, 1);
}

const cm_splitter_status *cm_link_packer_get_status(const cm_link_packer *self, unsigned stream)
{
    return stream < STREAMS ? cm_splitter_get_status(self->splitters[stream]) : NULL;
}

static void fill_part(cm_link_packer *self, int stream, bool idle, uint8_t *payload, size_t bytes)
{
    cm_link_part *part = &self->last.parts[stream];
    part->idle = idle;
    if (idle) {
        part->piece.offset += part->piece.length;
        part->piece.length = 0;
        memset(payload, 0, bytes);
    } else {
        if (self->prompt)
            cm_splitter_flush(self->splitters[stream]);
        memcpy(payload, cm_splitter_read(self->splitters[stream], &part->piece), bytes);
        self->ended[stream] = part->piece.last;
    }
    part->has_crc = true;
    part->crc = cm_crc32(&self->crc, payload, part->piece.length);
}

const uint8_t *cm_link_packer_read(cm_link_packer *self, cm_link_service *service)
{
    if (!cm_link_packer_has_output(self))
        return NULL;
    const bool flushing = must_flush(self);
    // One frame more than the time interleaver needs pushes the last through the receiver's
    // filters.
    if (has_news(self, 0) || has_news(self, 1))
        self->trailing = self->layout.interleave_frames + 1;
    else if (self->trailing)
        self->trailing--;
    if (!flushing)
        self->last.layout = self->layout;
    const cm_link_shape shape = cm_link_shape_of(&self->last.layout);
    for (int stream = 0; stream < STREAMS; stream++)
        fill_part(self, stream, flushing || self->ended[stream],
                  self->payload + stream * shape.bytes[0], shape.bytes[stream]);
    self->last.parts[1].piece.stream_id = self->last.parts[0].piece.stream_id;
    self->last.counter = (self->last.counter + 1) & LINK_COUNTER_MASK;
    self->unflushed = flushing ? self->unflushed - 1 : self->layout.interleave_frames;
    if (!flushing)
        apply_layout(self);
    *service = self->last;
    return self->payload;
}
