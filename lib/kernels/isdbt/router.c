// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A one-seg receiver sees layer A alone, and knows its PMTs by their PIDs. So such a PMT, all that
 * it names, and the tables that describe the station go there (ARIB TR-B14, volume 7, 8.1.1). The
 * PAT does not. A stream without a one-seg service is left in the fastest layer, tables and all.
 */
#include "isdbt/router.h"

enum { LAYER_A = 0 };

/** The CAT, NIT, SDT, TOT, BIT, and one-seg's EIT. */
static const uint16_t TABLE_PIDS[] = {0x01, TS_NIT_PID, TS_SDT_PID, 0x14, 0x24, 0x27};

void cm_isdbt_router_init(cm_isdbt_router *self, const cm_isdbt_multiplexer_config *config)
{
    const cm_isdbt_shape shape = cm_isdbt_shape_of(&config->settings, false);
    int fastest = 0;
    for (int i = 1; i < CM_ISDBT_MAX_LAYERS; i++)
        if (shape.layers[i].packets > shape.layers[fastest].packets)
            fastest = i;
    memset(self->layers, fastest, sizeof self->layers);
    self->layers[TS_NULL_PID] = CM_ISDBT_NO_LAYER;
    self->chosen[TS_NULL_PID] = true;
    for (size_t i = 0; i < config->route_count; i++) {
        self->layers[config->routes[i].pid] = (int8_t)config->routes[i].layer;
        self->chosen[config->routes[i].pid] = true;
    }
    for (size_t i = 0; i < ISDBT_ONESEG_SERVICES; i++)
        self->pcr_pids[i] = TS_NULL_PID;
    self->has_oneseg_layer = config->heed_tables && config->settings.partial;
    self->settled = !self->has_oneseg_layer;
}

static bool move_to_layer_a(cm_isdbt_router *self, unsigned pid)
{
    if (self->chosen[pid] || self->layers[pid] == LAYER_A)
        return false;
    self->layers[pid] = LAYER_A;
    return true;
}

static bool route_oneseg(cm_isdbt_router *self, const cm_section *pmt)
{
    const unsigned service = pmt->pid - ISDBT_ONESEG_PMT_PID;
    self->found |= 1u << service;
    bool moved = move_to_layer_a(self, pmt->pid);
    if (self->layers[pmt->pid] != LAYER_A) // the user has sent the service elsewhere
        return false;
    cm_program program;
    cm_program_read(pmt->body, &program);
    moved |= move_to_layer_a(self, program.pcr_pid);
    for (size_t i = 0; i < program.pid_count; i++)
        moved |= move_to_layer_a(self, program.pids[i]);
    for (size_t i = 0; i < sizeof TABLE_PIDS / sizeof *TABLE_PIDS; i++)
        moved |= move_to_layer_a(self, TABLE_PIDS[i]);
    self->pcr_pids[service] =
        self->layers[program.pcr_pid] == LAYER_A ? program.pcr_pid : TS_NULL_PID;
    return moved;
}

static void read_pat(cm_isdbt_router *self, const cm_section *pat)
{
    for (cm_cursor entries = pat->body; entries.count;) {
        cm_cursor_take(&entries, 2); // the programme's number
        const unsigned pid = cm_cursor_pid(&entries);
        if (cm_isdbt_is_oneseg_pmt(pid))
            self->listed |= 1u << (pid - ISDBT_ONESEG_PMT_PID);
    }
    self->has_pat |= pat->number == pat->last_number;
}

bool cm_isdbt_router_follow(cm_isdbt_router *self, const uint8_t *packet)
{
    bool moved = false;
    cm_section section;
    cm_section_reader_write(&self->reader, packet);
    while (cm_section_reader_read(&self->reader, &section)) {
        if (cm_section_is_pat(&section))
            read_pat(self, &section);
        if (!cm_section_is_pmt(&section))
            continue;
        self->carries_pmt[section.pid] = true;
        if (self->has_oneseg_layer && cm_isdbt_is_oneseg_pmt(section.pid))
            moved |= route_oneseg(self, &section);
    }
    self->settled |= self->has_pat && !(self->listed & ~self->found);
    return moved;
}
