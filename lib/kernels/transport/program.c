// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/program.h"

enum { CONDITIONAL_ACCESS_TAG = 0x09, FIRST_DATA_TYPE = 0x0A, LAST_DATA_TYPE = 0x0D };

static void add_pid(cm_program *program, unsigned pid)
{
    // A field that is cut off reads as the PAT's PID.
    if (pid != TS_PAT_PID && pid != TS_NULL_PID && program->pid_count < TS_PROGRAM_PIDS)
        program->pids[program->pid_count++] = (uint16_t)pid;
}

static void add_key_streams(cm_program *program, cm_cursor descriptors)
{
    cm_cursor access;
    while (cm_cursor_find_descriptor(&descriptors, CONDITIONAL_ACCESS_TAG, &access)) {
        program->conditional_access = true;
        cm_cursor_take(&access, 2); // the scrambling system
        add_pid(program, cm_cursor_pid(&access));
    }
}

void cm_program_read(cm_cursor body, cm_program *program)
{
    const unsigned pcr_pid = cm_cursor_pid(&body);
    *program = (cm_program){.pcr_pid = pcr_pid == TS_PAT_PID ? TS_NULL_PID : pcr_pid};
    const cm_cursor descriptors = cm_cursor_loop(&body);
    for (cm_cursor streams = body; streams.count;) {
        cm_cursor_take(&streams, 1); // the type
        add_pid(program, cm_cursor_pid(&streams));
        cm_cursor_loop(&streams);
    }
    program->stream_count = program->pid_count;

    add_key_streams(program, descriptors);
    for (cm_cursor streams = body; streams.count;) {
        cm_cursor_take(&streams, 3); // the type and the PID
        add_key_streams(program, cm_cursor_loop(&streams));
    }
}

cm_cursor cm_program_without_data(cm_cursor body, uint8_t *room)
{
    cm_cursor streams = body;
    cm_cursor_take(&streams, 2); // the PCRs' PID
    cm_cursor_loop(&streams);
    size_t length = body.count - streams.count;
    memcpy(room, body.bytes, length);
    while (streams.count) {
        const cm_cursor start = streams;
        const unsigned type = cm_cursor_number(&streams, 1);
        cm_cursor_take(&streams, 2); // the PID
        cm_cursor_loop(&streams);
        if (type >= FIRST_DATA_TYPE && type <= LAST_DATA_TYPE)
            continue;
        memcpy(room + length, start.bytes, start.count - streams.count);
        length += start.count - streams.count;
    }
    return (cm_cursor){room, length};
}
