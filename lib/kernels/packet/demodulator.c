// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Demodulates a burst of `packet`, one run at a time. A run is up to 128 bytes, and ends with
 * points that bring the decoder's paths together. For the symbols s and the feedback taps b, a
 * point is
 *
 *     s[n] + sum of b[k] s[n - k] + noise.
 *
 * So the equaliser leaves each point with the echoes of those before it, and the path decoder takes
 * them out. The equaliser then learns from the best path's newest points, a block at a time, and
 * the refiner takes the radios' faults out of each whole run.
 *
 * A packet is first decoded with one path wherever the others lag far behind; see path/lone_path.c.
 * If its CRC then fails, it is decoded again with all of them, so that haste loses nothing.
 */
#include "burst/equalizer.h"
#include "burst/head.h"
#include "burst/refiner.h"
#include "burst/timing.h"
#include "core/error.h"
#include "core/memory.h"
#include "packet/format.h"
#include "path/decoder.h"

#include <stdlib.h>
#include <string.h>

enum {
    BEFORE = MMSE_MAX_FEEDBACK,
    MAX_RUN_POINTS = 2 * CM_PACKET_RUN_BYTES + 2 * CM_PACKET_MAX_TERMINATION_POINTS,
    UNSETTLED = 4, // the newest points of the best path change too often to learn from
    MAX_RUN_BLOCKS = MAX_RUN_POINTS / EQUALIZER_BLOCK + 1,
};

/**
 * In noise powers. The first try drops the other paths while all lag the best by more. Less would
 * make that try quicker, and make more packets need the second.
 */
static const float QUICK_LAG = 7;

/** A part of a run, over which the equaliser stood still. */
typedef struct block {
    size_t first, count;
    size_t tap_count;
    cm_complex taps[MMSE_MAX_FEEDBACK];
} block;

struct cm_packet_demodulator {
    cm_head_codec *heads;
    cm_burst_packer *packer; // for the CRC
    cm_equalizer *equalizer;
    cm_rs *outer;
    cm_packet_demodulator_config config;
    cm_path_decoder *decoder;
    uint16_t mode;                               // that it is for
    cm_complex decided[BEFORE + MAX_RUN_POINTS]; // those before the run, and its own
    cm_vector_dsp dsp;
    cm_refiner refiner;
    size_t block_count;
    block blocks[MAX_RUN_BLOCKS];
    cm_complex equalized[MAX_RUN_POINTS];
    uint8_t coded[PACKET_MAX_CODED_BYTES];
    uint8_t checked[CM_BURST_MAX_PAYLOAD_BYTES];
};

/** Each code has a decoder of its own size, so a change of code makes a new one. */
static cm_status choose_decoder(cm_packet_demodulator *self, uint16_t mode, int refinement,
                                cm_error *error)
{
    cm_packet_config packet;
    cm_packet_config_of(mode, &packet);
    cm_path_decoder_destroy(self->decoder);
    self->decoder = NULL;
    self->mode = mode;
    const cm_path_decoder_config config = {.code = packet.code,
                                           .paths = self->config.paths,
                                           .refinement = refinement,
                                           .depth = self->config.depth};
    return cm_path_decoder_create(&config, &self->decoder, error);
}

cm_status cm_packet_demodulator_create(const cm_packet_demodulator_config *config,
                                       cm_packet_demodulator **demodulator, cm_error *error)
{
    cm_packet_demodulator *self = cm_alloc(1, sizeof *self);
    cm_status status =
        self && (self->heads = cm_head_codec_create()) && (self->equalizer = cm_equalizer_create())
            ? cm_packet_outer_create(&self->outer, error)
            : cm_out_of_memory(error);
    if (status == CM_OK)
        status = cm_burst_packer_create(&self->packer, error);
    const int refinement = config->refinement;
    if (status == CM_OK && (refinement < 0 || refinement > 128 || (refinement & (refinement - 1))))
        status =
            CM_REFUSE(error, "refinement", "refinement must be a power of two up to 128, or 0");
    if (status == CM_OK) {
        cm_vector_dsp_init(&self->dsp, cm_simd_detect());
        self->config = *config;
        status = choose_decoder(self, 0, 0, error); // checks the rest
        self->mode = UINT16_MAX;
    }
    if (status == CM_OK)
        *demodulator = self;
    else
        cm_packet_demodulator_destroy(self);
    return status;
}

void cm_packet_demodulator_destroy(cm_packet_demodulator *self)
{
    if (!self)
        return;
    cm_head_codec_destroy(self->heads);
    cm_equalizer_destroy(self->equalizer);
    cm_rs_destroy(self->outer);
    cm_burst_packer_destroy(self->packer);
    cm_path_decoder_destroy(self->decoder);
    free(self);
}

/** What the equaliser makes of some `symbols` within a block. It reads BEFORE others before them.
 */
static void model_block(const cm_packet_demodulator *self, const block *own,
                        const cm_complex *symbols, size_t count, cm_complex *model)
{
    cm_complex backwards[MMSE_MAX_FEEDBACK + 1];
    for (size_t k = 0; k < own->tap_count; k++)
        backwards[k] = own->taps[own->tap_count - 1 - k];
    backwards[own->tap_count] = 1;
    self->dsp.combine(model, symbols - own->tap_count, 1, backwards, own->tap_count + 1, count);
}

static void search_block(cm_packet_demodulator *self, const block *own)
{
    cm_complex *decided = self->decided + BEFORE, guessed[EQUALIZER_BLOCK], model[EQUALIZER_BLOCK];
    const size_t end = own->first + own->count;
    cm_path_decoder_set_taps(self->decoder, own->taps, own->tap_count);
    for (size_t done = own->first, count; done < end; done += count) {
        const size_t revised = CM_MIN(done, (size_t)BEFORE);
        count = cm_refiner_stride(&self->refiner, end - done);
        cm_refiner_anticipate(&self->refiner, self->equalized + done, count, guessed);
        cm_path_decoder_push(self->decoder, guessed, count);
        cm_path_decoder_peek(self->decoder, decided + done - revised, revised + count);
        if (cm_refiner_is_following(&self->refiner)) {
            model_block(self, own, decided + done, count, model);
            cm_refiner_follow(&self->refiner, self->equalized + done, model, count);
        }
    }
}

/** The first search of a run, from whose decisions the equaliser learns as it goes. */
static void equalize_and_search(cm_packet_demodulator *self, size_t bytes, size_t points)
{
    cm_path_decoder_start(self->decoder, bytes, self->decided);
    const cm_parts parts = cm_cut_evenly(points, EQUALIZER_BLOCK);
    self->block_count = parts.count;
    for (size_t number = 0, done = 0; number < parts.count; number++) {
        block *own = &self->blocks[number];
        own->first = done;
        own->count = cm_part_bytes(parts, number);
        own->tap_count = cm_equalizer_feedback(self->equalizer, own->taps);
        cm_equalizer_filter(self->equalizer, self->equalized + done, own->count);
        search_block(self, own);
        done += own->count;
        cm_equalizer_discount(self->equalizer, self->refiner.state.kept.leak);
        cm_equalizer_adapt(self->equalizer, self->decided + BEFORE + own->first,
                           done < points ? own->count - UNSETTLED : own->count);
    }
}

static void search_again(cm_packet_demodulator *self, size_t bytes, const cm_complex *points)
{
    cm_path_decoder_start(self->decoder, bytes, self->decided);
    for (const block *own = self->blocks; own < self->blocks + self->block_count; own++) {
        cm_path_decoder_set_taps(self->decoder, own->taps, own->tap_count);
        cm_path_decoder_push(self->decoder, points + own->first, own->count);
    }
}

static void add_echoes(const cm_packet_demodulator *self, const cm_complex *symbols,
                       cm_complex *model)
{
    for (const block *own = self->blocks; own < self->blocks + self->block_count; own++)
        model_block(self, own, symbols + own->first, own->count, model + own->first);
}

/** Searches again for as long as the radios' faults stand out and the decisions change. */
static void refine(cm_packet_demodulator *self, size_t bytes, size_t points)
{
    cm_complex *decided = self->decided + BEFORE, scratch[BEFORE + MAX_RUN_POINTS];
    cm_complex model[MAX_RUN_POINTS], mirrored[MAX_RUN_POINTS], refined[MAX_RUN_POINTS];
    const cm_refiner_input input = {
        .points = self->equalized, .model = model, .mirrored = mirrored, .count = points};
    cm_path_decoder_peek(self->decoder, decided, points);
    add_echoes(self, decided, model);
    for (int pass = 0; pass < REFINER_MAX_PASSES; pass++) {
        for (size_t n = 0; n < BEFORE + points; n++)
            scratch[n] = conjf(self->decided[n]);
        add_echoes(self, scratch + BEFORE, mirrored);
        if (!cm_refiner_run(&self->refiner, &input, refined))
            break;
        search_again(self, bytes, refined);
        cm_path_decoder_peek(self->decoder, scratch, points);
        if (!cm_take_changes(decided, scratch, points))
            break;
        add_echoes(self, decided, model);
    }
    cm_refiner_advance(&self->refiner);
    cm_equalizer_record(self->equalizer, refined, model, decided, points);
}

static void decode_run(cm_packet_demodulator *self, size_t bytes, size_t points, uint8_t *out)
{
    equalize_and_search(self, bytes, points);
    refine(self, bytes, points);
    cm_path_decoder_finish(self->decoder, out);
    memmove(self->decided, self->decided + points, BEFORE * sizeof *self->decided);
}

/** Returns whether it has dropped paths that it could have kept. */
static bool decode_payload(cm_packet_demodulator *self, const cm_burst *burst,
                           const cm_packet_config *config, const cm_complex *samples, float lag,
                           uint8_t *payload)
{
    const cm_burst_header *header = &burst->header;
    cm_complex head[CM_BURST_HEAD_SYMBOLS];
    cm_head_encode(self->heads, header, 0, head);
    memcpy(self->decided, head + CM_BURST_HEAD_SYMBOLS - BEFORE, BEFORE * sizeof *head);
    cm_equalizer_start(self->equalizer, &burst->channel, true, samples);
    cm_refiner_start_burst(&self->refiner);
    const bool prunes =
        cm_path_decoder_prune(self->decoder, lag * cm_equalizer_noise(self->equalizer));
    const cm_parts runs = cm_packet_runs(config, header->bytes);
    uint8_t *out = config->reed_solomon ? self->coded : payload;
    for (size_t run = 0; run < runs.count; run++) {
        const size_t bytes = cm_part_bytes(runs, run);
        decode_run(self, bytes, cm_path_run_points(&config->code, bytes), out);
        out += bytes;
    }
    cm_burst_quality *measured = cm_equalizer_quality(self->equalizer);
    measured->corrections = measured->correctable = 0;
    if (config->reed_solomon) {
        measured->corrections =
            cm_packet_outer_decode(self->outer, self->coded, header->bytes,
                                   header->mode & PACKET_MODE_INTERLEAVED, payload);
        measured->correctable = runs.bytes;
    }
    return prunes;
}

static bool is_intact(cm_packet_demodulator *self, const cm_burst_header *header,
                      const uint8_t *payload)
{
    cm_piece piece;
    memcpy(self->checked, payload, header->bytes);
    return cm_burst_unpack(self->packer, header, self->checked, &piece);
}

cm_status cm_packet_demodulate(cm_packet_demodulator *self, const cm_burst *burst,
                               const cm_complex *samples, uint8_t *payload,
                               const cm_burst_quality **quality)
{
    const cm_burst_header *header = &burst->header;
    cm_packet_config config;
    if (!cm_burst_is_of(burst, CM_BURST_PACKET) || header->antennas != 1 ||
        !cm_packet_config_of(header->mode, &config) ||
        header->symbols != cm_packet_symbols(&config, header->bytes))
        return CM_EFORMAT;
    if ((header->mode != self->mode || !self->decoder) &&
        choose_decoder(self, header->mode, self->config.refinement, NULL) != CM_OK &&
        choose_decoder(self, header->mode, 0, NULL) != CM_OK)
        return CM_ENOMEM;

    const cm_refiner_state before = self->refiner.state;
    if (decode_payload(self, burst, &config, samples, QUICK_LAG, payload) &&
        !is_intact(self, header, payload)) {
        self->refiner.state = before;
        decode_payload(self, burst, &config, samples, 0, payload);
    }
    *quality = cm_equalizer_quality(self->equalizer);
    return CM_OK;
}
