// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* The header of an MPEG transport packet. */

#include <codedmod/stream.h>

#include <string.h>

enum {
    TS_PACKET_BYTES = CM_TRANSPORT_PACKET_BYTES,
    TS_HEADER_BYTES = 4,
    TS_SYNC_BYTE = 0x47,
    TS_ERROR_BIT = 0x80,
    TS_UNIT_START_BIT = 0x40,
    TS_NULL_PID = 0x1FFF
};

static const double TS_CLOCK_HZ = 27e6;
static const int64_t TS_PCR_PERIOD = (int64_t)300 << 33;

static inline unsigned cm_ts_pid(const uint8_t *packet)
{
    return (packet[1] & 0x1Fu) << 8 | packet[2];
}

static inline bool cm_ts_is_scrambled(const uint8_t *packet)
{
    return packet[3] & 0xC0;
}

static inline bool cm_ts_has_adaptation(const uint8_t *packet)
{
    return packet[3] & 0x20;
}

static inline bool cm_ts_has_payload(const uint8_t *packet)
{
    return packet[3] & 0x10;
}

static inline uint8_t cm_ts_counter(const uint8_t *packet)
{
    return packet[3] & 0x0F;
}

static inline bool cm_ts_has_pcr(const uint8_t *packet)
{
    return !(packet[1] & TS_ERROR_BIT) && packet[3] & 0x20 && packet[4] >= 7 && packet[5] & 0x10;
}

static inline bool cm_ts_is_discontinuous(const uint8_t *packet)
{
    return !(packet[1] & TS_ERROR_BIT) && packet[3] & 0x20 && packet[4] >= 1 && packet[5] & 0x80;
}

/** In ticks of TS_CLOCK_HZ. */
int64_t cm_ts_pcr(const uint8_t *packet);
void cm_ts_delay_pcr(uint8_t *packet, int64_t ticks);

/** The packet must have a PCR. Stuffing takes its place. */
void cm_ts_remove_pcr(uint8_t *packet);

/** Writes a packet without payload. `counter` is that of the PID's last packet with some. */
void cm_ts_pcr_packet(uint8_t *packet, unsigned pid, uint8_t counter, int64_t pcr,
                      bool discontinuous);
