// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* The sections in which a transport stream carries its tables (ISO/IEC 13818-1). */

#include "transport/cursor.h"
#include "transport/packet.h"

enum {
    TS_SECTION_BYTES = 1024, /**< the most, in the tables below */
    TS_SECTION_HEAD_BYTES = 8,
    TS_SECTION_CRC_BYTES = 4,
    TS_GATHERERS = 64,      /**< PIDs whose sections can be under way at once */
    TS_QUEUED_PACKETS = 64, /**< a packet ends at most 12 sections, which make fewer than this */
};

enum { TS_PAT_PID = 0, TS_NIT_PID = 0x10, TS_SDT_PID = 0x11 };
enum { TS_PAT = 0, TS_PMT = 2, TS_NIT = 0x40, TS_SDT = 0x42 };

typedef struct cm_section {
    unsigned pid;
    unsigned table;
    unsigned id; /**< of the stream, the programme or the network */
    unsigned version;
    bool pending; /**< it does not apply yet */
    unsigned number;
    unsigned last_number;
    cm_cursor body; /**< between the head and the CRC */
} cm_section;

static inline bool cm_section_is_pat(const cm_section *section)
{
    return section->pid == TS_PAT_PID && section->table == TS_PAT;
}

static inline bool cm_section_is_pmt(const cm_section *section)
{
    return section->pid != TS_PAT_PID && section->table == TS_PMT && section->body.count >= 4;
}

static inline bool cm_section_is_sdt(const cm_section *section)
{
    return section->pid == TS_SDT_PID && section->table == TS_SDT;
}

/** The CRC-32 of MPEG tables, which is 0 over data that ends with its own. */
uint32_t cm_table_crc(const uint8_t *bytes, size_t count);

typedef struct cm_section_gatherer {
    unsigned pid;
    size_t filled;
    uint8_t bytes[TS_SECTION_BYTES];
} cm_section_gatherer;

/**
 * Gives the intact sections on the PIDs of the PAT, the NIT and the SDT, and on any PID where a PMT
 * begins. It starts zeroed.
 */
typedef struct cm_section_reader {
    cm_section_gatherer *current; // of the packet in hand
    cm_cursor continued;          // its bytes of a section that began earlier
    cm_cursor begun;              // and of those that begin in it
    size_t next_gatherer;
    uint8_t gatherer_of_pid[TS_NULL_PID + 1]; // counted from 1
    cm_section_gatherer gatherers[TS_GATHERERS];
} cm_section_reader;

/** The packet must stay as it is until `_read` has nothing more. */
void cm_section_reader_write(cm_section_reader *reader, const uint8_t *packet);

/** The section's body is valid until the next call. */
bool cm_section_reader_read(cm_section_reader *reader, cm_section *section);

/** Packets that wait to go out. A full queue takes no more. It starts zeroed. */
typedef struct cm_packet_queue {
    size_t oldest;
    size_t count;
    uint8_t packets[TS_QUEUED_PACKETS][TS_PACKET_BYTES];
} cm_packet_queue;

void cm_packet_queue_add(cm_packet_queue *queue, const uint8_t *packet);

/** Adds a section in packets of its own. `counter` is the continuity counter last used on its PID.
 */
void cm_packet_queue_add_section(cm_packet_queue *queue, const cm_section *section,
                                 uint8_t *counter);

/** Adds a packet with the PCR of `packet` and nothing else, if that has one. */
void cm_packet_queue_add_pcr(cm_packet_queue *queue, const uint8_t *packet, uint8_t counter);

/** False if it is empty. */
bool cm_packet_queue_take(cm_packet_queue *queue, uint8_t *packet);
