// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/packet.h"

enum { TS_CLOCK_PATIENCE = 1 << 14 }; /**< packets without a PCR: 0.1 s at 240 Mbit/s */

/** Follows the PCRs of the first PID that has any, or of another once those stop. Starts zeroed. */
typedef struct cm_pcr_clock {
    bool running;
    bool broken; // the discontinuity flag has come since the last PCR
    unsigned pid;
    int64_t last_pcr;
    uint64_t packets; // since then
} cm_pcr_clock;

/** What a packet says of the time. */
typedef struct cm_pcr_step {
    bool has_pcr;
    double ticks;     /**< since the last PCR; 0 at the first, and at a splice */
    uint64_t packets; /**< in that time, this one among them */
} cm_pcr_step;

cm_pcr_step cm_pcr_clock_follow(cm_pcr_clock *clock, const uint8_t *packet);
