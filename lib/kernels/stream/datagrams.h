// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stream.h>

#include "core/crc32.h"

enum {
    DATAGRAM_NUMBER_BYTES = 2,
    DATAGRAM_CRC_BYTES = 4,
    DATAGRAM_MOST_BYTES = DATAGRAM_NUMBER_BYTES + CM_STREAM_MAX_DATAGRAM_BYTES + DATAGRAM_CRC_BYTES,
    DATAGRAM_LONGEST_RUN = 254,
    DATAGRAM_MOST_STUFFED_BYTES =
        DATAGRAM_MOST_BYTES + DATAGRAM_MOST_BYTES / DATAGRAM_LONGEST_RUN + 2,
};

/** Puts datagrams into a stream of bytes, one at a time. Zero it, and fill in `crc`. */
typedef struct cm_datagram_writer {
    const cm_crc32_tables *crc;
    uint16_t number;
    size_t length, sent;
    uint8_t plain[DATAGRAM_MOST_BYTES];
    uint8_t stuffed[DATAGRAM_MOST_STUFFED_BYTES];
} cm_datagram_writer;

static inline bool cm_datagram_writer_is_busy(const cm_datagram_writer *writer)
{
    return writer->sent < writer->length;
}

/** It must not be busy, and `count` is at most CM_STREAM_MAX_DATAGRAM_BYTES. */
void cm_datagram_writer_put(cm_datagram_writer *writer, const uint8_t *datagram, size_t count);
size_t cm_datagram_writer_read(cm_datagram_writer *writer, uint8_t *bytes, size_t capacity);

/** Takes them out again. Zero it, and initialise `crc`. */
typedef struct cm_datagram_reader {
    cm_crc32_tables crc;
    const uint8_t *datagram; /**< a whole one, or what the caller has left of it */
    size_t length;           /**< of that; nothing may be written until it is 0 */
    uint64_t found;
    uint64_t missing;
    bool counting; /**< `expected_number` holds; clear it after a jump */
    uint16_t expected_number;
    size_t filled;
    uint8_t stuffed[DATAGRAM_MOST_STUFFED_BYTES];
} cm_datagram_reader;

/** Returns how many bytes it took: it stops at each end of a datagram. */
size_t cm_datagram_reader_write(cm_datagram_reader *reader, const uint8_t *bytes, size_t count);

/** Says that bytes are missing here. */
void cm_datagram_reader_break(cm_datagram_reader *reader);
