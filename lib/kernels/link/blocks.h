// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/codecs.h"

/** Where one block of a frame lies. */
typedef struct cm_link_block {
    int stream;
    unsigned profile;
    size_t points;
    size_t bytes;
    size_t stream_offset; /**< of its first byte, in its stream's part */
    size_t payload_offset;
} cm_link_block;

static inline cm_link_block cm_link_block_at(const cm_link_layout *layout,
                                             const cm_link_shape *shape, size_t number)
{
    const int stream = number >= shape->blocks[0];
    const cm_link_coding coding = cm_link_coding_of(layout, stream);
    const size_t offset = (number - stream * shape->blocks[0]) * coding.block_bytes;
    return (cm_link_block){.stream = stream,
                           .profile = layout->profiles[stream],
                           .points = coding.block_points,
                           .bytes = coding.block_bytes,
                           .stream_offset = offset,
                           .payload_offset = offset + stream * shape->bytes[0]};
}

/** out = in + the scrambler's `sequence`. */
static inline void cm_link_scramble(uint8_t *out, const uint8_t *in,
                                    const uint8_t *restrict sequence, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = in[i] ^ sequence[i];
}
