// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stream.h>

#include <string.h>

/** Whether any of these flags is set. `lost` may be NULL. */
static inline bool cm_has_loss(const uint8_t *lost, size_t count)
{
    // All are zero if the first is, and each equals the next.
    return lost && count && (lost[0] || memcmp(lost, lost + 1, count - 1) != 0);
}

/** The latest bytes of a stream, each with a flag that is non-zero if it was lost. */
typedef struct cm_recent_bytes {
    cm_byte_range held; /**< the caller may narrow it */
    size_t size;
    uint8_t *bytes; /**< the byte at an offset is at offset % size */
    uint8_t *lost;
    bool any_lost; /**< ever. Until then `lost` is left untouched, and takes no memory */
} cm_recent_bytes;

/** False if memory is short. Only the part that a stream fills takes up any. */
bool cm_recent_bytes_init(cm_recent_bytes *recent, size_t size);
void cm_recent_bytes_release(cm_recent_bytes *recent);

/** The piece starts at the end of what is held, or later; all between counts as lost. */
void cm_recent_bytes_append(cm_recent_bytes *recent, const cm_piece *piece, const uint8_t *bytes,
                            const uint8_t *lost);

/** How a piece that lies in the held range compares with it. `lost` may be NULL. */
typedef struct cm_comparison {
    bool differs;        /**< in a byte that is good in both */
    uint64_t first_gain; /**< the first byte that is good in the piece alone, or UINT64_MAX */
} cm_comparison;

cm_comparison cm_recent_bytes_compare(const cm_recent_bytes *recent, const cm_piece *piece,
                                      const uint8_t *bytes, const uint8_t *lost);

/** Takes over the good bytes of such a piece. */
void cm_recent_bytes_mend(cm_recent_bytes *recent, const cm_piece *piece, const uint8_t *bytes,
                          const uint8_t *lost);
