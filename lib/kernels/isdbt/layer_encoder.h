// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/convolutional.h>
#include <codedmod/isdbt.h>

#include "interleaver/delay_lines.h"

/** One layer's units to the labels of its cells: byte interleaver, inner code and bit interleaver.
 */
typedef struct cm_isdbt_layer_encoder {
    cm_isdbt_layer_shape shape;
    cm_convolutional_encoder *inner;
    cm_delay_lines byte_lines;
    cm_delay_lines bit_lines;
    size_t unit_count;
    uint8_t units[CM_ISDBT_MAX_PACKETS * CM_ISDBT_WORD_BYTES]; /**< of one frame */
    uint8_t bits[CM_ISDBT_MAX_SOFT_BITS + 8];
} cm_isdbt_layer_encoder;

/** False when memory ran out. Either way, and on a zeroed struct, `_release` is safe. */
bool cm_isdbt_layer_encoder_init(cm_isdbt_layer_encoder *encoder, const cm_isdbt_layer *layer,
                                 const cm_isdbt_layer_shape *shape);
void cm_isdbt_layer_encoder_release(cm_isdbt_layer_encoder *encoder);

/** Encodes the share of `units` that belongs to one symbol. A label's first bit is its highest. */
void cm_isdbt_layer_encode(cm_isdbt_layer_encoder *encoder, unsigned symbol, uint16_t *labels);
