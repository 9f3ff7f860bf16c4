// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/packet.h"

#include "core/bytes.h"
#include "core/maths.h"

enum { FLAGS_AT = 5, PCR_AT = 6, PCR_BYTES = 6 };
enum { ADAPTATION_ONLY = 0x20, DISCONTINUITY_FLAG = 0x80, PCR_FLAG = 0x10 };

void cm_null_packet(uint8_t *packet)
{
    memset(packet, 0xFF, TS_PACKET_BYTES);
    memcpy(packet, (const uint8_t[]){TS_SYNC_BYTE, 0x1F, 0xFF, 0x10}, 4);
}

int64_t cm_ts_pcr(const uint8_t *packet)
{
    packet += PCR_AT;
    const uint64_t field = cm_get_field(&packet, PCR_BYTES);
    return (int64_t)((field >> 15) * 300 + (field & 0x1FF));
}

/** `ticks` may be negative by up to a period. */
static void set_pcr(uint8_t *packet, int64_t ticks)
{
    const uint64_t pcr = (uint64_t)((ticks + TS_PCR_PERIOD) % TS_PCR_PERIOD);
    packet += PCR_AT;
    cm_put_field(&packet, pcr / 300 << 15 | 0x7E00 | pcr % 300, PCR_BYTES);
}

void cm_ts_delay_pcr(uint8_t *packet, int64_t ticks)
{
    set_pcr(packet, cm_ts_pcr(packet) + ticks);
}

void cm_ts_remove_pcr(uint8_t *packet)
{
    const size_t end = CM_MIN(FLAGS_AT + packet[FLAGS_AT - 1], TS_PACKET_BYTES);
    packet[FLAGS_AT] &= (uint8_t)~PCR_FLAG;
    memmove(packet + PCR_AT, packet + PCR_AT + PCR_BYTES, end - PCR_AT - PCR_BYTES);
    memset(packet + end - PCR_BYTES, 0xFF, PCR_BYTES);
}

void cm_ts_pcr_packet(uint8_t *packet, unsigned pid, uint8_t counter, int64_t pcr,
                      bool discontinuous)
{
    uint8_t *next = packet + 1;
    cm_null_packet(packet);
    cm_put_field(&next, pid, 2);
    cm_put_field(&next, ADAPTATION_ONLY | counter, 1);
    cm_put_field(&next, TS_PACKET_BYTES - FLAGS_AT, 1);
    cm_put_field(&next, PCR_FLAG | (discontinuous ? DISCONTINUITY_FLAG : 0), 1);
    set_pcr(packet, pcr);
}
