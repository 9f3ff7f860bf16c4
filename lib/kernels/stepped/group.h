// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stepped.h>

/** The most that a group of words holds. */
enum {
    STEPPED_GROUP_POINTS = CM_STEPPED_GROUP_WORDS * CM_LEE_MAX_LENGTH,
    STEPPED_GROUP_SIDE_BYTES = CM_STEPPED_GROUP_WORDS * CM_LEE_MAX_CHECKS * 3 / 8,
};
