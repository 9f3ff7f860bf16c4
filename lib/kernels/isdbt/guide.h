// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "isdbt/names.h"
#include "transport/program.h"

/** What is kept of a service beside its cm_isdbt_service. */
typedef struct cm_isdbt_service_map {
    unsigned pmt_pid;
    uint64_t pmts; /**< that have come */
    cm_program program;
} cm_isdbt_service_map;

/** Gathers a station's description from its tables and its packets. */
typedef struct cm_isdbt_guide {
    cm_isdbt_station station;
    cm_isdbt_service_map maps[CM_ISDBT_MAX_SERVICES];

    uint32_t pat_edition, sdt_edition;   // the id and the version of the last, or 0
    uint8_t scrambling[TS_NULL_PID + 1]; // of each PID's last packet
    cm_isdbt_name_decoder names;
} cm_isdbt_guide;

/** The guide must be zeroed. */
void cm_isdbt_guide_init(cm_isdbt_guide *guide);
void cm_isdbt_guide_release(cm_isdbt_guide *guide);

void cm_isdbt_guide_add_packet(cm_isdbt_guide *guide, const uint8_t *packet);
void cm_isdbt_guide_add_section(cm_isdbt_guide *guide, const cm_section *section);

/** One service in an SDT. */
typedef struct cm_sdt_entry {
    unsigned number;
    cm_cursor descriptors;
    cm_cursor whole;
} cm_sdt_entry;

enum { TS_SDT_HEAD_BYTES = 3 }; /**< of the body, before the entries */

/** False after the last entry. */
bool cm_sdt_next_entry(cm_cursor *entries, cm_sdt_entry *entry);
