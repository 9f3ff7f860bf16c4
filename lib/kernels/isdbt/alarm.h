// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/section.h"

/** Puts the emergency descriptor into PMTs while the alarm is on. It starts zeroed. */
typedef struct cm_isdbt_alarm {
    unsigned changes; /**< odd while it is on. With any, all PMTs must go through `_rewrite` */

    bool taken_over[TS_NULL_PID + 1];
    uint8_t counters[TS_NULL_PID + 1];
    cm_section_reader reader;
} cm_isdbt_alarm;

void cm_isdbt_alarm_set(cm_isdbt_alarm *alarm, bool on);

/** Takes a packet of a PID that carries PMTs, and adds those that replace it, if any, to `out`. */
void cm_isdbt_alarm_rewrite(cm_isdbt_alarm *alarm, const uint8_t *packet, cm_packet_queue *out);
