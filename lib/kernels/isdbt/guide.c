// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Any table may be the first to name a service, and one-seg has neither the PAT nor the PMTs of the
 * other services. So each table adds what it knows: the PAT and the PMT where the packets are, the
 * SDT the names, the NIT the station's name and the services' types.
 */
#include "isdbt/guide.h"

#include "isdbt/router.h"

enum {
    NETWORK_NAME_TAG = 0x40,
    SERVICE_LIST_TAG = 0x41,
    SERVICE_TAG = 0x48,
    STREAM_INFORMATION_TAG = 0xCD,
    ONESEG_TYPE = 0xC0,
};

void cm_isdbt_guide_init(cm_isdbt_guide *self)
{
    cm_isdbt_name_decoder_init(&self->names);
}

void cm_isdbt_guide_release(cm_isdbt_guide *self)
{
    cm_isdbt_name_decoder_release(&self->names);
}

/** Adds the service if it is new. NULL if the list is full, and for 0, which is no service. */
static cm_isdbt_service *service_of(cm_isdbt_guide *self, unsigned number)
{
    cm_isdbt_station *station = &self->station;
    for (size_t i = 0; i < station->service_count; i++)
        if (station->services[i].number == number)
            return &station->services[i];
    if (!number || station->service_count == CM_ISDBT_MAX_SERVICES)
        return NULL;
    const size_t place = station->service_count++;
    station->services[place] = (cm_isdbt_service){.number = number};
    self->maps[place] = (cm_isdbt_service_map){0};
    return &station->services[place];
}

static void set_type(cm_isdbt_service *service, unsigned type)
{
    service->type = type;
    service->oneseg |= type == ONESEG_TYPE;
}

/** Stations also name a scrambling system for services that they send in the clear. */
static cm_isdbt_scrambling scrambling_of(const cm_isdbt_guide *self, const cm_program *program)
{
    if (!program->conditional_access)
        return CM_ISDBT_CLEAR;
    cm_isdbt_scrambling worst = CM_ISDBT_SCRAMBLING_UNKNOWN;
    for (size_t i = 0; i < program->stream_count; i++)
        if (self->scrambling[program->pids[i]] > worst)
            worst = self->scrambling[program->pids[i]];
    return worst;
}

static void judge_scrambling(cm_isdbt_guide *self)
{
    for (size_t i = 0; i < self->station.service_count; i++)
        if (self->station.services[i].received)
            self->station.services[i].scrambling = scrambling_of(self, &self->maps[i].program);
}

void cm_isdbt_guide_add_packet(cm_isdbt_guide *self, const uint8_t *packet)
{
    const uint8_t now = cm_ts_is_scrambled(packet) ? CM_ISDBT_SCRAMBLED : CM_ISDBT_CLEAR;
    uint8_t *before = &self->scrambling[cm_ts_pid(packet)];
    if (packet[1] & TS_ERROR_BIT || !cm_ts_has_payload(packet) || *before == now)
        return;
    *before = now;
    judge_scrambling(self);
}

/** Another id or version means other services, or a receiver that was tuned elsewhere. */
static void follow_edition(cm_isdbt_guide *self, uint32_t *last, const cm_section *section)
{
    const uint32_t edition = 1 + (section->id << 5 | section->version);
    if (*last && *last != edition) {
        self->station = (cm_isdbt_station){0};
        self->pat_edition = self->sdt_edition = 0;
    }
    *last = edition;
    self->station.transport_stream_id = section->id;
}

static void read_pat(cm_isdbt_guide *self, const cm_section *pat)
{
    follow_edition(self, &self->pat_edition, pat);
    for (cm_cursor entries = pat->body; entries.count >= 4;) {
        cm_isdbt_service *service = service_of(self, cm_cursor_number(&entries, 2));
        const unsigned pid = cm_cursor_pid(&entries);
        if (service)
            service->oneseg |= cm_isdbt_is_oneseg_pmt(pid);
    }
}

static void read_pmt(cm_isdbt_guide *self, const cm_section *pmt)
{
    cm_isdbt_service *service = service_of(self, pmt->id);
    if (!service)
        return;
    cm_isdbt_service_map *map = &self->maps[service - self->station.services];
    service->received = true;
    service->oneseg |= cm_isdbt_is_oneseg_pmt(pmt->pid);
    map->pmt_pid = pmt->pid;
    map->pmts++;
    cm_program_read(pmt->body, &map->program);
    service->scrambling = scrambling_of(self, &map->program);
}

bool cm_sdt_next_entry(cm_cursor *entries, cm_sdt_entry *entry)
{
    cm_cursor start = *entries;
    if (entries->count < 5)
        return false;
    entry->number = cm_cursor_number(entries, 2);
    cm_cursor_take(entries, 1); // which EITs it has
    entry->descriptors = cm_cursor_loop(entries);
    entry->whole = cm_cursor_take(&start, start.count - entries->count);
    return true;
}

static void read_sdt(cm_isdbt_guide *self, const cm_section *sdt)
{
    follow_edition(self, &self->sdt_edition, sdt);
    cm_cursor entries = sdt->body, head = cm_cursor_take(&entries, TS_SDT_HEAD_BYTES), found;
    const unsigned network = cm_cursor_number(&head, 2);
    self->station.network_id = network;
    self->station.has_sdt |= sdt->number == sdt->last_number;
    cm_sdt_entry entry;
    while (cm_sdt_next_entry(&entries, &entry)) {
        cm_isdbt_service *service = service_of(self, entry.number);
        if (!service || !cm_cursor_find_descriptor(&entry.descriptors, SERVICE_TAG, &found))
            continue;
        set_type(service, cm_cursor_number(&found, 1));
        cm_isdbt_name_decode(&self->names, network, cm_cursor_string(&found), service->provider);
        cm_isdbt_name_decode(&self->names, network, cm_cursor_string(&found), service->name);
    }
}

static void read_service_list(cm_isdbt_guide *self, cm_cursor descriptors)
{
    cm_cursor list;
    while (cm_cursor_find_descriptor(&descriptors, SERVICE_LIST_TAG, &list)) {
        while (list.count >= 3) {
            cm_isdbt_service *service = service_of(self, cm_cursor_number(&list, 2));
            const unsigned type = cm_cursor_number(&list, 1);
            if (service && !service->type)
                set_type(service, type);
        }
    }
}

static void read_stream_information(cm_isdbt_guide *self, unsigned network, cm_cursor descriptors)
{
    cm_cursor found;
    if (!cm_cursor_find_descriptor(&descriptors, STREAM_INFORMATION_TAG, &found))
        return;
    self->station.remote_key = cm_cursor_number(&found, 1);
    const size_t length = cm_cursor_number(&found, 1) >> 2;
    cm_isdbt_name_decode(&self->names, network, cm_cursor_take(&found, length), self->station.name);
}

static void read_nit(cm_isdbt_guide *self, const cm_section *nit)
{
    cm_isdbt_station *station = &self->station;
    cm_cursor body = nit->body, descriptors = cm_cursor_loop(&body), name;
    station->network_id = nit->id;
    station->has_nit |= nit->number == nit->last_number;
    if (cm_cursor_find_descriptor(&descriptors, NETWORK_NAME_TAG, &name))
        cm_isdbt_name_decode(&self->names, nit->id, name, station->network_name);
    // Of several streams, only the PAT or the SDT can tell which is ours.
    cm_cursor streams = cm_cursor_loop(&body);
    for (bool first = true; streams.count; first = false) {
        const unsigned id = cm_cursor_number(&streams, 2);
        cm_cursor_take(&streams, 2); // the network where it began
        descriptors = cm_cursor_loop(&streams);
        if ((first && !streams.count) || id == station->transport_stream_id) {
            read_service_list(self, descriptors);
            read_stream_information(self, nit->id, descriptors);
        }
    }
}

void cm_isdbt_guide_add_section(cm_isdbt_guide *self, const cm_section *section)
{
    if (cm_section_is_pat(section))
        read_pat(self, section);
    else if (cm_section_is_pmt(section))
        read_pmt(self, section);
    else if (cm_section_is_sdt(section))
        read_sdt(self, section);
    else if (section->pid == TS_NIT_PID && section->table == TS_NIT)
        read_nit(self, section);
}
