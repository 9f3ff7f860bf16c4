// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/packet.h"

enum { TS_LONG_PACKET_BYTES = 204, TS_PROBE_BYTES = 6 * TS_LONG_PACKET_BYTES };

/**
 * Cuts bytes into packets of 188 or 204, whichever they hold. It skips a broken packet at either
 * end. It starts zeroed.
 */
typedef struct cm_packet_reader {
    size_t packet_bytes; /**< 0 until it is known */
    bool failed;         /**< there is no sync byte at `offset` */
    uint64_t offset;     /**< of the next packet in the stream */
    size_t start, end;
    uint8_t bytes[TS_PROBE_BYTES];
} cm_packet_reader;

/** Returns how many bytes it took: fewer than `count` when a packet must be read first. */
size_t cm_packet_reader_write(cm_packet_reader *reader, const uint8_t *bytes, size_t count);

/** The next packet, valid until the next write, or NULL. `ended` says that no more bytes will come.
 */
const uint8_t *cm_packet_reader_read(cm_packet_reader *reader, bool ended);
