// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A player finds a programme through the PAT, and waits long for one that never comes. One-seg's
 * travels in layer B (ARIB TR-B14, volume 7, 5.2.9), but a PMT holds all that a PAT would say of
 * it.
 *
 * For a single service, the PAT, the PMT and the SDT are packed anew: players list every service
 * that any of them names.
 *
 * ffmpeg also waits 7 s for every stream whose format it cannot name, and Japan's one-seg PMTs list
 * data broadcasts. So where one-seg is what was asked for, they are left out of its PMT.
 */
#include "core/error.h"
#include "core/memory.h"
#include "isdbt/guide.h"
#include "isdbt/router.h"

#include <stdlib.h>

enum {
    TIME_PID = 0x14,
    PAT_ENTRY_BYTES = 4,
    /** A PAT comes at least as often as any PMT, but two PMTs may fall between two PATs. */
    PMTS_WITHOUT_PAT = 3,
};

/** The last PAT that was made. */
typedef struct made_pat {
    unsigned id, version;
    uint8_t counter;
    size_t length;
    uint8_t entries[CM_ISDBT_MAX_SERVICES * PAT_ENTRY_BYTES];
} made_pat;

struct cm_isdbt_selector {
    cm_isdbt_selector_config config;
    cm_isdbt_selector_status status;
    bool has_own_pat; // the stream's
    made_pat pat;
    bool found;                        // the chosen service's PMT
    bool wanted[TS_NULL_PID + 1];      // the PIDs that pass for that service
    bool repacked[TS_NULL_PID + 1];    // those whose PMTs go out in packets of our own
    uint8_t counters[TS_NULL_PID + 1]; // of the last packet that went out
    cm_packet_queue output;
    cm_section_reader reader;
    cm_isdbt_guide guide;
};

cm_status cm_isdbt_selector_create(const cm_isdbt_selector_config *config,
                                   cm_isdbt_selector **selector, cm_error *error)
{
    if (config->program > 0xFFFF)
        return CM_REFUSE(error, "program", "program must be 1 to 65535, or 0 for all");
    if (config->program && config->raw)
        return CM_REFUSE(error, "program", "program must be left out for a raw stream");
    cm_isdbt_selector *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->config = *config;
    self->status.station = &self->guide.station;
    cm_isdbt_guide_init(&self->guide);
    *selector = self;
    return CM_OK;
}

void cm_isdbt_selector_destroy(cm_isdbt_selector *self)
{
    if (self)
        cm_isdbt_guide_release(&self->guide);
    free(self);
}

static void put_pat_entry(uint8_t **next, unsigned number, unsigned pmt_pid)
{
    cm_put_field(next, number, 2);
    cm_put_field(next, 0xE000 | pmt_pid, 2);
}

/** Its version goes up whenever it says something new. */
static void send_pat(cm_isdbt_selector *self, const uint8_t *entries, size_t length)
{
    made_pat *pat = &self->pat;
    const unsigned id = self->guide.station.transport_stream_id;
    if (self->status.pats_made++ &&
        (id != pat->id || length != pat->length || memcmp(entries, pat->entries, length) != 0))
        pat->version++;
    pat->id = id;
    pat->length = length;
    memcpy(pat->entries, entries, length);
    const cm_section section = {.pid = TS_PAT_PID,
                                .table = TS_PAT,
                                .id = id,
                                .version = pat->version,
                                .body = {entries, length}};
    cm_packet_queue_add_section(&self->output, &section, &pat->counter);
}

static void supply_pat(cm_isdbt_selector *self, const cm_section *pmt)
{
    const cm_isdbt_guide *guide = &self->guide;
    bool missed =
        self->status.pats_made || (self->config.oneseg && cm_isdbt_is_oneseg_pmt(pmt->pid));
    uint8_t entries[sizeof self->pat.entries], *next = entries;
    for (size_t i = 0; i < guide->station.service_count; i++) {
        if (guide->station.services[i].received)
            put_pat_entry(&next, guide->station.services[i].number, guide->maps[i].pmt_pid);
        missed |= guide->maps[i].pmts >= PMTS_WITHOUT_PAT;
    }
    if (missed)
        send_pat(self, entries, (size_t)(next - entries));
}

static void send_chosen_pmt(cm_isdbt_selector *self, const cm_section *pmt)
{
    cm_program program;
    cm_program_read(pmt->body, &program);
    memset(self->wanted, false, sizeof self->wanted);
    for (size_t i = 0; i < program.pid_count; i++)
        self->wanted[program.pids[i]] = true;
    self->wanted[program.pcr_pid] = self->wanted[TIME_PID] = true;
    self->wanted[TS_NULL_PID] = self->wanted[TS_SDT_PID] = false;
    memset(self->repacked, false, sizeof self->repacked);
    self->found = self->repacked[pmt->pid] = true;

    uint8_t entry[PAT_ENTRY_BYTES], *next = entry;
    put_pat_entry(&next, pmt->id, pmt->pid);
    send_pat(self, entry, sizeof entry);
    cm_packet_queue_add_section(&self->output, pmt, &self->counters[pmt->pid]);
}

static void send_chosen_sdt(cm_isdbt_selector *self, const cm_section *sdt)
{
    cm_cursor entries = sdt->body;
    cm_cursor_take(&entries, TS_SDT_HEAD_BYTES);
    cm_sdt_entry entry;
    while (cm_sdt_next_entry(&entries, &entry)) {
        if (entry.number != self->config.program)
            continue;
        uint8_t body[TS_SECTION_BYTES];
        memcpy(body, sdt->body.bytes, TS_SDT_HEAD_BYTES);
        memcpy(body + TS_SDT_HEAD_BYTES, entry.whole.bytes, entry.whole.count);
        cm_section alone = *sdt;
        alone.number = alone.last_number = 0;
        alone.body = (cm_cursor){body, TS_SDT_HEAD_BYTES + entry.whole.count};
        cm_packet_queue_add_section(&self->output, &alone, &self->counters[TS_SDT_PID]);
        return;
    }
}

static void follow_pmt(cm_isdbt_selector *self, cm_section pmt)
{
    const cm_isdbt_selector_config *config = &self->config;
    const size_t whole = pmt.body.count;
    uint8_t room[TS_SECTION_BYTES];
    if ((config->oneseg || config->program) && cm_isdbt_is_oneseg_pmt(pmt.pid))
        pmt.body = cm_program_without_data(pmt.body, room);
    if (config->program) {
        if (pmt.id == config->program)
            send_chosen_pmt(self, &pmt);
        return;
    }
    if (!self->has_own_pat)
        supply_pat(self, &pmt);
    self->repacked[pmt.pid] |= pmt.body.count < whole;
    if (self->repacked[pmt.pid])
        cm_packet_queue_add_section(&self->output, &pmt, &self->counters[pmt.pid]);
}

static void follow_section(cm_isdbt_selector *self, const cm_section *section)
{
    cm_isdbt_guide_add_section(&self->guide, section);
    self->has_own_pat |= cm_section_is_pat(section);
    if (cm_section_is_sdt(section) && self->found)
        send_chosen_sdt(self, section);
    if (cm_section_is_pmt(section) && !self->config.raw)
        follow_pmt(self, *section);
}

bool cm_isdbt_selector_write(cm_isdbt_selector *self, const uint8_t *packet)
{
    if (cm_isdbt_selector_has_output(self))
        return false;
    const unsigned pid = cm_ts_pid(packet);
    cm_isdbt_guide_add_packet(&self->guide, packet);
    cm_section section;
    cm_section_reader_write(&self->reader, packet);
    while (cm_section_reader_read(&self->reader, &section))
        if (!section.pending)
            follow_section(self, &section);
    if (self->config.program && !self->wanted[pid])
        return true;
    if (self->repacked[pid]) { // PCRs may share the PMT's PID
        cm_packet_queue_add_pcr(&self->output, packet, self->counters[pid]);
    } else {
        cm_packet_queue_add(&self->output, packet);
        self->counters[pid] = (uint8_t)cm_ts_counter(packet);
    }
    return true;
}

bool cm_isdbt_selector_read(cm_isdbt_selector *self, uint8_t *packet)
{
    return cm_packet_queue_take(&self->output, packet);
}

bool cm_isdbt_selector_has_output(const cm_isdbt_selector *self)
{
    return self->output.count > 0;
}

const cm_isdbt_selector_status *cm_isdbt_selector_get_status(const cm_isdbt_selector *self)
{
    return &self->status;
}
