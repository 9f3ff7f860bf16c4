// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Demodulates a burst of `stepped`, one group of words at a time.
 *
 * 1. A linear equaliser starts from the head's channel. Dense constellations bear hardly any error
 *    of phase or timing, so it is first aligned on the head's last symbols.
 * 2. It filters 32 points at a time. Each is sliced to the nearest point of the constellation, and
 *    the equaliser learns from those decisions, without waiting for the code.
 * 3. The refiner fits the radios' faults to the group's decisions, and takes them out. The points
 *    are sliced again, and this repeats while decisions change.
 * 4. The codec corrects the steps that are still wrong, and gives the data and the side channel's
 *    bits.
 */
#include "burst/equalizer.h"
#include "burst/head.h"
#include "burst/refiner.h"
#include "burst/timing.h"
#include "core/error.h"
#include "core/memory.h"
#include "stepped/codec.h"
#include "stepped/mode.h"
#include "stepped/side_link.h"

#include <stdlib.h>

_Static_assert((int)STEPPED_GROUP_POINTS <= (int)REFINER_MAX_POINTS, "a group is one stretch");

struct cm_stepped_demodulator {
    cm_head_codec *heads;
    cm_equalizer *equalizer;
    cm_stepped_codec *codec;
    cm_side_tables tables;
    cm_side_receiver side;
    cm_stepped_demodulator_status status;
    cm_refiner refiner;
    cm_complex equalized[STEPPED_GROUP_POINTS];
    cm_complex decided[STEPPED_GROUP_POINTS];
    cm_complex scratch[STEPPED_GROUP_POINTS];
    cm_complex points[STEPPED_GROUP_POINTS]; // refined
};

cm_status cm_stepped_demodulator_create(const cm_stepped_listener *listener,
                                        cm_stepped_demodulator **demodulator, cm_error *error)
{
    cm_stepped_demodulator *self = cm_alloc(1, sizeof *self);
    if (!self || !(self->heads = cm_head_codec_create()) ||
        !(self->equalizer = cm_equalizer_create())) {
        cm_stepped_demodulator_destroy(self);
        return cm_out_of_memory(error);
    }
    cm_side_tables_init(&self->tables);
    if (listener)
        self->side.listener = *listener;
    *demodulator = self;
    return CM_OK;
}

void cm_stepped_demodulator_destroy(cm_stepped_demodulator *self)
{
    if (!self)
        return;
    cm_head_codec_destroy(self->heads);
    cm_equalizer_destroy(self->equalizer);
    cm_stepped_codec_destroy(self->codec);
    free(self);
}

static cm_status choose_codec(cm_stepped_demodulator *self, uint16_t mode)
{
    if (self->codec && mode == cm_stepped_mode_of(&self->codec->config))
        return CM_OK;
    const cm_stepped_config config = cm_stepped_config_of(mode);
    cm_stepped_codec_destroy(self->codec);
    self->codec = NULL;
    const cm_status status = cm_stepped_codec_create(&config, &self->codec, NULL);
    return status == CM_EINVAL ? CM_EFORMAT : status;
}

/** Check slots are points of the constellation too, so one slicer serves all. */
static void decide_first(cm_stepped_demodulator *self, size_t first, size_t end)
{
    const cm_stepped_constellation *constellation = &self->codec->constellation;
    for (size_t done = first, count; done < end; done += count) {
        count = cm_refiner_stride(&self->refiner, end - done);
        cm_refiner_anticipate(&self->refiner, self->equalized + done, count, self->scratch);
        cm_stepped_convert(constellation, constellation, self->scratch, count,
                           self->decided + done);
        if (cm_refiner_is_following(&self->refiner))
            cm_refiner_follow(&self->refiner, self->equalized + done, self->decided + done, count);
    }
}

static void equalize(cm_stepped_demodulator *self, size_t count)
{
    for (size_t done = 0; done < count; done += EQUALIZER_BLOCK) {
        const size_t block = CM_MIN((size_t)EQUALIZER_BLOCK, count - done);
        cm_equalizer_filter(self->equalizer, self->equalized + done, block);
        decide_first(self, done, done + block);
        cm_equalizer_discount(self->equalizer, self->refiner.state.kept.leak);
        cm_equalizer_adapt(self->equalizer, self->decided + done, block);
    }
}

static void refine(cm_stepped_demodulator *self, size_t count)
{
    const cm_stepped_constellation *constellation = &self->codec->constellation;
    const cm_refiner_input input = {.points = self->equalized,
                                    .model = self->decided,
                                    .mirrored = self->scratch,
                                    .count = count};
    for (int pass = 0; pass < REFINER_MAX_PASSES; pass++) {
        for (size_t n = 0; n < count; n++)
            self->scratch[n] = conjf(self->decided[n]);
        if (!cm_refiner_run(&self->refiner, &input, self->points))
            break;
        cm_stepped_convert(constellation, constellation, self->points, count, self->scratch);
        if (!cm_take_changes(self->decided, self->scratch, count))
            break;
    }
    cm_refiner_advance(&self->refiner);
    cm_equalizer_record(self->equalizer, self->points, self->decided, self->decided, count);
}

cm_status cm_stepped_demodulate(cm_stepped_demodulator *self, const cm_burst *burst,
                                const cm_complex *samples, uint8_t *payload,
                                const cm_burst_quality **quality)
{
    const cm_burst_header *header = &burst->header;
    if (!cm_burst_is_of(burst, CM_BURST_STEPPED) || header->antennas != 1)
        return CM_EFORMAT;
    const cm_status status = choose_codec(self, header->mode);
    if (status != CM_OK)
        return status;
    const cm_stepped_codec *codec = self->codec;
    if (header->symbols != cm_stepped_points(codec, header->bytes))
        return CM_EFORMAT;

    cm_complex head[CM_BURST_HEAD_SYMBOLS];
    cm_head_encode(self->heads, header, 0, head);
    cm_equalizer_start(self->equalizer, &burst->channel, false, samples);
    cm_equalizer_align(self->equalizer, head);
    cm_refiner_start_burst(&self->refiner);
    const uint64_t corrections_before = self->status.counts.corrections;
    for (size_t group = 0, done = 0; done < header->bytes; group++) {
        const size_t bytes = CM_MIN(cm_stepped_group_bytes(codec), header->bytes - done);
        uint8_t side[STEPPED_GROUP_SIDE_BYTES] = {0};
        equalize(self, cm_stepped_points(codec, bytes));
        refine(self, cm_stepped_points(codec, bytes));
        cm_stepped_codec_decode(codec, self->points, bytes, payload + done, side,
                                &self->status.counts);
        cm_side_scramble(&self->tables, header->sequence, group, side);
        cm_side_receive(&self->side, &self->tables, side, cm_stepped_side_bits(codec, bytes));
        done += bytes;
    }
    self->status.config = codec->config;
    self->status.side_messages_good = self->side.good;
    self->status.side_messages_failed = self->side.failed;
    cm_burst_quality *measured = cm_equalizer_quality(self->equalizer);
    measured->corrections = self->status.counts.corrections - corrections_before;
    measured->correctable = codec->config.code.strength ? 2 * header->symbols : 0;
    *quality = measured;
    return CM_OK;
}

const cm_stepped_demodulator_status *
cm_stepped_demodulator_get_status(const cm_stepped_demodulator *self)
{
    return &self->status;
}
