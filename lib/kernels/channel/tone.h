// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/loops.h"
#include "core/maths.h"

/** A phasor that turns steadily, a block at a time. */
typedef struct cm_tone_source {
    double phase; /**< in cycles, at the next block's start */
    double cycles_per_sample;
    cm_complex phasors[CM_CHANNEL_BLOCK];
} cm_tone_source;

/** Keeps the phase. */
static inline void cm_tone_source_tune(cm_tone_source *tone, double cycles_per_sample)
{
    tone->cycles_per_sample = cycles_per_sample;
    cm_phase_ramp(tone->phasors, CM_CHANNEL_BLOCK, 1, 0, 2 * M_PI * cycles_per_sample);
}

/** Returns the factor that makes `phasors` the next block, and moves on. */
static inline cm_complex cm_tone_source_next(cm_tone_source *tone, double magnitude)
{
    const cm_complex factor = (float)magnitude * cexpf(I * (float)(2 * M_PI * tone->phase));
    tone->phase += CM_CHANNEL_BLOCK * tone->cycles_per_sample;
    tone->phase -= rint(tone->phase);
    return factor;
}

static inline void cm_tone_source_add(cm_tone_source *tone, const cm_channel_dsp *dsp,
                                      cm_complex *block, double power)
{
    const cm_complex ramp[] = {cm_tone_source_next(tone, sqrt(power)), 0};
    dsp->add_ramped(block, tone->phasors, CM_CHANNEL_BLOCK, ramp);
}
