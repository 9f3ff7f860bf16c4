// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/packet.h"

enum { TS_M2TS_BYTES = 192, TS_LONG_PACKET_BYTES = 204, TS_ALIGNER_BYTES = 8192 };

/** What the caller knows of the bytes that it has not written yet. */
typedef enum cm_supply {
    TS_MORE_FOLLOWS,
    TS_PAUSED, /**< none are at hand, so a whole packet leaves without the next one's witness */
    TS_ENDED,
} cm_supply;

/**
 * Finds the transport packets in bytes, and finds them again after any damage. The packets may be
 * bare, behind RTP headers or M2TS time stamps, or followed by 16 more bytes. It starts zeroed.
 */
typedef struct cm_aligner {
    size_t spacing; /**< 188, TS_M2TS_BYTES or TS_LONG_PACKET_BYTES; 0 before the first packet */
    uint64_t bytes_skipped;

    bool locked;        // `start` is a packet's first byte; otherwise the search goes on from there
    bool delivered;     // that packet
    bool doubting;      // `doubtful` holds a packet after which the step was lost
    uint64_t dropped;   // the bytes of the stream before `bytes`
    uint64_t accounted; // the stream before this has been delivered or counted as skipped
    size_t rtp_bytes;   // of the last RTP header, or 0
    size_t start, end;
    uint8_t counters[TS_NULL_PID + 1]; // the last continuity counter of each PID, and PID_SEEN
    uint8_t doubtful[TS_LONG_PACKET_BYTES];
    uint8_t bytes[TS_ALIGNER_BYTES];
} cm_aligner;

/** Returns how many bytes it took: fewer than `count` when packets must be read first. */
size_t cm_aligner_write(cm_aligner *aligner, const uint8_t *bytes, size_t count);

/**
 * The next packet, valid until the next call, or NULL. At a spacing of TS_LONG_PACKET_BYTES its
 * last 16 bytes follow it.
 */
const uint8_t *cm_aligner_read(cm_aligner *aligner, cm_supply supply);

/** The bytes from the packet just read on, as far as they are at hand. */
static inline size_t cm_aligner_lookahead(const cm_aligner *aligner, const uint8_t *packet)
{
    return packet == aligner->doubtful ? aligner->spacing : aligner->end - aligner->start;
}

/**
 * Call it once the input has ended and all packets have been read. If the stream ends in the first
 * bytes of a bare packet, this returns their number and points to them.
 */
size_t cm_aligner_take_stump(cm_aligner *aligner, const uint8_t **stump);

/** Counts all that is left as skipped. Call it last. */
void cm_aligner_finish(cm_aligner *aligner);
