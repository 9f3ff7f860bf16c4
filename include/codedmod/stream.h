// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * How every system carries a file or a transport stream: the splitter cuts it into pieces that say
 * where they belong, and the joiner puts those that arrive back in their places.
 *
 * Both are driven alike: `_write`, then `_read` until it has nothing more; at the end of the input
 * `_finish`, and `_read` again.
 */

#include <codedmod/core.h>

enum { CM_TRANSPORT_PACKET_BYTES = 188 };
enum { CM_STREAM_MAX_PIECE_BYTES = 1 << 24, CM_STREAM_MAX_LOST_RANGES = 10000 };

typedef struct cm_piece {
    uint32_t stream_id; /**< the CRC-32 of the stream's first piece */
    uint64_t offset;    /**< of the first byte in the stream, below 2^48 */
    size_t length;
    bool last;
    bool transport_stream; /**< the stream is made of 188-byte MPEG packets */
} cm_piece;

typedef struct cm_splitter cm_splitter;

CM_API cm_status cm_splitter_create(size_t piece_bytes, bool transport_stream,
                                    cm_splitter **splitter, cm_error *error);
CM_API void cm_splitter_destroy(cm_splitter *splitter);

/** Between pieces, sets the length of the next ones: 1 up to that at creation. */
CM_API void cm_splitter_resize(cm_splitter *splitter, size_t piece_bytes);

/** Returns how many bytes it took: fewer than `count` when a piece is ready. */
CM_API size_t cm_splitter_write(cm_splitter *splitter, const uint8_t *bytes, size_t count);
CM_API void cm_splitter_finish(cm_splitter *splitter);

/**
 * The next piece, padded with zeros to piece_bytes and valid until the next write, or NULL. A full
 * piece waits until it is known whether it is the last. An empty stream is one empty piece.
 */
CM_API const uint8_t *cm_splitter_read(cm_splitter *splitter, cm_piece *piece);
CM_API bool cm_splitter_has_output(const cm_splitter *splitter);

/**
 * Lost bytes of a file come out as zeros. A transport packet with lost bytes gets the transport
 * error bit, and the null PID if its header is among them. A transport stream that is joined late
 * starts at its next packet. Streams that follow one another come out one after the other.
 *
 * An offset is only a claim, so the filler for gaps is limited to 1 GiB more than all good bytes.
 * A gap beyond that is left out and counted as skipped.
 */
typedef struct cm_joiner cm_joiner;

typedef struct cm_byte_range {
    uint64_t start;
    uint64_t end; /**< one past the last byte */
} cm_byte_range;

typedef struct cm_joiner_totals {
    uint64_t streams_found;
    uint64_t ends_missing; /**< streams whose last piece never came */
    uint64_t bytes_good;
    uint64_t bytes_lost;    /**< in the output, as zeros or flagged packets */
    uint64_t bytes_skipped; /**< lost, and not in the output */
    size_t lost_range_count;
    const cm_byte_range *lost_ranges; /**< in the output; the first CM_STREAM_MAX_LOST_RANGES */
} cm_joiner_totals;

CM_API cm_status cm_joiner_create(size_t max_piece_bytes, cm_joiner **joiner, cm_error *error);
CM_API void cm_joiner_destroy(cm_joiner *joiner);

/**
 * Takes a piece. `lost` has a non-zero byte for each byte that cannot be trusted, or is NULL.
 * Fails with CM_EINVAL, and takes nothing, if the piece is beyond the limits or output is waiting.
 */
CM_API cm_status cm_joiner_write(cm_joiner *joiner, const cm_piece *piece, const uint8_t *bytes,
                                 const uint8_t *lost);
CM_API void cm_joiner_finish(cm_joiner *joiner);

/** Returns the number of bytes written: fewer than `capacity` when it has no more. */
CM_API size_t cm_joiner_read(cm_joiner *joiner, uint8_t *bytes, size_t capacity);
CM_API bool cm_joiner_has_output(const cm_joiner *joiner);
CM_API const cm_joiner_totals *cm_joiner_get_totals(const cm_joiner *joiner);

/** Writes the CM_TRANSPORT_PACKET_BYTES of a packet that only fills time. */
CM_API void cm_null_packet(uint8_t *packet);
