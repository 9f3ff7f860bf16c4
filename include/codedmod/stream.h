// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * How every system carries a file, a transport stream or datagrams: the splitter cuts them into
 * pieces that say where they belong, and the joiner puts those that arrive back in their places.
 *
 * Both are driven alike: `_write`, then `_read` until it has nothing more; at the end of the input
 * `_finish`, and `_read` again.
 */

#include <codedmod/core.h>

enum { CM_TRANSPORT_PACKET_BYTES = 188 };
enum {
    CM_STREAM_MAX_PIECE_BYTES = 1 << 24,
    CM_STREAM_MAX_LOST_RANGES = 10000,
    CM_STREAM_MAX_DATAGRAM_BYTES = 65535,
    CM_STREAM_REPLAY_BYTES = 1 << 22, /**< how far back the joiner recognises a replay */
};

typedef struct cm_piece {
    uint32_t stream_id; /**< the CRC-32 of the stream's first piece, xor a seed if more follow */
    uint64_t offset;    /**< of the first byte in the stream, below 2^48 */
    size_t length;
    bool last;
    bool transport_stream; /**< the stream is made of 188-byte MPEG packets */
    bool live;             /**< any piece may be short, and a receiver may join anywhere */
    bool datagrams;        /**< the stream is made of framed datagrams */
} cm_piece;

typedef struct cm_splitter cm_splitter;

typedef struct cm_splitter_config {
    size_t piece_bytes;
    bool transport_stream;
    /** Each write is one datagram of 1 to CM_STREAM_MAX_DATAGRAM_BYTES, taken whole or not at all.
     */
    bool datagrams;
    /**
     * A full piece is ready at once, and the caller may flush a shorter one. A transport stream
     * loses its null packets, and its other packets wait for cm_splitter_advance().
     */
    bool live;
    /** Keeps streams that begin alike apart. Draw it at random, or from all of the data. */
    uint32_t stream_seed;
    /**
     * What the channel carries, or INFINITY. With it, a transport stream is realigned after damage,
     * freed from RTP and M2TS headers, and measured. With 0, its bytes go as they come.
     */
    double bit_rate;
} cm_splitter_config;

typedef struct cm_splitter_status {
    double bit_rate;        /**< of the channel */
    double excess_bit_rate; /**< of a transport stream where it was too fast for that; else 0 */
    uint64_t packets_found;
    uint64_t bytes_skipped; /**< that were no part of a whole transport packet */
} cm_splitter_status;

CM_API cm_status cm_splitter_create_with(const cm_splitter_config *config, cm_splitter **splitter,
                                         cm_error *error);

/** The same, with zero for the other settings. */
CM_API cm_status cm_splitter_create(size_t piece_bytes, bool transport_stream,
                                    cm_splitter **splitter, cm_error *error);
CM_API void cm_splitter_destroy(cm_splitter *splitter);

/** Between pieces, sets the length of the next ones: 1 up to that at creation. */
CM_API void cm_splitter_resize(cm_splitter *splitter, size_t piece_bytes);

/** For a splitter that was made with a bit rate: what the channel carries from now on, above 0. */
CM_API void cm_splitter_set_bit_rate(cm_splitter *splitter, double bit_rate);

/** Returns how many bytes it took: fewer than `count` when a piece is ready. */
CM_API size_t cm_splitter_write(cm_splitter *splitter, const uint8_t *bytes, size_t count);
CM_API void cm_splitter_finish(cm_splitter *splitter);

/**
 * The next piece, padded with zeros to piece_bytes and valid until the next write, or NULL. A full
 * piece waits until it is known whether it is the last. An empty stream is one empty piece.
 */
CM_API const uint8_t *cm_splitter_read(cm_splitter *splitter, cm_piece *piece);
CM_API bool cm_splitter_has_output(const cm_splitter *splitter);
CM_API const cm_splitter_status *cm_splitter_get_status(const cm_splitter *splitter);

/** For a live splitter: lets time pass, and takes the transport packets that are then due. */
CM_API void cm_splitter_advance(cm_splitter *splitter, double seconds);

/** For a live splitter: makes the piece ready as it is, even if it is empty. */
CM_API void cm_splitter_flush(cm_splitter *splitter);

/** How much the next piece has so far. */
CM_API size_t cm_splitter_filled_bytes(const cm_splitter *splitter);

/** Whether anything waits, in the next piece or behind it. */
CM_API bool cm_splitter_holds_data(const cm_splitter *splitter);

/**
 * Lost bytes of a file come out as zeros. A transport packet with lost bytes gets the transport
 * error bit, and the null PID if its header is among them. A transport stream that is joined late
 * starts at its next packet, and a live one at once. A datagram comes out whole or not at all.
 * Streams that follow one another come out one after the other, but pieces that only repeat the
 * latest CM_STREAM_REPLAY_BYTES are dropped. A damaged piece of a file waits for the next piece.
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
    uint64_t bytes_replayed;          /**< came again, and were dropped */
    uint64_t datagrams_good;
    uint64_t datagrams_lost; /**< known from the numbers of later ones */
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

/**
 * Returns the number of bytes written: fewer than `capacity` when it has no more, or when a
 * datagram ends.
 */
CM_API size_t cm_joiner_read(cm_joiner *joiner, uint8_t *bytes, size_t capacity);
CM_API bool cm_joiner_has_output(const cm_joiner *joiner);

/** The length of the datagram that the next read begins, or 0. */
CM_API size_t cm_joiner_datagram_bytes(const cm_joiner *joiner);

CM_API const cm_joiner_totals *cm_joiner_get_totals(const cm_joiner *joiner);

/**
 * How far apart the transport packets in `bytes` are: 188, also between RTP headers, 192 for M2TS,
 * or 204. 0 if there are none.
 */
CM_API size_t cm_transport_spacing(const uint8_t *bytes, size_t count);

/** Writes the CM_TRANSPORT_PACKET_BYTES of a packet that only fills time. */
CM_API void cm_null_packet(uint8_t *packet);
