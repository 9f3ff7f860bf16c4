// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/pcr_clock.h"

enum { TS_SCHEDULE_PACKETS = 2 * TS_CLOCK_PATIENCE };

typedef struct cm_scheduled_packet {
    double due_ticks; /**< from the first packet */
    int lane;         /**< the caller's; negative for a packet that is not to be sent */
    uint8_t bytes[TS_PACKET_BYTES];
} cm_scheduled_packet;

/** What a live schedule has seen of its source, over some time of the sender's. */
typedef struct cm_source_watch {
    double elapsed_ticks;
    double first_ticks;     // the stream's time when the watch began
    double most_lead_ticks; // by which a packet came before it was due
    bool has_lead;
    bool held_back; // the queue was full
} cm_source_watch;

/**
 * A queue that gives each packet the time at which its stream means it to be sent, by interpolating
 * between the PCRs of one PID. Counts run from the start of the stream. It starts zeroed.
 */
typedef struct cm_schedule {
    uint64_t first; /**< the caller moves this on */
    uint64_t timed; /**< the packets before this have their times */
    uint64_t end;
    bool unpaced;        /**< the stream has no PCRs, and all its times are equal */
    double latest_ticks; /**< of packet `timed` - 1 */
    double now_ticks;    /**< for a live sender: the packets up to this time are due */

    double ticks_per_packet; // 0 until it is known
    double pcr_ticks;        // the time of the last packet with a PCR
    uint64_t after_pcr;      // the packet after it
    cm_source_watch watch;
    cm_scheduled_packet packets[TS_SCHEDULE_PACKETS];
} cm_schedule;

static inline cm_scheduled_packet *cm_schedule_at(cm_schedule *schedule, uint64_t number)
{
    return &schedule->packets[number % TS_SCHEDULE_PACKETS];
}

static inline bool cm_schedule_is_full(const cm_schedule *schedule)
{
    return schedule->end - schedule->first == TS_SCHEDULE_PACKETS;
}

/** It must not be full. `step` is what a cm_pcr_clock made of the packet. */
void cm_schedule_add(cm_schedule *schedule, const uint8_t *packet, int lane, cm_pcr_step step);

/** Adds a packet whose time the caller knows. */
void cm_schedule_add_at(cm_schedule *schedule, const uint8_t *packet, int lane, double due_ticks);

/** Times the rest at the last known pace. */
void cm_schedule_flush(cm_schedule *schedule);

/** For a live sender, whose clock has gone on by `ticks`. Then no packet waits for the next PCR. */
void cm_schedule_advance(cm_schedule *schedule, double ticks);
