// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/convolutional.h>
#include <codedmod/isdbt_receiver.h>

#include "convolutional/error_counter.h"
#include "interleaver/delay_lines.h"
#include "isdbt/outer_code.h"

/** A layer can be eight frames ahead of another in mode 1, and two of 3024 packets in mode 3. */
enum { ISDBT_WAITING_PACKETS = 12288 };

/** One layer's soft bits to packets. Packets count from the start of the first symbol's frame. */
typedef struct cm_isdbt_layer_decoder {
    cm_viterbi *viterbi;
    cm_delay_lines byte_lines;
    cm_error_count errors; /**< before Viterbi; the caller takes them away */
    cm_error_counter error_counter;
    size_t frame_packets;
    bool starting; /**< the deinterleavers may still be filling, so waiting packets may be withdrawn
                    */
    uint64_t filled_at;
    uint64_t oldest; /**< the waiting packets are those from here to `end` */
    uint64_t end;
    size_t unit_bytes;
    uint8_t unit[CM_ISDBT_WORD_BYTES];
    int8_t corrections[ISDBT_WAITING_PACKETS];
    uint8_t packets[ISDBT_WAITING_PACKETS][CM_ISDBT_PACKET_BYTES];
} cm_isdbt_layer_decoder;

/** False when memory ran out. Either way, and on a zeroed struct, `_release` is safe. */
bool cm_isdbt_layer_init(cm_isdbt_layer_decoder *decoder);
void cm_isdbt_layer_release(cm_isdbt_layer_decoder *decoder);

void cm_isdbt_layer_reset(cm_isdbt_layer_decoder *decoder, const cm_isdbt_layer *layer,
                          const cm_isdbt_layer_shape *shape, unsigned first_symbol);
void cm_isdbt_layer_write(cm_isdbt_layer_decoder *decoder, cm_isdbt_outer_code *code,
                          const int8_t *soft, size_t count);
void cm_isdbt_layer_finish(cm_isdbt_layer_decoder *decoder, cm_isdbt_outer_code *code);

/** Takes the oldest waiting packet. Returns what cm_isdbt_outer_decode() did for it. */
int cm_isdbt_layer_take(cm_isdbt_layer_decoder *decoder, uint8_t *packet);
