// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Turns the points of frames into their payloads:
 *
 *     frequency deinterleaver > time deinterleaver, if any > multilevel decoder > descrambler
 *
 * Points gather until a block is complete, which is then decoded and given a verdict.
 *
 * The time interleaver spreads each frame over the D frames after it. So while frame n comes in,
 * frame n - D comes out, and its service data is taken from the history. That works only if every
 * frame goes in. A "run" is the frames that went through one interleaver without a break, and
 * frames count from its start. At each new frame, its counter tells which case holds:
 *
 * - It is the next one: go on.
 * - Up to D frames are missing: erased frames, whose points have the weight 0, go in for them. The
 *   codes can then often fill the holes, even those of a frame whose head was lost.
 * - It is of another run, or the input has ended: D erased frames push out what is left, and a new
 *   run begins.
 *
 * Each erased frame may bring out a finished one. cm_link_decoder_start() then returns false, and
 * goes on from there when it is called again after the read.
 */
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "interleaver/gather.h"
#include "link/blocks.h"
#include "link/deframer.h"
#include "link/history.h"
#include "link/pilots.h"
#include "link/time_deinterleaver.h"
#include "scrambler/sequence.h"

#include <stdlib.h>
#include <string.h>

enum { ROOM = LINK_MAX_BLOCK_POINTS + CM_LINK_CARRIERS };

struct cm_link_decoder {
    cm_link_codecs codecs;
    cm_link_time_deinterleaver time;
    cm_link_history history;
    cm_link_service latest; // no antennas outside a run
    int64_t latest_frame;
    int64_t frame; // being taken in
    size_t symbol_points;
    size_t symbols; // of it so far
    bool decoding;  // it brings out a frame whose service data is known
    bool ready;
    cm_link_shape shape; // of that one
    size_t next_block;
    size_t end; // of the points that wait for the rest of their block
    int32_t permutation[CM_LINK_CARRIERS];
    int32_t beside_pilots[LINK_PILOT_PERIOD][LINK_COHERENT_POINTS]; // the same, in carriers
    _Alignas(64) cm_complex points[ROOM];
    float weights[ROOM];
    uint8_t sequence[CM_LINK_MAX_FRAME_BYTES];
    cm_link_frame output;
    cm_raw_errors raw_errors;
};

static void find_places_beside_pilots(cm_link_decoder *self)
{
    cm_link_pilots pilots;
    int32_t carriers[CM_LINK_CARRIERS], of_point[LINK_COHERENT_POINTS],
        permutation[LINK_COHERENT_POINTS];
    cm_link_pilots_init(&pilots);
    cm_link_permutation(LINK_COHERENT_POINTS, permutation);
    for (int c = 0; c < CM_LINK_CARRIERS; c++)
        carriers[c] = c;
    for (size_t symbol = 0; symbol < LINK_PILOT_PERIOD; symbol++) {
        cm_link_copy_data(&pilots, symbol, false, sizeof *carriers, carriers, of_point);
        cm_gather(permutation, LINK_COHERENT_POINTS, sizeof *of_point, of_point,
                  self->beside_pilots[symbol]);
    }
}

cm_status cm_link_decoder_create(cm_link_decoder **decoder, cm_error *error)
{
    cm_link_decoder *self = cm_alloc(1, sizeof *self);
    cm_status status = self ? cm_link_codecs_init(&self->codecs, error) : cm_out_of_memory(error);
    if (status == CM_OK && !cm_link_time_deinterleaver_init(&self->time))
        status = cm_out_of_memory(error);
    if (status != CM_OK) {
        cm_link_decoder_destroy(self);
        return status;
    }
    cm_scrambler_sequence(self->sequence, sizeof self->sequence);
    self->symbols = CM_LINK_PAYLOAD_SYMBOLS;
    find_places_beside_pilots(self);
    *decoder = self;
    return CM_OK;
}

void cm_link_decoder_destroy(cm_link_decoder *self)
{
    if (!self)
        return;
    cm_link_codecs_release(&self->codecs);
    cm_link_time_deinterleaver_release(&self->time);
    free(self);
}

static bool has_weights(const cm_link_decoder *self)
{
    return !self->shape.differential || self->latest.layout.interleave_frames;
}

/** A block's verdict is the worst of its code words'. */
static cm_verdict decode_words(cm_link_decoder *self, const cm_link_block *block, uint8_t *bytes)
{
    cm_multilevel *codec = self->codecs.of[block->profile];
    cm_verdict worst = CM_CLEAN;
    for (size_t done = 0; done < block->points; done += cm_multilevel_block_points(codec)) {
        const cm_verdict verdict = cm_multilevel_decode(
            codec, self->points + done, has_weights(self) ? self->weights + done : NULL, bytes);
        const cm_raw_errors errors = cm_multilevel_raw_errors(codec);
        self->raw_errors.bits += errors.bits;
        self->raw_errors.bits_corrected += errors.bits_corrected;
        worst = CM_MAX(worst, verdict);
        bytes += cm_multilevel_block_bytes(codec);
    }
    return worst;
}

static void decode_block(cm_link_decoder *self)
{
    if (self->next_block == self->shape.blocks[0] + self->shape.blocks[1]) {
        self->end = 0; // filler
        return;
    }
    const cm_link_service *service = &self->output.service;
    const cm_link_block block = cm_link_block_at(&service->layout, &self->shape, self->next_block);
    if (self->end < block.points)
        return;
    uint8_t *bytes = self->output.payload + block.payload_offset;
    cm_verdict *verdict = &self->output.verdicts[self->next_block++];
    *verdict = CM_FAILED;
    if (block.stream_offset < service->parts[block.stream].piece.length) {
        *verdict = decode_words(self, &block, bytes);
        cm_link_scramble(bytes, bytes, self->sequence + block.payload_offset, block.bytes);
    }
    self->end -= block.points;
    memmove(self->points, self->points + block.points, self->end * sizeof *self->points);
    if (has_weights(self))
        memmove(self->weights, self->weights + block.points, self->end * sizeof *self->weights);
}

/** The symbol lies behind the waiting points. */
static void take_symbol(cm_link_decoder *self)
{
    if (self->latest.layout.interleave_frames)
        cm_link_time_deinterleave(&self->time, self->points + self->end, self->weights + self->end);
    if (self->decoding) {
        self->end += self->symbol_points;
        decode_block(self);
    }
    self->symbols++;
    self->ready = self->symbols == CM_LINK_PAYLOAD_SYMBOLS && self->decoding;
}

void cm_link_decoder_cells(cm_link_decoder *self, const cm_link_cells *cells)
{
    if (self->symbols == CM_LINK_PAYLOAD_SYMBOLS)
        return;
    const int32_t *source = cells->has_pilots
                                ? self->beside_pilots[cells->symbol % LINK_PILOT_PERIOD]
                                : self->permutation;
    if (has_weights(self))
        cm_gather_weighted(source, self->symbol_points, cells->values, cells->weights,
                           self->points + self->end, self->weights + self->end);
    else
        cm_gather(source, self->symbol_points, sizeof(cm_complex), cells->values,
                  self->points + self->end);
    take_symbol(self);
}

void cm_link_decoder_symbol(cm_link_decoder *self, const cm_complex *points, const float *weights)
{
    cm_link_decoder_cells(self, &(cm_link_cells){.values = points, .weights = weights});
}

static void erase_rest(cm_link_decoder *self)
{
    while (self->symbols < CM_LINK_PAYLOAD_SYMBOLS) {
        memset(self->points + self->end, 0, self->symbol_points * sizeof *self->points);
        memset(self->weights + self->end, 0, self->symbol_points * sizeof *self->weights);
        take_symbol(self);
    }
}

static void begin_frame(cm_link_decoder *self, int64_t newest)
{
    self->frame++;
    const int64_t leaving = self->frame - self->latest.layout.interleave_frames;
    self->decoding =
        cm_link_history_get(&self->history, leaving, newest, &self->output.service) &&
        cm_link_codecs_prepare(&self->codecs, &self->output.service.layout, NULL) == CM_OK;
    self->shape =
        cm_link_shape_of(self->decoding ? &self->output.service.layout : &self->latest.layout);
    self->symbols = self->next_block = self->end = 0;
}

static void begin_run(cm_link_decoder *self, const cm_link_service *service)
{
    self->frame = -1;
    self->symbol_points = cm_link_shape_of(&service->layout).symbol_points;
    cm_link_permutation(self->symbol_points, self->permutation);
    if (service->layout.interleave_frames)
        cm_link_time_deinterleaver_reset(&self->time, &service->layout);
}

/** How many frames after the latest this one is, or 0 if it is of another run. */
static unsigned distance_to(const cm_link_decoder *self, const cm_link_service *service)
{
    if (!service || !self->latest.layout.antennas ||
        !cm_link_interleaves_alike(&service->layout, &self->latest.layout) ||
        service->parts[0].piece.stream_id != self->latest.parts[0].piece.stream_id)
        return 0;
    const unsigned distance = (service->counter - self->latest.counter) & LINK_COUNTER_MASK;
    return distance <= service->layout.interleave_frames + 1 ? distance : 0;
}

bool cm_link_decoder_start(cm_link_decoder *self, const cm_link_service *service)
{
    erase_rest(self);
    const unsigned distance = distance_to(self, service);
    const int64_t newest = self->latest_frame + distance;
    for (unsigned step = 1; step <= distance; step++)
        cm_link_history_put(&self->history, self->latest_frame + step,
                            step == distance ? service : NULL);
    // Erased frames take the place of lost ones, or push out what is left of the run.
    const int64_t last_erased =
        distance ? newest - 1 : self->latest_frame + self->latest.layout.interleave_frames;
    while (!self->ready && self->frame < last_erased) {
        begin_frame(self, newest);
        erase_rest(self);
    }
    if (self->ready)
        return false;
    // A new run that follows without a gap has no lost frame before it to look for.
    if (service && !distance)
        self->history.unbroken =
            self->latest.layout.antennas &&
            ((service->counter - self->latest.counter) & LINK_COUNTER_MASK) == 1;
    self->latest = service ? *service : (cm_link_service){0};
    if (!service) {
        self->frame = self->latest_frame = 0;
        return true;
    }
    if (!distance)
        begin_run(self, service);
    self->latest_frame = self->frame + 1;
    cm_link_history_put(&self->history, self->latest_frame, service);
    begin_frame(self, self->latest_frame);
    return true;
}

const cm_link_frame *cm_link_decoder_read(cm_link_decoder *self)
{
    const bool ready = self->ready;
    self->ready = false;
    return ready ? &self->output : NULL;
}

const cm_raw_errors *cm_link_decoder_get_raw_errors(const cm_link_decoder *self)
{
    return &self->raw_errors;
}
