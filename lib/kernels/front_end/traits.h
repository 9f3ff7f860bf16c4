// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <stdbool.h>

/** What a receiver may know of its signal that the front end would take for a fault. */
typedef struct cm_signal_traits {
    bool improper;    /**< its mean square is not 0, as with an I/Q imbalance */
    float line_share; /**< of its power, at most, in a spectral line that looks like a tone */
} cm_signal_traits;
