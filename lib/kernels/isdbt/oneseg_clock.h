// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/packet.h"

/** Gives a one-seg service's PCRs anew, at any time. Times are the schedule's. It starts zeroed. */
typedef struct cm_isdbt_oneseg_clock {
    bool running; /**< the stream has given a PCR */

    bool broken;         // the next PCR begins a new time base
    uint8_t counter;     // the continuity counter of the PID
    double offset_ticks; // of the service's clock from the schedule's
    double taken_ticks;  // when the stream's last PCR was due
    double given_ticks;  // when our last went out
} cm_isdbt_oneseg_clock;

/** Call it for every packet of the PCR's PID. It takes the PCR out, if there is one. */
void cm_isdbt_oneseg_clock_take(cm_isdbt_oneseg_clock *clock, uint8_t *packet, double due_ticks);

/** Writes a packet that holds only a PCR. */
void cm_isdbt_oneseg_clock_give(cm_isdbt_oneseg_clock *clock, uint8_t *packet, unsigned pid,
                                double now_ticks);
