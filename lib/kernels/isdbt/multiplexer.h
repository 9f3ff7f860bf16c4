// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * What the multiplexer's input, in multiplexer.c, shares with its output, in slots.c. Packets wait
 * between them in one schedule, each with its time and its lane, which is its layer.
 */

#include "isdbt/alarm.h"
#include "isdbt/broadcast_stream.h"
#include "isdbt/oneseg_clock.h"
#include "isdbt/router.h"
#include "transport/aligner.h"
#include "transport/load.h"
#include "transport/schedule.h"

enum { LAYERS = CM_ISDBT_MAX_LAYERS };
enum { IIP_LANE = LAYERS, LANES }; // IIPs take the slots of no layer

struct cm_isdbt_multiplexer {
    cm_isdbt_multiplexer_status status;
    double sample_rate;
    double slot_ticks;
    bool live;
    bool heed_tables;
    bool finished;
    uint64_t slot;            // the next to be read, from the start
    uint64_t slot_written;    // of a broadcast stream: the next after its last packet
    size_t trailer_slot;      // the last that a trailer gave
    size_t part_slots;        // a frame is 1, 2 or 4 equal parts, by its mode
    size_t layer_a_slots;     // so far in this part
    uint64_t heads[LANES];    // each lane's next packet in the schedule, or where to look for it
    cm_isdbt_frame_plan plan; // of the slots that are read
    cm_isdbt_frame_plan input_plan; // of a broadcast stream's packets as they are written
    cm_isdbt_router router;
    cm_isdbt_oneseg_clock oneseg_clocks[ISDBT_ONESEG_SERVICES];
    cm_isdbt_alarm alarm;
    cm_packet_queue rewritten[LANES]; // PMTs, which go before the schedule's packets
    uint64_t misfits;                 // packets of a broadcast stream whose trailers were wrong
    cm_pcr_clock clock;
    cm_load loads[LAYERS];
    cm_aligner aligner;
    cm_schedule schedule;
};

static inline bool cm_multiplexer_failed(const cm_isdbt_multiplexer *self)
{
    return self->status.error.message[0];
}

/** Takes the layers' rates from the plan. */
void cm_multiplexer_note_bit_rates(cm_isdbt_multiplexer *multiplexer);

/** Moves each lane's head to its next timed packet, and frees what all have passed. */
void cm_multiplexer_find_heads(cm_isdbt_multiplexer *multiplexer);

/** Moves the packets that have been written into the schedule, as far as it has room. */
void cm_multiplexer_schedule_packets(cm_isdbt_multiplexer *multiplexer, cm_supply supply);
