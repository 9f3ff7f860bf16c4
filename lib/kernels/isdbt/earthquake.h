// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_receiver.h>

/** Takes a frame's 204 bits from the AC carriers of the centre segment, one in each byte. */
void cm_isdbt_earthquake_follow(cm_isdbt_earthquake *warning, const uint8_t *bits);
