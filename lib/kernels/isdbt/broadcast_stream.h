// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>

/** What follows each packet of a broadcast stream. */
typedef struct cm_isdbt_trailer {
    int layer; /**< or CM_ISDBT_NO_LAYER */
    size_t slot;
} cm_isdbt_trailer;

cm_isdbt_trailer cm_isdbt_trailer_of(const uint8_t *packet);

/** Whether `count` packets of 204 bytes count their slots, where others would have parity. */
bool cm_isdbt_is_broadcast_stream(const uint8_t *packets, size_t count);
