// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/section.h"

/** A stream takes at least five bytes of a PMT, and a scrambler's key stream six. */
enum { TS_PROGRAM_PIDS = TS_SECTION_BYTES / 5 };

/** What a PMT says of its programme's packets. */
typedef struct cm_program {
    unsigned pcr_pid;        /**< TS_NULL_PID without one */
    bool conditional_access; /**< it names a scrambling system */
    size_t stream_count;
    size_t pid_count;
    uint16_t pids[TS_PROGRAM_PIDS]; /**< of its streams, and then of their keys */
} cm_program;

void cm_program_read(cm_cursor pmt_body, cm_program *program);

/** Copies a PMT's body into `room`, which is as large, without its data broadcasts (DSM-CC). */
cm_cursor cm_program_without_data(cm_cursor pmt_body, uint8_t *room);
