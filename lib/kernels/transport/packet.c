// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/packet.h"

#include "core/bytes.h"

enum { PCR_AT = 6, PCR_BYTES = 6 };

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

void cm_ts_delay_pcr(uint8_t *packet, int64_t ticks)
{
    const uint64_t pcr = (uint64_t)((cm_ts_pcr(packet) + TS_PCR_PERIOD + ticks) % TS_PCR_PERIOD);
    packet += PCR_AT;
    cm_put_field(&packet, pcr / 300 << 15 | 0x7E00 | pcr % 300, PCR_BYTES);
}
