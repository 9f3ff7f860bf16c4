// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "front_end/spectrum.h"

enum { END_WATCH_BANDS = 16 };

/** Sees a signal end, also beside a tone or a neighbour that is far louder. It starts zeroed. */
typedef struct cm_end_watch {
    float last[END_WATCH_BANDS];
    float usual[END_WATCH_BANDS];
} cm_end_watch;

/** Takes the spectrum of each block, and returns whether a signal has ended before that block. */
bool cm_end_watch_add(cm_end_watch *watch, const cm_spectrum *spectrum);
