// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/packet.h"

enum {
    TS_SCHEDULE_PACKETS = 1 << 15,
    TS_SCHEDULE_PATIENCE = 1 << 14, /**< packets without a PCR: 0.1 s at 240 Mbit/s */
};

typedef struct cm_scheduled_packet {
    double due_ticks; /**< from the first packet */
    int lane;         /**< the caller's; negative for a packet that is not to be sent */
    uint8_t bytes[TS_PACKET_BYTES];
} cm_scheduled_packet;

/**
 * A queue that gives each packet the time at which its stream means it to be sent, by interpolating
 * between the PCRs of one PID. Counts run from the start of the stream. It starts zeroed.
 */
typedef struct cm_schedule {
    uint64_t first; /**< the caller moves this on */
    uint64_t timed; /**< the packets before this have their times */
    uint64_t end;
    bool unpaced; /**< the stream has no PCRs, and all its times are 0 */
    bool has_pcr;
    unsigned pcr_pid;
    int64_t last_pcr;
    uint64_t last_pcr_at;
    double ticks_per_packet; /**< 0 until it is known */
    double latest_ticks;     /**< of packet `timed` - 1 */
    cm_scheduled_packet packets[TS_SCHEDULE_PACKETS];
} cm_schedule;

static inline cm_scheduled_packet *cm_schedule_at(cm_schedule *schedule, uint64_t number)
{
    return &schedule->packets[number % TS_SCHEDULE_PACKETS];
}

/** There must be room: end - first < TS_SCHEDULE_PACKETS. */
void cm_schedule_add(cm_schedule *schedule, const uint8_t *packet, int lane);

/** Adds a packet whose time the caller knows. */
void cm_schedule_add_at(cm_schedule *schedule, const uint8_t *packet, int lane, double due_ticks);

/** Times the rest at the last known pace. */
void cm_schedule_flush(cm_schedule *schedule);
