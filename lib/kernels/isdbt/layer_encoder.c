// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/layer_encoder.h"

#include "isdbt/outer_code.h"
#include "isdbt/shape.h"

#include <stdlib.h>

bool cm_isdbt_layer_encoder_init(cm_isdbt_layer_encoder *self, const cm_isdbt_layer *layer,
                                 const cm_isdbt_layer_shape *shape)
{
    // With the receiver's delays, these make up a frame of bytes and two symbols of bits.
    const size_t bits = shape->cell_bits, spread = bits * ISDBT_BIT_DELAY_CELLS;
    const size_t byte_delay = shape->packets * CM_ISDBT_WORD_BYTES,
                 bit_delay = 2 * bits * shape->cells;
    self->shape = *shape;
    if (cm_convolutional_encoder_create(cm_isdbt_code_rate_name(layer->code_rate), &self->inner,
                                        NULL) != CM_OK ||
        !cm_delay_lines_init(&self->byte_lines, byte_delay, shape->packets) ||
        !cm_delay_lines_init(&self->bit_lines, bit_delay, bits * shape->cells))
        return false;
    cm_delay_lines_reset(&self->byte_lines, ISDBT_BRANCHES, byte_delay - ISDBT_BYTE_DELAY,
                         CM_ISDBT_WORD_BYTES);
    cm_delay_lines_reset(&self->bit_lines, bits, bit_delay - spread,
                         (ptrdiff_t)(spread / (bits - 1)));
    return true;
}

void cm_isdbt_layer_encoder_release(cm_isdbt_layer_encoder *self)
{
    cm_convolutional_encoder_destroy(self->inner);
    free(self->byte_lines.memory);
    free(self->bit_lines.memory);
}

void cm_isdbt_layer_encode(cm_isdbt_layer_encoder *self, unsigned symbol, uint16_t *labels)
{
    const size_t count = self->shape.packets; // a symbol has as many bytes as a frame has packets
    uint8_t bytes[CM_ISDBT_MAX_PACKETS];
    cm_delay_lines_run(&self->byte_lines, self->units + symbol * count, bytes, count);
    const size_t bit_count = cm_convolutional_encode(self->inner, bytes, count, self->bits);
    cm_delay_lines_run(&self->bit_lines, self->bits, self->bits, bit_count);

    const unsigned width = self->shape.cell_bits;
    const uint8_t *bits = self->bits;
    for (size_t cell = 0; cell < self->shape.cells; cell++, bits += width) {
        const uint64_t spread = (uint64_t)bits[0] | (uint64_t)bits[1] << 8 |
                                (uint64_t)bits[2] << 16 | (uint64_t)bits[3] << 24 |
                                (uint64_t)bits[4] << 32 | (uint64_t)bits[5] << 40 |
                                (uint64_t)bits[6] << 48 | (uint64_t)bits[7] << 56;
        labels[cell] =
            (uint16_t)(spread * 0x8040201008040201 >> (64 - width)); // gathers them on top
    }
}
