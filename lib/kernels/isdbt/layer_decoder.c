// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * One layer's soft bits to its packets, which undoes the transmitter's concatenated code (ARIB
 * STD-B31):
 *
 *     Viterbi decoder > byte deinterleaver > descrambler and RS(204, 188), in outer_code.c
 *
 * The Viterbi decoder's errors come in bursts. The deinterleaver, of 12 branches, spreads them over
 * 12 Reed-Solomon words, each of which can then correct its share. No sync byte is searched for: a
 * frame holds a whole number of packets, so the symbol's place in the frame says where each 204
 * bytes, a unit, begin.
 *
 * After a start, the time deinterleaver gives rubbish until it has filled. `filled_at` is the
 * number of the first packet that it does not touch, and failures before that are dropped and not
 * counted.
 */
#include "isdbt/layer_decoder.h"

#include "isdbt/shape.h"

#include <stdlib.h>
#include <string.h>

enum {
    WORD = CM_ISDBT_WORD_BYTES,
    LONGEST_TIME_DELAY = 95, // in symbols, for each unit of the layer's interleaving
    OTHER_DELAY_SYMBOLS = 3, // the bit interleaver's and DQPSK's
};

bool cm_isdbt_layer_init(cm_isdbt_layer_decoder *self)
{
    return cm_viterbi_create("1/2", &self->viterbi, NULL) == CM_OK &&
           cm_error_counter_init(&self->error_counter) &&
           cm_delay_lines_init(&self->byte_lines, ISDBT_BYTE_DELAY, 16 * WORD);
}

void cm_isdbt_layer_release(cm_isdbt_layer_decoder *self)
{
    cm_viterbi_destroy(self->viterbi);
    cm_error_counter_release(&self->error_counter);
    free(self->byte_lines.memory);
}

void cm_isdbt_layer_reset(cm_isdbt_layer_decoder *self, const cm_isdbt_layer *layer,
                          const cm_isdbt_layer_shape *shape, unsigned first_symbol)
{
    cm_viterbi_reset(self->viterbi, cm_isdbt_code_rate_name(layer->code_rate), NULL);
    cm_error_counter_reset(&self->error_counter, cm_isdbt_code_rate_name(layer->code_rate));
    cm_delay_lines_reset(&self->byte_lines, ISDBT_BRANCHES, ISDBT_BYTE_DELAY, -WORD);
    // A symbol carries as many bytes as a frame carries packets.
    const size_t first_byte = first_symbol * shape->packets;
    const size_t filling_symbols = LONGEST_TIME_DELAY * layer->interleaving + OTHER_DELAY_SYMBOLS;
    self->frame_packets = shape->packets;
    self->oldest = self->end = first_byte / WORD;
    self->unit_bytes = first_byte % WORD;
    self->filled_at = (first_byte + filling_symbols * shape->packets + ISDBT_BYTE_DELAY) / WORD + 1;
    self->starting = true;
    memset(self->unit, 0, WORD);
}

/**
 * Packets that fail because the receiver has just begun are no loss. The signal may have begun
 * later than the receiver, so the first good packet has half a frame more to come.
 */
static void decode_unit(cm_isdbt_layer_decoder *self, cm_isdbt_outer_code *code)
{
    const size_t at = self->end % ISDBT_WAITING_PACKETS;
    cm_delay_lines_run(&self->byte_lines, self->unit, self->unit, WORD);
    const int corrections =
        cm_isdbt_outer_decode(code, self->end % self->frame_packets, self->unit, self->packets[at]);
    self->corrections[at] = (int8_t)corrections;
    const bool failed = corrections < 0;
    if (self->end >= self->filled_at + (failed ? self->frame_packets / 2 : 0))
        self->starting = false;
    self->end++;
    if (self->starting && failed)
        self->oldest = self->end;
}

static void count_errors(cm_isdbt_layer_decoder *self, const uint8_t *bytes, size_t count)
{
    const cm_error_count errors = cm_error_counter_compare(&self->error_counter, bytes, count);
    if (self->starting)
        return;
    self->errors.bits += errors.bits;
    self->errors.half_errors += errors.half_errors;
}

static void drain(cm_isdbt_layer_decoder *self, cm_isdbt_outer_code *code)
{
    while (cm_viterbi_has_output(self->viterbi)) {
        uint8_t *bytes = self->unit + self->unit_bytes;
        const size_t count = cm_viterbi_read(self->viterbi, bytes, WORD - self->unit_bytes);
        count_errors(self, bytes, count);
        self->unit_bytes += count;
        if (self->unit_bytes == WORD) {
            decode_unit(self, code);
            self->unit_bytes = 0;
        }
    }
}

void cm_isdbt_layer_write(cm_isdbt_layer_decoder *self, cm_isdbt_outer_code *code,
                          const int8_t *soft, size_t count)
{
    for (size_t done = 0; done < count;) {
        const size_t taken = cm_viterbi_write(self->viterbi, soft + done, count - done);
        cm_error_counter_write(&self->error_counter, soft + done, taken);
        done += taken;
        drain(self, code);
    }
}

void cm_isdbt_layer_finish(cm_isdbt_layer_decoder *self, cm_isdbt_outer_code *code)
{
    cm_viterbi_finish(self->viterbi);
    drain(self, code);
    self->starting = false;
}

int cm_isdbt_layer_take(cm_isdbt_layer_decoder *self, uint8_t *packet)
{
    const size_t at = self->oldest++ % ISDBT_WAITING_PACKETS;
    memcpy(packet, self->packets[at], CM_ISDBT_PACKET_BYTES);
    return self->corrections[at];
}
