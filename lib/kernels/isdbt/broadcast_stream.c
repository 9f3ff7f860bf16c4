// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/broadcast_stream.h"

#include <codedmod/isdbt_transmitter.h>

#include "transport/section.h"

enum { IIP_PID = 0x1FF0, IIP_CHECKED_AT = 6, IIP_CHECKED_BYTES = 20, IIP_TMCC_AT = 8 };

cm_isdbt_trailer cm_isdbt_trailer_of(const uint8_t *packet)
{
    const uint8_t *trailer = packet + TS_PACKET_BYTES;
    const int code = trailer[1] >> 4;
    return (cm_isdbt_trailer){.layer = code >= 1 && code <= CM_ISDBT_MAX_LAYERS ? code - 1
                                                                                : CM_ISDBT_NO_LAYER,
                              .slot = (trailer[2] & 0x1Fu) << 8 | trailer[3]};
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

static bool read_iip(const uint8_t *packet, cm_isdbt_tmcc *tmcc)
{
    if (*packet != TS_SYNC_BYTE || cm_ts_pid(packet) != IIP_PID ||
        cm_table_crc(packet + IIP_CHECKED_AT, IIP_CHECKED_BYTES))
        return false;
    uint8_t bits[TMCC_DATA_BITS];
    for (size_t i = 0; i < sizeof bits; i++)
        bits[i] = packet[IIP_TMCC_AT + i / 8] >> (7 - i % 8) & 1;
    const unsigned modes = packet[IIP_TMCC_AT - 1];
    return cm_isdbt_tmcc_parse(bits, modes >> 6, 32u >> (modes >> 4 & 3), tmcc) == CM_OK;
}

bool cm_isdbt_find_iip(const uint8_t *bytes, size_t count, cm_isdbt_settings *settings, bool *alarm)
{
    for (size_t at = 0; at + TS_PACKET_BYTES <= count; at++) {
        cm_isdbt_tmcc tmcc;
        if (read_iip(bytes + at, &tmcc)) {
            *settings = tmcc.current;
            *alarm = tmcc.alarm;
            return true;
        }
    }
    return false;
}

static void lay_out(cm_isdbt_frame_plan *self)
{
    self->shape = cm_isdbt_shape_of(&self->tmcc.current, false);
    cm_isdbt_multiplex_order(&self->tmcc.current, self->order);
}

void cm_isdbt_plan_init(cm_isdbt_frame_plan *self, const cm_isdbt_settings *settings)
{
    *self = (cm_isdbt_frame_plan){
        .tmcc = {.countdown = TMCC_NO_COUNTDOWN, .current = *settings, .next = *settings}};
    lay_out(self);
}

bool cm_isdbt_plan_see(cm_isdbt_frame_plan *self, const uint8_t *packet)
{
    const cm_isdbt_settings *ours = &self->tmcc.current;
    cm_isdbt_tmcc iip = {0};
    if (!read_iip(packet, &iip) || iip.current.mode != ours->mode ||
        iip.current.guard_divisor != ours->guard_divisor)
        return false;
    self->iip = iip;
    self->has_iip = true;
    return true;
}

/** The settings that the user gave hold until the IIPs change theirs. */
static void heed_iip(cm_isdbt_frame_plan *self)
{
    const cm_isdbt_tmcc *iip = &self->iip;
    if (self->informed && !cm_isdbt_settings_equal(&iip->current, &self->claimed))
        self->tmcc.current = iip->current;
    self->tmcc.next = iip->countdown == TMCC_NO_COUNTDOWN ? self->tmcc.current : iip->next;
    self->tmcc.countdown = iip->countdown;
    self->tmcc.alarm = iip->alarm;
    self->claimed = iip->current;
    self->informed = true;
    self->has_iip = false;
}

bool cm_isdbt_plan_next_frame(cm_isdbt_frame_plan *self)
{
    const cm_isdbt_settings before = self->tmcc.current;
    if (self->has_iip)
        heed_iip(self);
    else
        cm_isdbt_tmcc_count_down(&self->tmcc);
    if (cm_isdbt_settings_equal(&before, &self->tmcc.current))
        return false;
    lay_out(self);
    return true;
}
