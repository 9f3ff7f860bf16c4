// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/maths.h"

enum { CM_FADER_RAYS = 64 };

/**
 * A Rayleigh gain of mean power 1: the sum of equal rays with random phases, one from a random
 * direction in each sector of a half circle.
 */
typedef struct cm_fader {
    double cosines[CM_FADER_RAYS]; /**< of the directions */
    double complex rays[CM_FADER_RAYS];
    double complex turns[CM_FADER_RAYS];
    cm_complex gain;
} cm_fader;

void cm_fader_init(cm_fader *fader, uint64_t *random);

/** Sets the cycles of the largest Doppler shift that one step takes. */
void cm_fader_set_step(cm_fader *fader, double cycles);
void cm_fader_step(cm_fader *fader);
