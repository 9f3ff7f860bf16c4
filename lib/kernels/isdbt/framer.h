// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_transmitter.h>

#include "isdbt/tmcc.h"

/**
 * Gives the next frame the settings, the countdown and the alarm flag of a broadcast stream. Mode
 * and guard must stay. The flag is also set if cm_isdbt_framer_set_alarm() says so.
 */
void cm_isdbt_framer_follow(cm_isdbt_framer *framer, const cm_isdbt_tmcc *tmcc);
