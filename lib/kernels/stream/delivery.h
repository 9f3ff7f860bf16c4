// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "stream/datagrams.h"
#include "transport/packet.h"

/** A transport packet is held back until it is known whether all of it is good. */
typedef struct cm_held_packet {
    uint8_t bytes[TS_PACKET_BYTES];
    size_t length;
    size_t unread; // once it is complete
    bool damaged;
    bool header_lost;
} cm_held_packet;

/**
 * The joiner's last step: turns runs of good and lost bytes into what the reader gets, which is a
 * file with zeros, transport packets with flags, or whole datagrams. It keeps the totals.
 */
typedef struct cm_delivery {
    cm_joiner_totals totals;
    cm_held_packet packet;
    cm_datagram_reader datagrams;
    cm_byte_range ranges[CM_STREAM_MAX_LOST_RANGES];
} cm_delivery;

/** It must be zeroed. */
void cm_delivery_init(cm_delivery *delivery);

/* Each takes the start of a run, in which `bytes` is NULL if they are lost, and returns how many it
 * took. None may be called while there is output. */
size_t cm_delivery_file(cm_delivery *delivery, const uint8_t *bytes, size_t count, uint8_t *out);
size_t cm_delivery_packets(cm_delivery *delivery, const uint8_t *bytes, size_t count);
size_t cm_delivery_datagrams(cm_delivery *delivery, const uint8_t *bytes, size_t count);

/** Lets a begun packet out as it is, because its stream ends there. */
void cm_delivery_release_packet(cm_delivery *delivery);

/**
 * The rest of a begun packet will never come: fills it up, so that later packets stay aligned.
 * Returns how many bytes that took.
 */
size_t cm_delivery_abandon_packet(cm_delivery *delivery);

bool cm_delivery_has_output(const cm_delivery *delivery);

/** Moves out a packet or a datagram, or a part of it. */
size_t cm_delivery_read(cm_delivery *delivery, uint8_t *bytes, size_t capacity);
