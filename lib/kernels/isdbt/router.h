// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_transmitter.h>

#include "transport/program.h"

enum { ISDBT_ONESEG_PMT_PID = 0x1FC8, ISDBT_ONESEG_SERVICES = 8 };

static inline bool cm_isdbt_is_oneseg_pmt(unsigned pid)
{
    return pid >= ISDBT_ONESEG_PMT_PID && pid < ISDBT_ONESEG_PMT_PID + ISDBT_ONESEG_SERVICES;
}

/** Knows the layer of each PID, from the user's routes and from the stream's tables. */
typedef struct cm_isdbt_router {
    int8_t layers[CM_ISDBT_PIDS];
    bool carries_pmt[CM_ISDBT_PIDS];
    /** Of each one-seg service whose PCRs go in layer A; otherwise TS_NULL_PID. */
    unsigned pcr_pids[ISDBT_ONESEG_SERVICES];
    bool settled; /**< no one-seg PMT is still expected; the caller may give up waiting */

    bool has_oneseg_layer;
    bool has_pat;
    unsigned listed; // a bit for each one-seg PMT that the PAT names
    unsigned found;  // and for each that has come
    bool chosen[CM_ISDBT_PIDS];
    cm_section_reader reader;
} cm_isdbt_router;

/** The router must be zeroed, and the configuration checked. */
void cm_isdbt_router_init(cm_isdbt_router *router, const cm_isdbt_multiplexer_config *config);

/** Reads the tables in a packet. Returns whether a PID has moved to another layer. */
bool cm_isdbt_router_follow(cm_isdbt_router *router, const uint8_t *packet);
