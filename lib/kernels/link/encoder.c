// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/error.h"
#include "core/memory.h"
#include "interleaver/gather.h"
#include "link/blocks.h"
#include "scrambler/sequence.h"

#include <stdlib.h>
#include <string.h>

/* In the time interleaver a point is a word: its profile's number, and below that its label. */
enum { LABEL_BITS = 8, WORD_BITS = 16, ROOM = LINK_MAX_BLOCK_POINTS + CM_LINK_CARRIERS + 8 };

struct cm_link_encoder {
    cm_link_codecs codecs;
    cm_time_interleaver *time;
    cm_link_layout layout;
    cm_link_shape shape;
    size_t next_block;
    size_t first, end; // the points, or words, that wait for a symbol
    const cm_complex *constellations[CM_LINK_OWN_PROFILE + 1]; // by the profile's number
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
    cm_status status = self ? cm_link_codecs_init(&self->codecs, error) : cm_out_of_memory(error);
    if (status == CM_OK)
        status = cm_link_time_create(WORD_BITS, &self->time, error);
    if (status != CM_OK) {
        cm_link_encoder_destroy(self);
        return status;
    }
    cm_scrambler_sequence(self->sequence, sizeof self->sequence);
    *encoder = self;
    return CM_OK;
}

void cm_link_encoder_destroy(cm_link_encoder *self)
{
    if (!self)
        return;
    cm_link_codecs_release(&self->codecs);
    cm_time_interleaver_destroy(self->time);
    free(self);
}

static void start_interleavers(cm_link_encoder *self)
{
    int32_t permutation[CM_LINK_CARRIERS];
    cm_link_permutation(self->shape.symbol_points, permutation);
    for (size_t i = 0; i < self->shape.symbol_points; i++)
        self->source[permutation[i]] = (int32_t)i;
    // The framer's turns whiten the first points, which are all equal.
    cm_link_time_reset(self->time, &self->layout, false);
}

cm_status cm_link_encoder_start(cm_link_encoder *self, const cm_link_layout *layout,
                                const uint8_t *payload)
{
    const bool alike = self->layout.antennas && cm_link_interleaves_alike(layout, &self->layout);
    const cm_status status = cm_link_codecs_prepare(&self->codecs, layout, NULL);
    size_t count;
    for (int i = 0; i <= CM_LINK_OWN_PROFILE; i++)
        if (self->codecs.of[i])
            self->constellations[i] = cm_multilevel_constellation(self->codecs.of[i], &count);
    self->layout = *layout;
    self->shape = cm_link_shape_of(layout);
    self->first = self->end = 0;
    self->next_block = status == CM_OK ? 0 : CM_LINK_MAX_BLOCKS;
    cm_link_scramble(self->payload, payload, self->sequence,
                     self->shape.bytes[0] + self->shape.bytes[1]);
    if (!alike)
        start_interleavers(self);
    return status;
}

static void encode_block(cm_link_encoder *self)
{
    const cm_link_block block = cm_link_block_at(&self->layout, &self->shape, self->next_block++);
    cm_multilevel *codec = self->codecs.of[block.profile];
    const size_t word_points = cm_multilevel_block_points(codec);
    const uint8_t *bytes = self->payload + block.payload_offset;
    for (size_t done = 0; done < block.points; done += word_points) {
        if (self->layout.interleave_frames) {
            cm_multilevel_encode_labels(codec, bytes, self->labels);
            for (size_t i = 0; i < word_points; i++)
                self->words[self->end + i] =
                    (uint16_t)(block.profile << LABEL_BITS | self->labels[i]);
        } else {
            cm_multilevel_encode(codec, bytes, self->points + self->end);
        }
        bytes += cm_multilevel_block_bytes(codec);
        self->end += word_points;
    }
}

/** Adds the next block to the waiting points, or after the last block, a symbol of filler. */
static void refill(cm_link_encoder *self)
{
    self->end -= self->first;
    if (self->layout.interleave_frames)
        memmove(self->words, self->words + self->first, self->end * sizeof *self->words);
    else
        memmove(self->points, self->points + self->first, self->end * sizeof *self->points);
    self->first = 0;
    if (self->next_block < self->shape.blocks[0] + self->shape.blocks[1]) {
        encode_block(self);
        return;
    }
    for (; self->end < self->shape.symbol_points; self->end++) {
        self->words[self->end] = 0;
        self->points[self->end] = self->constellations[0][0];
    }
}

void cm_link_encoder_symbol(cm_link_encoder *self, cm_complex *points)
{
    const size_t count = self->shape.symbol_points;
    if (self->end - self->first < count)
        refill(self);
    if (self->layout.interleave_frames) {
        uint16_t *words = self->words + self->first;
        cm_time_interleaver_run(self->time, words, words);
        for (size_t i = 0; i < count; i++) {
            const unsigned word = words[self->source[i]];
            points[i] = self->constellations[word >> LABEL_BITS][word % (1 << LABEL_BITS)];
        }
    } else {
        cm_gather(self->source, count, sizeof *points, self->points + self->first, points);
    }
    self->first += count;
}
