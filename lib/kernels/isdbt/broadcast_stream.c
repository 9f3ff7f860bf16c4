// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/broadcast_stream.h"

#include <codedmod/isdbt_transmitter.h>

#include "isdbt/tmcc.h"
#include "transport/packet.h"

enum { IIP_PID = 0x1FF0, IIP_CHECKED_AT = 6, IIP_CHECKED_BYTES = 20, IIP_TMCC_AT = 8 };

cm_isdbt_trailer cm_isdbt_trailer_of(const uint8_t *packet)
{
    const uint8_t *trailer = packet + TS_PACKET_BYTES;
    const int code = trailer[1] >> 4;
    return (cm_isdbt_trailer){code >= 1 && code <= CM_ISDBT_MAX_LAYERS ? code - 1
                                                                       : CM_ISDBT_NO_LAYER,
                              (trailer[2] & 0x1Fu) << 8 | trailer[3]};
}

bool cm_isdbt_is_broadcast_stream(const uint8_t *packets, size_t count)
{
    for (size_t i = 0; i < count; i++, packets += CM_ISDBT_WORD_BYTES) {
        const size_t slot = cm_isdbt_trailer_of(packets).slot;
        if (packets[TS_PACKET_BYTES] >> 6 != 2 || // terrestrial television
            (i && slot && slot != cm_isdbt_trailer_of(packets - CM_ISDBT_WORD_BYTES).slot + 1))
            return false;
    }
    return true;
}

/** The CRC-32 of MPEG tables, which is 0 over data that ends with its own. */
static uint32_t table_crc(const uint8_t *bytes, size_t count)
{
    uint32_t crc = ~0u;
    for (size_t i = 0; i < count; i++) {
        crc ^= (uint32_t)bytes[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? 0x04C11DB7 : 0);
    }
    return crc;
}

bool cm_isdbt_find_iip(const uint8_t *bytes, size_t count, cm_isdbt_settings *settings, bool *alarm)
{
    for (size_t at = 0; at + TS_PACKET_BYTES <= count; at++) {
        const uint8_t *packet = bytes + at;
        if (*packet != TS_SYNC_BYTE || cm_ts_pid(packet) != IIP_PID ||
            table_crc(packet + IIP_CHECKED_AT, IIP_CHECKED_BYTES))
            continue;
        uint8_t bits[TMCC_DATA_BITS];
        for (size_t i = 0; i < sizeof bits; i++)
            bits[i] = packet[IIP_TMCC_AT + i / 8] >> (7 - i % 8) & 1;
        const unsigned modes = packet[IIP_TMCC_AT - 1];
        cm_isdbt_tmcc tmcc;
        if (cm_isdbt_tmcc_parse(bits, modes >> 6, 32u >> (modes >> 4 & 3), &tmcc) == CM_OK) {
            *settings = tmcc.current;
            *alarm = tmcc.alarm;
            return true;
        }
    }
    return false;
}
