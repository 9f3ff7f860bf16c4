// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/memory.h"
#include "interleaver/gather.h"
#include "link/blocks.h"
#include "scrambler/sequence.h"

#include <stdlib.h>
#include <string.h>

/* In the time interleaver a point is its place in a palette that holds the points of all profiles.
 */
enum { WORD_BITS = 9, ROOM = LINK_MAX_BLOCK_POINTS + CM_LINK_CARRIERS + 8 };

struct cm_link_encoder {
    cm_multilevel *codecs[LINK_PROFILES];
    cm_time_interleaver *time;
    cm_link_layout layout;
    cm_link_shape shape;
    size_t next_block;
    size_t first, end; // the points, or words, that wait for a symbol
    uint16_t palette_start[LINK_PROFILES];
    cm_complex palette[1 << WORD_BITS];
    int32_t source[CM_LINK_CARRIERS]; // of each place after the frequency interleaver
    cm_complex points[ROOM];
    uint16_t words[ROOM];
    uint8_t labels[ROOM];
    uint8_t sequence[CM_LINK_MAX_FRAME_BYTES];
    uint8_t payload[CM_LINK_MAX_FRAME_BYTES];
};

cm_status cm_link_encoder_create(cm_link_encoder **encoder, cm_error *error)
{
    cm_link_encoder *self = cm_alloc(1, sizeof *self);
    if (!self || cm_link_codecs_create(self->codecs, NULL) != CM_OK ||
        cm_link_time_create(WORD_BITS, &self->time, NULL) != CM_OK) {
        cm_link_encoder_destroy(self);
        return cm_out_of_memory(error);
    }
    for (size_t profile = 0, start = 0, count = 0; profile < LINK_PROFILES;
         profile++, start += count) {
        const cm_complex *points = cm_multilevel_constellation(self->codecs[profile], &count);
        memcpy(self->palette + start, points, count * sizeof *points);
        self->palette_start[profile] = (uint16_t)start;
    }
    cm_scrambler_sequence(self->sequence, sizeof self->sequence);
    *encoder = self;
    return CM_OK;
}

void cm_link_encoder_destroy(cm_link_encoder *self)
{
    if (!self)
        return;
    cm_link_codecs_destroy(self->codecs);
    cm_time_interleaver_destroy(self->time);
    free(self);
}

void cm_link_encoder_start(cm_link_encoder *self, const cm_link_layout *layout,
                           const uint8_t *payload)
{
    const bool alike = self->layout.antennas && cm_link_interleaves_alike(layout, &self->layout);
    self->layout = *layout;
    self->shape = cm_link_shape_of(layout);
    self->next_block = self->first = self->end = 0;
    cm_link_scramble(self->payload, payload, self->sequence,
                     self->shape.bytes[0] + self->shape.bytes[1]);
    if (alike)
        return;
    int32_t permutation[CM_LINK_CARRIERS];
    cm_link_permutation(self->shape.symbol_points, permutation);
    for (size_t i = 0; i < self->shape.symbol_points; i++)
        self->source[permutation[i]] = (int32_t)i;
    cm_link_time_reset(self->time, layout,
                       false); // the framer's turns whiten its first, equal points
}

static void encode_block(cm_link_encoder *self)
{
    const cm_link_block block = cm_link_block_at(&self->layout, &self->shape, self->next_block++);
    const uint8_t *bytes = self->payload + block.payload_offset;
    self->end -= self->first;
    if (self->layout.interleave_frames) {
        memmove(self->words, self->words + self->first, self->end * sizeof *self->words);
        cm_multilevel_encode_labels(self->codecs[block.profile], bytes, self->labels);
        for (size_t i = 0; i < block.points; i++)
            self->words[self->end + i] = self->palette_start[block.profile] + self->labels[i];
    } else {
        memmove(self->points, self->points + self->first, self->end * sizeof *self->points);
        cm_multilevel_encode(self->codecs[block.profile], bytes, self->points + self->end);
    }
    self->first = 0;
    self->end += block.points;
}

void cm_link_encoder_symbol(cm_link_encoder *self, cm_complex *points)
{
    const size_t count = self->shape.symbol_points;
    if (self->end - self->first < count)
        encode_block(self);
    if (self->layout.interleave_frames) {
        uint16_t *words = self->words + self->first;
        cm_time_interleaver_run(self->time, words, words);
        for (size_t i = 0; i < count; i++)
            points[i] = self->palette[words[self->source[i]]];
    } else {
        cm_gather(self->source, count, sizeof *points, self->points + self->first, points);
    }
    self->first += count;
}
